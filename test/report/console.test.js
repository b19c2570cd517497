import { expect } from 'chai';
import { addSecret } from '../../src/log/secrets.js';
import { ConsoleReporter } from '../../src/report/console.js';
import { lineDiff } from '../../src/report/failure-text.js';
import { exitCode, totals } from '../../src/report/totals.js';
import { attachment, CHROME, failedResult, lostAttempt, oneOfEachKind, result, run } from './samples.js';

function printed(act) {
  let text = '';
  act(new ConsoleReporter({ out: '/project/reports', root: '/project', write: (part) => (text += part) }));
  return text;
}

describe('ConsoleReporter', () => {
  it('prints the header, and each browser and notice once', () => {
    const text = printed((reporter) => {
      reporter.header({ baseUrls: ['http://ada:pw@127.0.0.1'], testCount: 8, workers: 1 });
      for (let turn = 0; turn < 2; turn++) {
        reporter.browser(CHROME);
        reporter.notice('Falling back to webdriver.');
      }
    });
    expect(text).to.equal(`Running 8 tests on 1 worker
Application  http://ada:***@127.0.0.1
Browser      chrome: chrome 156.0 on linux, cdp channel
User agent   Mozilla/5.0 Chrome/156
Falling back to webdriver.
`);
  });

  it('prints one line for each result and each repeat', () => {
    const text = printed((reporter) => {
      reporter.attemptFailed(failedResult('wavers', {}, { variant: 'de' }));
      reporter.attemptFailed(result('recovers', { attempts: [lostAttempt()] }));
      for (const test of oneOfEachKind()) reporter.test(test);
    });
    expect(text.split('\n')).to.eql([
      '  ↻ Cart › wavers [de, chrome] attempt 1 failed, running again: Cannot click ShopPage.checkout after 5.0 s',
      '  ↻ Cart › recovers [chrome] infrastructure failure, running again: The browser was lost.',
      '  ✓ Cart › passes [chrome] 120 ms',
      '  ✗ Cart › fails [chrome] 120 ms',
      '  ~ Cart › wavers [chrome] 120 ms, flaky: passed on attempt 2',
      '  ✓ Cart › recovers [chrome] 120 ms',
      '  ✗ Cart › isLost [chrome] 120 ms',
      '  - Cart › waits [chrome] Skipped: no phone',
      '  ! Cart › limps [chrome] Quarantined',
      '  - Cart › comesLast [chrome] Not run: the run ended first',
      '',
    ]);
  });

  it('sums up with each failure, the totals and the report', () => {
    const attachments = [attachment('screenshot', 'Cart/failure.png'), attachment('page source', 'Cart/page.html')];
    const test = failedResult('pays', { url: 'http://127.0.0.1:3000/cart', attachments });
    test.attempts[0].errors.push({
      message: 'In tearDown: not equal',
      stack: '',
      diff: { expected: '1', actual: '2' },
    });
    expect(printed((reporter) => reporter.summary(run([result('a'), test])))).to.equal(`
1) Cart › pays [chrome]

Cannot click ShopPage.checkout after 5.0 s
  it is covered by <div id="consent-wall">
  page        http://127.0.0.1:3000/cart
  screenshot  reports/Cart/failure.png
  source      reports/Cart/page.html
    at Cart.testPays (specs/cart.spec.ts:21:30)

In tearDown: not equal

  + expected  - actual
  - 2
  + 1

1 passed, 1 failed in 4.2 s
Report: reports/index.html
Every step: reports/mochawesome.html
`);
  });

  it('names an interruption and the other counts', () => {
    expect(printed((reporter) => reporter.summary(run(oneOfEachKind(), { interrupted: true })))).to.contain(
      'The run was interrupted.\n\n2 passed, 2 failed, 1 flaky, 1 skipped, 1 quarantined, 1 not run in 4.2 s\n',
    );
  });

  it('lets no control character or password through', () => {
    addSecret('open-sesame');
    const text = 'a\x1b[2J\x1b]0;title\x07\x9b1m\r\b\0\u202e open-sesame';
    const test = failedResult('a', { errors: [{ message: text, stack: text }], url: text }, { title: `[${text}]` });
    const output = printed((reporter) => {
      reporter.browser({ ...CHROME, userAgent: 'a\x1b[2J\b' });
      reporter.notice(text);
      reporter.attemptFailed(test);
      reporter.test(test);
      reporter.summary(run([test], { error: text }));
    });
    expect(output.replaceAll('\n', '')).not.to.match(/\p{Cc}|\u202e|sesame/u);
    expect(output).to.contain('\\u000d\\u0008\\u0000\\u202e ***');
  });

  it('colours only a terminal, and never with NO_COLOR', () => {
    const isColoured = (isTTY, env) => {
      const real = { env: process.env, stdout: { write: process.stdout.write, isTTY: process.stdout.isTTY } };
      let text = '';
      process.env = env;
      Object.assign(process.stdout, { isTTY, write: (part) => (text += part) });
      try {
        new ConsoleReporter({ out: '.', root: '.' }).test(result('a'));
      } finally {
        process.env = real.env;
        Object.assign(process.stdout, real.stdout);
      }
      return text.includes('\x1b[32m✓');
    };
    expect([isColoured(true, {}), isColoured(false, {}), isColoured(true, { NO_COLOR: '1' })]).to.eql([
      true,
      false,
      false,
    ]);
  });
});

describe('lineDiff', () => {
  it('aligns equal lines and leaves out those far from a change', () => {
    const diff = lineDiff({ actual: [...'12345a6c'].join('\n'), expected: [...'123456bc'].join('\n') });
    expect(diff.split('\n')).to.eql(['  …', '  3', '  4', '  5', '- a', '  6', '+ b', '  c']);
  });

  it('marks what it leaves out between and after changes', () => {
    const diff = lineDiff({ actual: [...'a12345678b1234'].join('\n'), expected: [...'123456781234'].join('\n') });
    expect(diff.replaceAll(/\s/g, '')).to.equal('-a123…678-b123…');
  });

  it('shows two long texts with nothing in common one after the other', () => {
    const text = (letter) => Array.from({ length: 3000 }, (_, at) => letter + at).join('\n');
    const lines = lineDiff({ actual: text('a'), expected: text('b') }).split('\n');
    expect([lines.length, lines[2999], lines[3000]]).to.eql([6000, '- a2999', '+ b0']);
  });
});

describe('totals and exitCode', () => {
  it('count each test once', () => {
    expect(totals(run(oneOfEachKind()))).to.eql({
      passed: 2,
      failed: 2,
      flaky: 1,
      skipped: 1,
      quarantined: 1,
      notRun: 1,
    });
  });

  it('put an interruption before an error, and an error before a failure', () => {
    const tests = oneOfEachKind();
    expect(exitCode(run(tests, { interrupted: true, error: 'No Grid' }))).to.equal(130);
    expect(exitCode(run(tests, { error: 'No Grid' }))).to.equal(2);
    expect(exitCode(run(tests))).to.equal(1);
    expect(exitCode(run(tests.filter((test) => test.status !== 'failed')))).to.equal(0);
  });
});
