import { readFileSync } from 'node:fs';
import path from 'node:path';
import { expect } from 'chai';
import { makeProject, ROOT, selenaut, STRICT, start } from '../support/project.js';
import { DIALECTS, SITE } from './dialects.js';
import { katalon, macro, side, suite, table } from './files.js';

const OPEN = ['open', '/index.html'];
const SOURCES = Object.keys(DIALECTS).filter((file) => file.startsWith('old/'));

const project = (files, settings) =>
  makeProject({
    ...SITE,
    ...files,
    'package.json': { type: 'module' },
    'config/selenaut.json': {
      webServer: { static: 'public' },
      specs: ['old/*'],
      timeout: 1500,
      history: false,
      ...settings,
    },
  });
const messagesOf = ({ attempts }) => attempts[0].errors.map(({ message }) => message).join('\n');

function expectVerdicts({ results, output }) {
  const wanted = ({ title }) => (/\bfails/.test(title) ? 'failed' : /left over/.test(title) ? 'skipped' : 'passed');
  expect(results.tests.length, output).to.be.above(20);
  const wrong = results.tests.filter((test) => test.status !== wanted(test));
  expect(
    wrong.map((test) => `${test.file} ${test.title}: ${test.status} ${test.attempts[0] ? messagesOf(test) : ''}`),
  ).to.eql([]);
}

describe('Selenese dialects', () => {
  it('run by their own rules', async () => {
    const run = await selenaut(project(DIALECTS), ['run']);
    expectVerdicts(run);
    const errorOf = (words) => messagesOf(run.results.tests.find(({ title }) => title.includes(words)));
    expect(errorOf('limit of a loop')).to.contain('"times" has gone round 3 times');
    expect(errorOf('without a promise')).to.contain('must return a promise');
    expect(errorOf('fails-uncaught')).to.contain('out of stock');
  });

  it('are told by the file, unless seleneseDialect says otherwise @extended', async () => {
    const commands = [OPEN, ['click', 'id=load'], ['click', 'id=late']];
    const files = { 'old/a.html': katalon({ late: commands }), 'old/b.html': table(...commands) };
    const statuses = async (seleneseDialect) =>
      (await selenaut(project(files, { seleneseDialect }), ['run'])).results.tests.map(({ status }) => status);
    expect(await Promise.all(['core', 'katalon'].map(statuses))).to.eql([
      ['failed', 'failed'],
      ['passed', 'passed'],
    ]);
  });

  it("keep a user extension out of the application, and give it Core's helpers", async () => {
    const extension = `leaked = 1; function out() {} var shared = {};
      Array.prototype.last = function () { return this[this.length - 1]; };
      Selenium.prototype.doStoreShared = function (value, name) { shared[name] = value; };
      Selenium.prototype.replaceVariables = function (text) { return text.replace(/%(\\w+)%/g, function (_, name) { return shared[name]; }); };
      Selenium.prototype.getLastItem = function () { return getText(eval_css('li', this.browserbot.getDocument()).last()); };
      Selenium.prototype.getFound = function (css) { return getInputValue(Sizzle(css)[0]); };
      PatternMatcher.strategies.length = function (wanted) { this.matches = function (text) { return text.length == wanted; }; };`;
    const commands = [
      OPEN,
      ['storeShared', 'Porto', 'city'],
      ['type', 'id=q', '%city%'],
      ['assertFound', 'input:first', 'length:5'],
      ['assertLastItem', 'Two'],
      ['runScript', "document.querySelector('#look').click()"],
      ['waitForText', 'id=out', 'undefined undefined object'],
    ];
    const look = `<button id="look" onclick="setTimeout(() => out.textContent = [typeof leaked, typeof [].last, typeof out].join(' '))"></button>`;
    const files = {
      'old/a.html': table(...commands),
      'user.js': extension,
      'public/index.html': SITE['public/index.html'] + look,
    };
    const { code, output } = await selenaut(project(files, { userExtensions: ['user.js'] }), ['run']);
    expect(code, output).to.equal(0);
  });

  it('have each problem named by list, without a browser', async () => {
    const files = {
      'old/fine.html': table(OPEN),
      'old/broken.side': '{ "tests": [',
      'old/suite.html': suite('gone.html'),
      'old/typos.html': table(['clik', 'a'], ['click', ''], ['forXml', 'gone.xml'], ['endForXml']),
      'old/desktop.json': macro(['XClick', 'a.png'], ['visualAssert', 'a.png']),
    };
    const { code, output } = await selenaut(project(files), ['list']);
    expect(code, output).to.equal(2);
    for (const words of [
      /! old\/broken\.side:1/,
      /! old\/suite\.html:2: .*gone\.html/,
      /! old\/typos\.html:2: Unknown command "clik"/,
      /! old\/typos\.html:3: "click" needs a target/,
      /! old\/typos\.html:4: the data file gone\.xml/,
      /"XClick" is not supported: it works the desktop/,
      /"visualAssert" is not supported: it looks at images/,
      /5 tests, of which 4 cannot run/,
    ])
      expect(output).to.match(words);
  });
});

