import { redact } from '../log/secrets.js';
import { isOnGitHub, withoutCommands } from '../log/workflow-commands.js';
import { annotationsOf } from './annotations.js';
import { byCause, headingOf } from './cause.js';
import { displayPath, formatAttempt, formatChanges, formatRepair, type Folders } from './failure-text.js';
import { REPORT_FILES } from './folder.js';
import { browserLabel, runProblem, skipLabel, testLabel, warmRemark } from './labels.js';
import type { RunEvents } from './ledger/events.js';
import { linkLine, linksOf } from './links.js';
import type { BrowserInfo, RunResult, TestResult, TestStatus } from './model.js';
import { redactBrowser, redactTest } from './redact.js';
import { duration, firstLine, indent, oneLine, plural, printable } from './text.js';
import { exitCode, totalsLine } from './totals.js';
import { remarksOn, sectionsOf } from './verdict.js';

export interface ConsoleOptions extends Folders {
  /** Takes the text, without colour, in place of standard output. */
  write?: (text: string) => void;
}

const COLOURS = { red: 31, green: 32, yellow: 33, cyan: 36, grey: 90 };
type Colour = keyof typeof COLOURS;

const MARKS: Record<TestStatus, [Colour, string]> = {
  passed: ['green', '✓'],
  failed: ['red', '✗'],
  flaky: ['yellow', '~'],
  skipped: ['cyan', '-'],
  quarantined: ['cyan', '!'],
};

/** Prints whole lines as results come, so that classes running in parallel can interleave. */
export class ConsoleReporter {
  readonly #folders: Folders;
  readonly #write: (text: string) => void;
  readonly #coloured: boolean;
  readonly #aliases = new Set<string>();
  readonly #notices = new Set<string>();

  constructor({ out, root, write }: ConsoleOptions) {
    this.#folders = { out, root };
    this.#write = write ?? ((text) => process.stdout.write(text));
    this.#coloured = !write && process.stdout.isTTY && !process.env.NO_COLOR && process.env.TERM !== 'dumb';
  }

  /** Prints each notice and result as it comes. A browser is named before its first result. */
  follow(events: RunEvents): void {
    const browsers = new Map<string, BrowserInfo>();
    events.subscribe((event) => {
      if (event.type === 'browser') browsers.set(event.info.alias, event.info);
      if (event.type === 'notice' || event.type === 'warning') this.notice(event.text);
      if (event.type !== 'verdict' && event.type !== 'retry') return;
      const { result } = event;
      const browser = browsers.get(result.browser);
      if (browser && result.attempts.length > 0) this.browser(browser);
      if (event.type === 'retry') this.attemptFailed(result);
      else this.test(result);
    });
  }

  header({ baseUrls, testCount, workers }: { baseUrls: string[]; testCount: number; workers: number }): void {
    this.#print(`Running ${plural(testCount, 'test')} on ${plural(workers, 'worker')}`);
    for (const url of baseUrls) this.#fact('Application', redact(url));
  }

