import { readdirSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { expect } from 'chai';
import { run, RUNNERS, site } from './harness.js';

const FILES = {
  'public/index.html': `<!doctype html><title>Sign in</title><input id="off" type="password" disabled>
    <input id="on" type="password" oninput="this.setAttribute('value', this.value)" onchange="console.log(this.value)">`,
  'specs/a.spec.js': `import { TestCase, expect, test } from 'selenaut';
export class Secrets extends TestCase {
  async setUp() { await this.browser.open('/'); this.field = this.browser.find('#on'); }
  async testFill() {
    await this.field.fill('hush-"fill"&');
    await this.field.press('Tab');
    console.log('printed', 'hush-"fill"&');
    process.stdout.write(Buffer.from('bytes hush-"fill"&\\n'));
    this.log.info('logged', { password: 'hush-"fill"&' });
    throw new Error('for the page source');
  }
  async testType() { await this.field.type('hush-type'); expect(await this.field.value()).to.equal(''); }
  @test({ each: [['ada', 'hush-row']] }) async row(user, text) { await this.field.fill(text); }
  @test({ skip: true, each: [['ada', 'hush-skipped']] }) skippedRow(user, password) {}
  @test({ each: [{ user: 'ada', password: 'hush-object' }] }) neverFilled({ user, password }) { throw new Error('down'); }
  async testDisabled() { await this.browser.find('#off').fill('hush-disabled', { timeout: 200 }); }
  async testMissing() { await this.browser.find('#none').fill('hush-missing', { timeout: 200 }); }
  async testValue() { await expect(this.field).to.have.value('hush-value', { timeout: 200 }); }
  async testUrl() {
    await this.browser.open(this.config.baseUrl.replace('//', '//ada:hush-url@'));
    throw new Error('for the address');
  }
}`,
};

for (const runner of RUNNERS) {
  describe(`passwords under ${runner}`, () => {
    let ran;
    before(async () => (ran = await run(site(FILES, { log: { level: 'debug', file: 'reports/log.jsonl' } }), runner)));

    it('are not printed', () => {
      expect(ran.output).to.contain('printed ***').and.contain('bytes ***').and.not.contain('hush');
      ran.passed('Secrets row [ada, ***]');
      expect(JSON.stringify(ran.tests)).not.to.contain('hush');
    });

    it('are in no file', () => {
      const files = readdirSync(path.join(ran.cwd, 'reports'), { recursive: true, withFileTypes: true }).filter(
        (entry) => entry.isFile(),
      );
      expect(files.map(({ name }) => name)).to.include.members(['log.jsonl', 'failure-source.txt']);
      for (const { parentPath, name } of files)
        expect(/.{0,80}hush.{0,20}/.exec(readFileSync(path.join(parentPath, name), 'utf8'))?.[0], name).to.equal(
          undefined,
        );
    });
  });
}