describe('selenaut convert', () => {
  let cwd;
  const read = (file) => readFileSync(path.join(cwd, file), 'utf8');

  before(async () => {
    cwd = project({ ...DIALECTS, 'tsconfig.json': { compilerOptions: STRICT, include: ['plain', 'native', 'pages'] } });
    for (const [out, ...flags] of [['plain'], ['native', '--native'], ['pages', '--pages']]) {
      const { code, output } = await selenaut(cwd, ['convert', ...SOURCES, '--out', out, ...flags]);
      expect(code, output).to.equal(0);
    }
  });

  it('writes code that passes strict type checks @extended', async () => {
    expect(
      (await start(cwd, process.execPath, [path.join(ROOT, 'node_modules/typescript/bin/tsc')]).done).output,
    ).to.equal('');
  });

  for (const folder of ['plain @extended', 'native', 'pages @extended'])
    it(`gives each test the verdict of its source: ${folder}`, async () =>
      expectVerdicts(await selenaut(cwd, ['run', folder.split(' ')[0]])));

  it('writes an everyday table without selenium, and without needless waits', () => {
    expect(read('native/everyday.spec.ts'))
      .to.contain("await browser.find('id=q').fill(`Dear ${name}`);")
      .and.contain(
        "await browser.find('id=load').click();\n    await browser.find('id=late').click();\n    await browser.find('id=late').click();\n    await expect(",
      )
      .and.not.match(/selenium|sleep/);
    expect(read('pages/everyday.spec.ts'))
      .to.contain("class IndexPage extends Page {\n  static path = '/index.html';\n  readonly q = this.find('id=q');")
      .and.contain('await indexPage.q.fill(');
  });

  it('leaves to selenium only the variables that its commands need', () => {
    expect(read('native/mixed.spec.ts')).to.contain('selenium.variables.item').and.contain('private who!: string;');
    expect(read('native/selblocks.spec.ts')).to.contain('for (let i = 0; i < 5; i++) {');
    expect(read('plain/project.spec.ts'))
      .to.contain('for (const person of people) {')
      .and.contain('if (person.age > 18) {');
  });

  it('keeps comments, and lets no text become code or hide any', () => {
    expect(read('plain/project.spec.ts'))
      .to.contain('    // One throw 1;\n    // Two */\n')
      .and.contain('\\u202e')
      .and.not.match(/[\u2028\u202e]/);
  });

  it('lists with --verify the tests whose verdicts differ', async () => {
    const hidden = `<button id="hidden" hidden></button>`;
    const files = {
      'public/index.html': SITE['public/index.html'] + hidden,
      'old/same.side': side({ passes: [OPEN], 'fails on both': [OPEN, ['assertTitle', 'Other']] }),
      'old/synthetic.html': table(OPEN, ['click', 'id=hidden']),
    };
    const other = project(files, { timeout: 500 });
    const { code, output } = await selenaut(other, [
      'convert',
      'old/same.side',
      'old/synthetic.html',
      '--native',
      '--verify',
    ]);
    expect(code, output).to.equal(1);
    expect(output)
      .to.match(/old\/synthetic\.html: "synthetic" passes, and its converted test fails\n +Cannot click id=hidden/)
      .and.contain('2 of 3 tests have the same verdict. 1 of them fail on both sides');
  });

  it('holds each test against its own twin, where two suites have one of that name @extended', async () => {
    const suites = [
      { name: 'shared', persistSession: true, tests: ['opens', 'reads'] },
      { name: 'alone', tests: ['reads'] },
    ];
    const files = { 'old/a.side': side({ opens: [OPEN], reads: [['assertTitle', 'Desk']] }, { suites }) };
    const { code, output } = await selenaut(project(files, { timeout: 500 }), ['convert', 'old/a.side', '--verify']);
    expect(code, output).to.equal(0);
    expect(output).to.contain('3 of 3 tests have the same verdict. 1 of them');
  });

  it('refuses by name what TypeScript cannot say, and converts the rest', async () => {
    const files = {
      'skip.html': table(['skipNext'], OPEN),
      'loop.html': table(['call', 'again'], ['function', 'again'], ['call', 'again'], ['endFunction']),
      'caught.html': table(['try'], ['waitForTitle', 'Never'], ['catch'], ['endTry']),
      'late.html': table(['storeTitle', 'part'], ['include', '${part}.html']),
    };
    const { code, output } = await selenaut(project(files), ['convert', ...Object.keys(files)]);
    expect(code).to.equal(2);
    expect(output)
      .to.contain('Not converted: skip.html:2: "skipNext" has no twin')
      .and.contain('Not converted: loop.html:4: a function or test that calls itself')
      .and.contain('Not converted: caught.html:2: a wait in this "try" would be caught')
      .and.contain('Not converted: late.html:3: what "include" calls is not known');
  });
});
