import { attachmentOf } from './attachments.js';
import { FROM_REPORT_FOLDER, formatAttempt } from './failure-text.js';
import { groupBy } from './group.js';
import { browserLabel, runProblem, skipLabel, whereLabel } from './labels.js';
import { linkLine, linksOf } from './links.js';
import type { Attempt, RunResult, TestResult } from './model.js';
import { formatLogs } from './timeline.js';
import { element, textElement, xmlDocument, type XmlElement } from './xml.js';

/** `folder` leads from the CI job's working folder to the reports. */
export function junitXml(run: RunResult, folder = '.'): string {
  const names = distinctNames(run.tests);
  const suites = groupBy(run.tests, (test) => [test.file, test.className]).map((tests) => {
    const { className, file } = tests[0];
    const cases = tests.map((test) => testCase(test, names.get(test) ?? test.name, folder));
    const time = inSeconds(tests.reduce((sum, test) => sum + test.durationMs, 0));
    const attributes = { name: className, file, ...counts(cases), time, timestamp: timestamp(run) };
    return element('testsuite', attributes, [...properties(run), ...cases]);
  });
  const problem = runProblem(run);
  if (problem !== undefined) suites.push(problemSuite(run, problem));

  const cases = suites.flatMap((suite) => suite.children.filter((child) => child.name === 'testcase'));
  return xmlDocument(
    element('testsuites', { name: 'Selenaut', ...counts(cases), time: inSeconds(run.durationMs) }, suites),
  );
}

/** CI servers keep one result per class and name, so a test that ran in several places needs a label. */
function distinctNames(tests: TestResult[]): Map<TestResult, string> {
  const labellings: ((test: TestResult, index: number) => string)[] = [
    whereLabel,
    (test) => `${whereLabel(test)}, ${test.file}`,
    (test, index) => `${whereLabel(test)}, ${index + 1}`,
  ];
  const names = new Map<TestResult, string>();
  for (const namesakes of groupBy(tests, (test) => [test.className, test.name])) {
    if (namesakes.length === 1) continue;
    const labels = labellings.map((label) => namesakes.map(label)).find((all) => new Set(all).size === all.length);
    namesakes.forEach((test, index) => names.set(test, `${test.name} [${labels?.[index]}]`));
  }
  return names;
}

function testCase(test: TestResult, name: string, folder: string): XmlElement {
  const logs = test.attempts.at(-1)?.logs ?? [];
  // As output, which every CI server shows; JUnit's schema gives a case no properties.
  const videos = test.attempts.flatMap(({ attachments }) => attachmentOf(attachments, 'video') ?? []);
  // As Jenkins and GitLab look for them.
  const attached = videos.map(({ path }) => `[[ATTACHMENT|${folder}/${path}]]`);
  const lines = [...linksOf(test).map(linkLine), ...attached, ...(logs.length > 0 ? [formatLogs(logs)] : [])];
  const output = lines.length > 0 ? [textElement('system-out', {}, lines.join('\n'))] : [];
  const attributes = { classname: test.className, name, file: test.file, time: inSeconds(test.durationMs) };
  return element('testcase', attributes, [...verdict(test), ...output]);
}

function verdict(test: TestResult): XmlElement[] {
  const last = test.attempts.at(-1);
  if (test.status === 'skipped' || test.status === 'quarantined') {
    return [textElement('skipped', { message: skipLabel(test) }, last ? formatAttempt(last, FROM_REPORT_FOLDER) : '')];
  }
  const earlier = test.attempts.slice(0, -1).filter((attempt) => attempt.status !== 'passed');
  if (test.status !== 'failed') return earlier.map((attempt) => repeated('flaky', attempt));

  const failure = last
    ? textElement(isLost(last) ? 'error' : 'failure', cause(last), formatAttempt(last, FROM_REPORT_FOLDER))
    : element('failure');
  return [failure, ...earlier.map((attempt) => repeated('rerun', attempt))];
}

/** Surefire's elements for an attempt that was not the last. */
function repeated(kind: 'flaky' | 'rerun', attempt: Attempt): XmlElement {
  const stackTrace = textElement('stackTrace', {}, formatAttempt(attempt, FROM_REPORT_FOLDER));
  return element(`${kind}${isLost(attempt) ? 'Error' : 'Failure'}`, cause(attempt), [stackTrace]);
}

function isLost(attempt: Attempt): boolean {
  return attempt.status === 'infrastructure';
}

function cause(attempt: Attempt): Record<string, string> {
  const message = attempt.errors.map((error) => error.message).join('\n\n');
  return { message, type: isLost(attempt) ? 'infrastructure' : 'failure' };
}

/** Without a failing case, CI would show a run that broke off as green. */
function problemSuite(run: RunResult, problem: string): XmlElement {
  const error = textElement('error', { message: problem, type: run.interrupted ? 'interrupted' : 'setup' }, problem);
  const cases = [element('testcase', { classname: 'Selenaut', name: 'run', time: inSeconds(0) }, [error])];
  const attributes = { name: 'Selenaut', ...counts(cases), time: inSeconds(0), timestamp: timestamp(run) };
  return element('testsuite', attributes, cases);
}

function properties(run: RunResult): XmlElement[] {
  const list = run.browsers.map((info) =>
    element('property', { name: `browser.${info.alias}`, value: browserLabel(info) }),
  );
  if (run.baseUrls.length > 0) list.unshift(element('property', { name: 'baseUrl', value: run.baseUrls.join(' ') }));
  return list.length > 0 ? [element('properties', {}, list)] : [];
}

function counts(cases: XmlElement[]): Record<string, number> {
  const having = (name: string): number => cases.filter((each) => each.children[0]?.name === name).length;
  return { tests: cases.length, failures: having('failure'), errors: having('error'), skipped: having('skipped') };
}

/** In UTC. JUnit's schema allows neither a zone nor a fraction. */
function timestamp(run: RunResult): string {
  return new Date(run.startedAt).toISOString().slice(0, 19);
}

function inSeconds(ms: number): string {
  return (ms / 1000).toFixed(3);
}
