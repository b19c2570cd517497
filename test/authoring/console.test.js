import { readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { setTimeout as delay } from 'node:timers/promises';
import { expect } from 'chai';
import { run, site } from '../runner/harness.js';
import { table } from '../selenese/files.js';
import { CLI, readResults } from '../support/project.js';
import { converse, endTalks } from './converse.js';

const FILES = {
  'pages/home.page.ts': `import { Page } from 'selenaut';
export class HomePage extends Page { static path = '/'; readonly counter = this.find('button'); }`,
  'extensions/a.js': `export default { commands: { count: (browser) => browser.find('button').text() } };`,
};

describe('selenaut console', () => {
  afterEach(endTalks);

  it('runs JavaScript, pages, commands and Selenese, line by line', async () => {
    const talk = converse(site(FILES), ['console', '/', '--headless']);
    const lines = [
      'const home = await open(HomePage)',
      'home.counter',
      'for (let n = 0; n < 2; n++) {',
      'await home.counter.click() }',
      'click | css=button',
      'getText | css=button',
      `'is ' + await count()`,
      'await expect(home.counter).to.have.text("9", { timeout: 0 })',
      'nothing',
      'browser.title()',
    ];
    talk.child.stdin.end(lines.join('\n'));
    const { code, output } = await talk.done;
    expect(output.split('Leave\n')[1]).to.match(
      /^\[Locator HomePage.counter \(button\)\]\n'3'\n'is 3'\nExpected HomePage.counter .*\n {2}wanted "9"\n {2}found {2}"3"\nReferenceError: nothing is not defined\n'Home'\n$/,
    );
    expect([code, talk.survivors()]).to.eql([0, []]);
  });

  it('picks a clicked element in a frame, which does not get the click', async () => {
    const talk = converse(site({ 'public/outer.html': '<iframe id="inner" src="/"></iframe>' }), [
      'console',
      '/outer.html',
      '--headless',
    ]);
    talk.say('const picking = pick()');
    await talk.until('Click an element');
    talk.say(
      `await browser.frame('iframe').find('button').click(); await picking; 'count ' + await browser.frame('iframe').find('button').text()`,
    );
    await talk.until(`browser.frame('id=inner').find('role=button')\n'count 0'`);
  });

  it('works on a terminal, with completion', async () => {
    const talk = converse(
      site(FILES),
      [],
      ['script', '-qec', `${process.execPath} ${CLI} console / --headless`, '/dev/null'],
    );
    await talk.until('selenaut> ');
    talk.child.stdin.write('browser.tit');
    await talk.until('browser.tit');
    talk.child.stdin.write('\t');
    await talk.until('le');
    talk.say('()');
    await talk.until("'Home'");
    talk.say('.exit');
    expect((await talk.done).code).to.equal(0);
  });
});

describe('run --debug', () => {
  afterEach(endTalks);
  const SPEC = `import { expect, TestCase } from 'selenaut';
export class Counter extends TestCase {
  async testCounts() {
    await this.browser.open('/');
    await this.pause();
    await this.browser.find('button').click();
    await expect(this.browser.find('button')).to.have.text('5', { timeout: 0 });
  }
  tearDown() { console.log('torn down'); }
}`;
  const TIMEOUT = 3000;
  const project = () => site({ 'specs/a.spec.ts': SPEC }, { testTimeout: TIMEOUT });

  it('stops at a breakpoint, at each step and at the failure, with the clock stopped', async () => {
    const cwd = project();
    const talk = converse(cwd, ['run', '--debug']);
    await talk.until('Paused\n    at specs/a.spec.ts:5');
    // The test's limit must pass while it is stopped.
    await delay(TIMEOUT + 200);
    talk.say(`await browser.find('button').click()\n.step`);
    await talk.until('Next: click button\n    at specs/a.spec.ts:6');
    talk.say('.c');
    expect(await talk.until('found  "2"')).to.contain('Counter.testCounts failed:');
    talk.say(`'at ' + await browser.find('button').text()`);
    expect(await talk.until("'at 2'")).not.to.contain('torn down');
    talk.say('.c');
    const { code, output } = await talk.done;
    expect([code, output.includes('torn down')]).to.eql([1, true]);
    expect(readResults(path.join(cwd, 'reports')).tests[0].attempts[0].errors).to.have.length(1);
  });

  it('stops at a breakpoint by itself on a terminal, and ends at Ctrl-C', async () => {
    const talk = converse(project(), [], ['script', '-qec', `${process.execPath} ${CLI} run`, '/dev/null']);
    await talk.until('selenaut> ');
    talk.child.stdin.write('\x03');
    expect((await talk.done).code).to.equal(130);
  });

  it('passes a breakpoint with a warning when nobody is there, and slows down off the clock', async () => {
    const { output, failed, test } = await run(project(), 'selenaut run', ['--slow', '1100']);
    expect(output).to.contain('A pause was passed over');
    failed('Counter testCounts', 'found  "1"');
    expect(test('Counter testCounts').durationMs).to.be.above(3300);
  });

  it('starts a Selenese test from a row, and stops at its break', async () => {
    const rows = table(
      ['open', '/'],
      ['click', 'css=button'],
      ['click', 'css=button'],
      ['break'],
      ['assertText', 'css=button', '1'],
    );
    const talk = converse(site({ 'a.html': rows }), ['run', 'a.html', '--debug', '--from-row', '3']);
    await talk.until('Paused');
    talk.child.stdin.end('.step\n');
    await talk.until('Next: assertText | css=button | 1');
    expect((await talk.done).code).to.equal(0);
  });
});

describe('run --watch', () => {
  afterEach(endTalks);

  for (const type of ['module', 'commonjs']) {
    it(`reruns what a change affects on the same browser, in a ${type} project`, async () => {
      const spec = (name, body, head = '') =>
        `import { expect, TestCase } from 'selenaut'; ${head} export class ${name} extends TestCase { async testIt() { ${body} } }`;
      const cwd = site({
        'package.json': { type },
        'pages/word.ts': `export const word = 'one';`,
        'pages/index.ts': `export * from './word.js';`,
        'specs/a.spec.ts': spec(
          'A',
          `expect(word).to.equal('one'); await this.browser.saveState('state.json');`,
          `import { word } from '../pages/index.js';`,
        ),
        'specs/b.spec.ts': spec('B', ''),
        'state.json': '{}',
      });
      const talk = converse(cwd, ['run', '--watch', '--workers', '1']);
      const afterChange = (file, text) => (
        writeFileSync(path.join(cwd, file), text),
        talk.until('Watching for changes')
      );
      const drivers = () =>
        talk.survivors().flatMap(({ pid, command }) => (command.includes('chromedriver') ? [pid] : []));
      expect(await talk.until('Watching for changes')).to.contain('2 passed');
      const warm = drivers();
      expect(await afterChange('pages/word.ts', `export const word = 'two';`))
        .to.contain("expected 'two' to equal 'one'")
        .and.contain('0 passed, 1 failed');
      expect(await afterChange('specs/c.spec.ts', 'export class {')).to.contain('specs/c.spec.ts does not compile');
      expect(await afterChange('specs/c.spec.ts', spec('C', '')))
        .to.contain('C › testIt')
        .and.contain('1 passed, 0 failed');
      expect(drivers()).to.eql(warm).and.have.length(1);
      const config = readFileSync(path.join(cwd, 'config/selenaut.json'), 'utf8');
      expect(await afterChange('config/selenaut.json', config.replace('{', '{"exclude":["A"],'))).to.contain(
        '2 passed, 0 failed',
      );
      talk.child.kill('SIGINT');
      expect([(await talk.done).code, talk.survivors()]).to.eql([130, []]);
    });
  }
});
