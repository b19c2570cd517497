import { readFileSync } from 'node:fs';
import path from 'node:path';
import { expect } from 'chai';
import { makeProject, ROOT, selenaut, STRICT, start } from '../support/project.js';
import { side, suite, table } from './files.js';

const PAGE = `<!doctype html><title>Form</title><input id="q"><input id="pw" type="password"><p id="out" data-role="status">idle</p>
  <button id="go" hidden onclick="out.textContent = q.value">Go</button><button id="ask" onclick="out.textContent = confirm('Sure?')">Ask</button>
  <a href="index.html?again">Again</a><ul><li>One</li><li>Two</li></ul><input id="file" type="file">`;
const OPEN = ['open', '/index.html'];

const USER_EXTENSION = `var typed = 0;
Selenium.prototype.doTypeTwice = function (locator, text) {
  this.page().replaceText(this.browserbot.findElement(locator), text + text);
  storedVars.times = ++typed;
  LOG.info('typed twice');
};
Selenium.prototype.doGoAgain = function () { this.doClick('link=Again'); this.doWaitForPageToLoad(); };
Selenium.prototype.getLength = function (locator) { return selenium.getValue(locator).length; };
Selenium.prototype.assertShort = function (locator) { if (this.getLength(locator) > 3) throw new SeleniumError('too long'); };
PageBot.prototype.locateElementByRole = function (role, inDocument) { return inDocument.querySelector('[data-role=' + role + ']'); };`;

const GOOD = {
  'old/core.html': table(
    OPEN,
    ['type', 'q', 'javascript{"a" + 1}'],
    ['click', 'go'],
    ['verifyText', 'out', 'a?'],
    ['assertText', 'css=li:contains(Two)', 'Two'],
    ['type', 'pw', 'hunter22'],
    ['sendKeys', 'q', 'x${KEY_BACKSPACE}y'],
    ['assertValue', 'q', 'a1y'],
    ['type', 'file', 'user-extensions.js'],
    ['assertValue', 'file', '*user-extensions.js'],
    ['chooseCancelOnNextConfirmation'],
    ['click', 'ask'],
    ['assertConfirmation', 'Sure?'],
    ['assertText', 'out', 'false'],
    ['assertFailureOnNext', 'any words'],
    ['verifyTitle', 'Other'],
  ),
  'old/flow.html': table(
    ['getEval', 'n = 0'],
    ['while', 'n < 2'],
    OPEN,
    ['push', 'javascript{n++}', 'seen'],
    ['endWhile'],
    ['storeFor', 'seen', 'each'],
    ['if', '${each} == 0'],
    ['store', 'a', 'first'],
    ['else'],
    ['include', '../parts/store.html', 'given=b'],
    ['endIf'],
    ['endFor'],
    ['gotoIf', 'true', 'last'],
    ['assertTitle', 'never'],
    ['label', 'last'],
    ['assertExpression', '${first}${second}${seen}', 'ab0,1'],
  ),
  'old/extended.html': table(
    OPEN,
    ['typeTwice', 'q', 'a'],
    ['verifyShort', 'q'],
    ['goAgain'],
    ['typeTwice', 'q', 'ab'],
    ['waitForLength', 'q', '4'],
    ['assertExpression', '${times}', '2'],
    ['assertText', 'role=status', 'idle'],
  ),
  'old/shared.html': suite('../parts/first.html', '../parts/second.html'),
  'old/project.side': side(
    {
      main: [
        OPEN,
        ['run', 'count'],
        ['type', 'id=q', '${total}'],
        ['assertValue', 'id=q', '6'],
        ['click', 'id=ask'],
        ['assertConfirmation', 'Sure?'],
        ['dismissConfirmation'],
        ['assertText', 'id=out', 'false'],
        ['setWindowSize', '900x500'],
        ['executeScript', 'return innerWidth', 'width'],
        ['assert', 'width', '900'],
      ],
      count: [
        ['storeJson', '[1, 2, 3]', 'list'],
        ['executeScript', 'return 0', 'total'],
        ['forEach', 'list', 'n'],
        ['executeScript', 'return ${total} + ${n}', 'total'],
        ['end'],
        ['//assert', 'total', 'never'],
      ],
    },
    { url: 'http://127.0.0.1:9' },
  ),
};

