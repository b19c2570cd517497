import { expect } from 'chai';
import { junitXml } from '../../src/report/junit.js';
import { openBrowser } from './open-browser.js';
import { failedResult, HOSTILE, MESSAGE, oneOfEachKind, result, run, STACK } from './samples.js';

function parseInPage(xml) {
  const parsed = new DOMParser().parseFromString(xml, 'application/xml');
  const error = parsed.querySelector('parsererror');
  if (error) throw new Error(error.textContent);
  const plain = (element) => ({
    ...Object.fromEntries([...element.attributes].map(({ name, value }) => [name, value])),
    tag: element.tagName,
    text: element.textContent,
    children: [...element.children].map(plain),
  });
  return { root: plain(parsed.documentElement), cases: [...parsed.querySelectorAll('testcase')].map(plain) };
}

describe('junit.xml, read by a real XML parser', () => {
  let driver;
  before(async () => {
    driver = openBrowser();
    await driver.get('about:blank');
  });
  after(() => driver?.quit());
  const parse = (data) => driver.executeScript(parseInPage, junitXml(data));

  it('has an element for each kind of result, and counts that agree', async () => {
    const { root, cases } = await parse(run(oneOfEachKind()));
    expect(cases.map((each) => [each.classname, each.name, ...each.children.map(({ tag }) => tag)].join(' '))).to.eql([
      'Cart passes',
      'Cart fails failure',
      'Cart wavers flakyFailure',
      'Cart recovers flakyError',
      'Cart isLost error rerunError',
      'Cart waits skipped',
      'Cart limps skipped',
      'Cart comesLast skipped',
    ]);
    expect(root).to.include({ tests: '8', failures: '1', errors: '1', skipped: '3', time: '4.200' });
    expect(cases[7].children[0].message).to.equal('Not run: the run ended first');
  });

  it('holds every error in full', async () => {
    const errors = [
      { message: MESSAGE, stack: STACK },
      { message: 'In tearDown', stack: '    at b.js:1:1' },
    ];
    const { cases } = await parse(run([failedResult('pays', { errors })]));
    expect(cases[0].children[0]).to.include({
      message: `${MESSAGE}\n\nIn tearDown`,
      text: `${MESSAGE}\n${STACK}\n\nIn tearDown\n    at b.js:1:1`,
    });
  });

  it('labels only the names that occur more than once', async () => {
    const { cases } = await parse(
      run([
        result('once', { variant: 'de' }),
        result('adds', { variant: 'de' }),
        result('adds', { variant: 'firefox', browser: 'firefox' }),
        result('twice'),
        result('twice'),
        result('pays'),
        result('pays', { file: 'b.ts' }),
      ]),
    );
    expect(cases.map(({ name }) => name)).to.eql([
      'once',
      'adds [de, chrome]',
      'adds [firefox]',
      'twice [chrome, 1]',
      'twice [chrome, 2]',
      'pays [chrome, specs/cart.spec.ts]',
      'pays [chrome, b.ts]',
    ]);
  });

  it('is not green when the run broke off', async () => {
    const interrupted = await parse(run([result('a')], { interrupted: true }));
    expect(interrupted.root).to.include({ tests: '2', errors: '1' });
    const broken = await parse(run([], { error: 'No Grid' }));
    expect(broken.cases[0].children[0]).to.include({ tag: 'error', message: 'No Grid' });
  });

  it('keeps markup as text, and spells out what XML forbids', async () => {
    const text = `${HOSTILE} \x1b[31mred\x1b[0m\t\0\x0b\ud800 \uffff 🍵`;
    const shown = `${HOSTILE} red\t\\u0000\\u000b\\ud800 \\uffff 🍵`;
    const logs = [{ atMs: 0, level: 'info', source: 'console', text }];
    const test = failedResult(text, { errors: [{ message: text, stack: '' }], logs }, { className: text });
    const [only] = (await parse(run([test]))).cases;
    expect(only).to.include({ classname: shown, name: shown });
    expect(only.children[0]).to.include({ message: shown, text: shown });
    expect(only.children[1].text).to.contain(shown);
  });
});
