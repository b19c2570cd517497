import { existsSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { expect } from 'chai';
import { selenaut } from '../support/project.js';
import { shop, specOf } from './shop.js';

const SPEC = 'specs/cart.spec.ts';
const TOTAL = `    await expect(page.total).to.have.text('1');\n`;
const ADDS = `  async testAdds() {
    const page = await this.open(CartPage);
    await page.add.click();
${TOTAL}    await expect(page.pay).to.be.disabled();
    expect(await page.lines.rows()).to.have.length(40);
    await expect(this.browser.find('h1')).not.to.contain.text(String(Math.random()));
  }`;
const OPENS = `  async testOpens() {
    const page = await this.open(CartPage);
    await eventually(async () => (await page.total.text()) === '0');
  }`;

describe('selenaut agent verify', () => {
  async function passed(body, config) {
    const project = shop({ [SPEC]: specOf(body) }, config);
    const { code, output } = await selenaut(project.cwd, ['run']);
    expect(code, output).to.equal(0);
    const verify = async (changed) => {
      if (changed) writeFileSync(path.join(project.cwd, SPEC), specOf(changed));
      return project.agent('verify', SPEC);
    };
    return { ...project, verify };
  }

  it('names lost and weakened assertions, new skips and tests that are gone, until a run accepts them', async () => {
    const old = `  @test({ skip: 'known' }) async old() {}`;
    const gone = `  async testGone() { await expect(this.browser).to.have.url('about:blank'); }`;
    const { verify, cwd } = await passed([ADDS, OPENS, old, gone].join('\n'));
    const weaker = ADDS.replace("have.text('1')", "contain.text('1')").replace(/.*rows\(\).*\n/, '');
    const changed = [weaker, OPENS.replace('  async', `  @test({ skip: 'too slow' }) async`), old].join('\n');
    const first = await verify(changed);
    expect(first.text).to.equal(`Not verified.
Cart.testAdds has lost an assertion to a weaker one: expect CartPage.total (#total) to have text "1" (was at ${SPEC}:7)
    now: expect CartPage.total (#total) to contain text "1" (${SPEC}:7)
Cart.testAdds has lost an assertion: expect(await page.lines.rows()).to.have.length(40); (was at ${SPEC}:9)
A new skip: Cart.testOpens (${SPEC}). Skipped: too slow
Cart.testGone is gone, and has lost an assertion: expect the page to have url "about:blank" (was at ${SPEC}:17)
Put that back. If it is meant, say so to a person, who accepts it with selenaut run.`);
    expect(first.code).to.equal(1);
    expect(await verify()).to.eql(first);

    await selenaut(cwd, ['run']);
    const accepted = await verify();
    expect(accepted.text).to.match(/^Verified: 1 test passed 3 times, and \d+ trials of stress.$/);
    expect(accepted.code).to.equal(0);
  });

  it('only warns of poor habits, and takes a mended locator or a new name for no loss @extended', async () => {
    const project = await passed(ADDS);
    project.edit('pages/shop.ts', "'#total'", "'id=total'");
    const poor = `  async testPoor() {
    await this.open(CartPage);
    await this.browser.find('#add').click();
    await new Promise((resolve) => setTimeout(resolve, 50));
    await this.browser.find('h1').text();
  }`;
    const { code, text } = await project.verify(`${ADDS.replace('testAdds', 'testRenamed')}\n${poor}`);
    expect(text.split('\n').slice(1)).to.eql([
      `Warning: Cart.testPoor has no assertion (${SPEC}).`,
      `Warning: ${SPEC}:15: a fixed sleep. Wait for what should happen, with expect.`,
      `Warning: ${SPEC}:14: the raw locator "#add" has a field: CartPage.add.`,
    ]);
    expect(code).to.equal(0);
    project.edit(SPEC, TOTAL, '');
    expect((await project.verify()).text).to.match(/testRenamed has lost an assertion: expect CartPage.total/);
  });

  it('fails a test that fails once in three runs, or only under stress @extended', async () => {
    const files = {
      [SPEC]: specOf(`  static options = { retries: 1 };
  async testCounts() {
    const { appendFileSync, readFileSync } = await import('node:fs');
    appendFileSync('runs', '.');
    expect(readFileSync('runs', 'utf8')).not.to.equal('..');
  }`),
      'public/late.html': `<p></p><script>fetch('/card.html').then(() => document.querySelector('p').append('Here'))</script>`,
      'specs/late.spec.ts': specOf(`  async testRaces() {
    await this.browser.open('/late.html');
    await new Promise((resolve) => setTimeout(resolve, 700));
    expect(await this.browser.find('p').text()).to.equal('Here');
  }`),
    };
    const { agent, cwd } = shop(files, { workers: 1, timeout: 5000 });
    const flaky = await agent('verify', SPEC);
    expect(flaky.text).to.match(
      /- Cart.testCounts \(specs\/cart.spec.ts:8, passed on a retry, 1 of 3 runs\) \S+failure.txt/,
    );
    const racing = await agent('verify', 'specs/late.spec.ts');
    expect(racing.text).to.match(
      /Cart.testRaces fails when GET \/card.html[^]*npx selenaut stress specs\/late.spec.ts --test/,
    );
    expect([flaky.code, racing.code, existsSync(path.join(cwd, 'reports'))]).to.eql([1, 1, false]);
  });
});

describe('selenaut agent failures', () => {
  it('groups the last run by cause, with what changed, the line and each failure.txt', async () => {
    const project = shop({ [SPEC]: specOf([ADDS, ADDS.replace('testAdds', 'testAgain'), OPENS].join('\n')) });
    await selenaut(project.cwd, ['run']);
    expect((await project.agent('failures')).text).to.match(/^3 passed, 0 failed in [^\n]*$/);
    project.edit('public/cart.html', '>Add<', '>Add one<');
    await selenaut(project.cwd, ['run', '--timeout', '500']);
    const { code, text } = await project.agent('failures');
    expect(text).to.match(
      /^1 passed, 2 failed.*\n\n2 tests: .*"Add one".*\n {2}Cannot click CartPage.add[^]*What changed since/,
    );
    const listed = [...text.matchAll(/^- (\S+) \((\S+)\) (\S+)$/gm)];
    expect(listed.map((match) => match.slice(1, 3))).to.eql([
      ['Cart.testAdds', `${SPEC}:6`],
      ['Cart.testAgain', `${SPEC}:14`],
    ]);
    for (const [, , , file] of listed) expect(project.read(file)).to.include('## What changed');
    expect(code).to.equal(0);
  });
});