const FILES = {
  ...GOOD,
  'config/selenaut.json': {
    webServer: { static: 'public' },
    specs: ['old/*', 'bad/*', 'specs/*'],
    userExtensions: ['user-extensions.js'],
    timeout: 1500,
  },
  'public/index.html': PAGE,
  'user-extensions.js': USER_EXTENSION,
  'parts/store.html': table(['store', '${given}', 'second']),
  'parts/first.html': table(OPEN, ['type', 'q', 'kept'], ['store', 'kept', 'word']),
  'parts/second.html': table(['assertValue', 'q', '${word}']),
  'bad/verify.html': table(
    OPEN,
    ['verifyText', 'out', 'busy'],
    ['assertTitle', 'Other'],
    ['verifyTitle', 'never reached'],
  ),
  'bad/unknown.html': table(OPEN, ['clik', 'go']),
  'bad/empty.html': '<table></table>',
  'bad/passes.html': table(OPEN, ['assertErrorOnNext', 'x'], ['assertTitle', 'Form']),
  'bad/native.html': table(OPEN, ['keyPressNative', '13']),
  'bad/strategy.html': table(OPEN, ['assertElementNotPresent', 'xpth=//p']),
  'bad/alert.html': table(OPEN, ['click', 'ask'], ['click', 'go']),
  'bad/endless.html': table(['label', 'top'], ['goto', 'top']),
  'bad/steps.side': side({
    fallback: [
      OPEN,
      [
        'type',
        'id=old',
        'x',
        {
          targets: [
            ['id=older', 'id'],
            ['css=#q', 'css:finder'],
          ],
        },
      ],
      ['assertValue', 'id=q', 'x'],
    ],
    exact: [OPEN, ['verifyText', 'id=out', 'id*']],
  }),
  'specs/typed.spec.ts': `import { expect, TestCase } from 'selenaut';
    export class Typed extends TestCase {
      async testReachesTheCommands() {
        await this.browser.open('/index.html');
        await this.browser.selenium.doCommand('typeTwice', ['q', 'hi']);
        await this.browser.selenium.click('go');
        expect(await this.browser.selenium.getText('role=status')).to.equal('hihi');
      }
    }`,
};

describe('Running Selenese', () => {
  let project, run;
  const testsIn = (file) => run.results.tests.filter((test) => test.file === file);
  const errorsIn = (file) => testsIn(file).flatMap(({ attempts }) => attempts[0].errors.map(({ message }) => message));

  before(async () => {
    project = makeProject(FILES);
    run = await selenaut(project, ['run']);
    expect(run.code, run.output).to.equal(1);
  });

  for (const file of [...Object.keys(GOOD), 'specs/typed.spec.ts']) {
    it(`passes ${file}`, () => {
      expect(errorsIn(file)).to.eql([]);
      expect([...new Set(testsIn(file).map(({ status }) => status))]).to.eql(['passed']);
    });
  }

  it('goes on after verify, stops at assert, and says where and what', () => {
    expect(errorsIn('bad/verify.html')).to.eql([
      'bad/verify.html:3: verifyText | out | busy\n  wanted "busy"\n  found  "idle"',
      'bad/verify.html:4: assertTitle | Other\n  wanted "Other"\n  found  "Form"',
    ]);
  });

  it('reports an unknown command before the first one runs', () => {
    expect(errorsIn('bad/unknown.html')).to.eql(['bad/unknown.html:3: Unknown command "clik". Did you mean "click"?']);
    expect(testsIn('bad/unknown.html')[0].attempts[0].steps).to.eql([]);
  });

  const FAILURES = {
    'bad/empty.html': 'has no commands',
    'bad/passes.html': 'wanted it to fail',
    'bad/native.html': 'keyPressNative cannot work on a modern browser',
    'bad/strategy.html': "Unrecognised locator type: 'xpth'",
    'bad/alert.html': 'There was an unexpected confirmation: "Sure?"',
    'bad/endless.html': 'bad/endless.html:3: "goto" has gone round 1000 times',
    'bad/steps.side': '(step 2): verifyText | id=out | id*\n  wanted "id*"\n  found  "idle"',
  };
  for (const [file, words] of Object.entries(FAILURES)) {
    it(`fails ${file}`, () => {
      expect(errorsIn(file)).to.have.length(1);
      expect(errorsIn(file)[0]).to.contain(words);
    });
  }

  it('reports a fallback that was used, and no password', () => {
    expect(run.output).to.contain('id=old was not found, so its fallback css=#q was used.');
    expect(run.output + readFileSync(path.join(run.out, 'results.json'), 'utf8')).not.to.contain('hunter22');
  });

  it('lists the user extensions', async () => {
    const { output } = await selenaut(project, ['extensions']);
    expect(output)
      .to.contain('user-extensions.js')
      .and.match(/actions +typeTwice, goAgain/)
      .and.match(/locators +role/);
  });

  it('converts to specs that type-check, and pass or fail as their tables do', async () => {
    const copy = makeProject({
      ...FILES,
      'package.json': { type: 'module' },
      'tsconfig.json': { compilerOptions: STRICT, include: ['new', 'specs'] },
    });
    const converted = await selenaut(copy, ['convert', ...Object.keys(GOOD), 'bad/verify.html', '--out', 'new']);
    expect(converted.code, converted.output).to.equal(0);
    const [checked, ran] = await Promise.all([
      start(copy, process.execPath, [path.join(ROOT, 'node_modules/typescript/bin/tsc')]).done,
      selenaut(copy, ['run', 'new']),
    ]);
    expect(checked.output).to.equal('');
    const failed = ran.results.tests.filter(({ status }) => status !== 'passed');
    expect(
      failed.map(({ file, attempts }) => [file, attempts[0].errors.length]),
      ran.output,
    ).to.eql([['new/verify.spec.ts', 2]]);
    expect(ran.results.tests).to.have.length(8);
  });
});