  browser(info: BrowserInfo): void {
    if (this.#aliases.has(info.alias)) return;
    this.#aliases.add(info.alias);
    this.#fact('Browser', `${info.alias}: ${browserLabel(redactBrowser(info))}`);
    this.#fact('User agent', info.userAgent);
  }

  notice(text: string): void {
    if (this.#notices.has(text)) return;
    this.#notices.add(text);
    this.#print(this.#paint('yellow', printable(redact(text))));
  }

  /** The test's last attempt failed, and it will run again. */
  attemptFailed(result: TestResult): void {
    const test = redactTest(result);
    const last = test.attempts.at(-1);
    const what =
      last?.status === 'infrastructure' ? 'infrastructure failure' : `attempt ${test.attempts.length} failed`;
    this.#result(['yellow', '↻'], test, `${what}, running again: ${firstLine(last?.errors[0]?.message ?? '')}`);
  }

  test(result: TestResult): void {
    const test = redactTest(result);
    this.#result(MARKS[test.status], test, outcome(test));
  }

  summary(run: RunResult): void {
    this.outcome(run);
    this.#print(`Report: ${oneLine(displayPath(REPORT_FILES.index, this.#folders))}`);
    this.#print(`Every step: ${oneLine(displayPath(REPORT_FILES.html, this.#folders))}`);
  }

  /** Only on GitHub Actions. */
  annotate(run: RunResult): void {
    if (isOnGitHub()) for (const line of annotationsOf(run, this.#folders.root)) this.#write(`${line}\n`);
  }

  /** The failures and the totals. */
  outcome(run: RunResult): void {
    const having = (status: TestStatus): TestResult[] =>
      run.tests.filter((test) => test.status === status).sort((a, b) => a.order - b.order);
    for (const { title, tests } of sectionsOf(run).filter(
      ({ tone, hasFailures }) => !hasFailures || tone === 'quiet',
    )) {
      const lines = tests.map(redactTest).map((test) => [testLabel(test), ...remarksOn(test)].join(', '));
      this.#print(`\n${title}:\n${indent(lines.join('\n'), 2)}`);
    }
    // Failures come last, where the eye lands.
    for (const test of having('flaky')) this.#failure('yellow', 'Flaky:', test, run);
    having('failed').forEach((test, index) => this.#failure('red', `${index + 1})`, test, run));

    const shared = byCause(having('failed')).filter((tests) => tests.length > 1);
    if (shared.length > 0) this.#print('\nCauses that several failures share:');
    for (const tests of shared) this.#print(`  ${tests.length} tests: ${oneLine(redact(headingOf(tests[0])))}`);

    const problem = runProblem(run);
    if (problem !== undefined) this.#print(`\n${this.#paint('red', printable(redact(problem)))}`);
    this.#print(`\n${this.#paint(exitCode(run) === 0 ? 'green' : 'red', totalsLine(run))}`);
  }

  #failure(colour: Colour, prefix: string, result: TestResult, run: RunResult): void {
    const test = redactTest(result);
    const attempt = test.attempts.findLast(({ status }) => status !== 'passed');
    const isNews = test.trend === 'new' && test.recent !== undefined;
    const own = test.status === 'failed' ? remarksOn(test) : [warmRemark(test) ?? []].flat();
    const remarks = [...(isNews ? ['new'] : []), ...own].join(', ');
    this.#print(`\n${this.#paint(colour, `${prefix} ${testLabel(test)}${remarks && ` (${remarks})`}`)}`);
    for (const link of linksOf(test)) this.#print(indent(linkLine(link), 3));
    if (attempt) this.#print(`\n${formatAttempt(attempt, this.#folders)}`);
    if (test.changes) this.#print(`\n${this.#paint('yellow', formatChanges(test))}`);
    if (formatRepair(test, run)) this.#print(`\n${this.#paint('yellow', formatRepair(test, run))}`);
  }

  #result([colour, mark]: [Colour, string], test: TestResult, remark: string): void {
    this.#print(indent(`${this.#paint(colour, mark)} ${testLabel(test)} ${this.#paint('grey', oneLine(remark))}`, 2));
  }

  #fact(name: string, value: string): void {
    this.#print(`${this.#paint('grey', name.padEnd('Application'.length))}  ${oneLine(value)}`);
  }

  #paint(colour: Colour, text: string): string {
    return this.#coloured ? `\x1b[${COLOURS[colour]}m${text}\x1b[39m` : text;
  }

  #print(line: string): void {
    this.#write(`${withoutCommands(line)}\n`);
  }
}

function outcome(test: TestResult): string {
  if (test.status === 'skipped' || test.status === 'quarantined') return skipLabel(test);
  const time = duration(test.durationMs);
  return test.status === 'flaky' ? `${time}, flaky: passed on attempt ${test.attempts.length}` : time;
}
