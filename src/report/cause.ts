import { redact } from '../log/secrets.js';
import { groupBy } from './group.js';
import type { TestResult } from './model.js';
import { printable } from './text.js';

// What lies behind these is the same whichever command met it.
const TELLS_ALL = /^it is covered by | cannot be loaded: |^the page does not respond/;

/** A test's first failure, without what differs between tests and runs that share its cause. */
export function causeOf({ attempts }: TestResult): string {
  const failed = attempts.findLast(({ status }) => status === 'failed') ?? attempts.at(-1);
  const { message = '', stack = '' } = failed?.errors[0] ?? {};
  const [first = '', ...rest] = printable(redact(message))
    .replace(/^In [^:\n]+: /, '')
    .split('\n')
    .map((line) => line.trim());
  const telling = rest.find((line) => TELLS_ALL.test(line));
  // "expected false to be true" says nothing without its place.
  const place = /^expected /.test(first) ? /[^\s(]+(?=:\d+\)?$)/m.exec(stack)?.[0] : undefined;
  const found = rest
    .slice(0, rest[0]?.startsWith('wanted') ? 2 : 1)
    .filter((line) => !/^(at|while it waited,) /.test(line));
  const text = telling
    ? telling.replace(/^(\w+:\/\/[^/]+)\S*/, '$1')
    : [first, ...found, place].filter(Boolean).join('; ');
  return text
    .slice(0, 1000)
    .replace(/\d+ pixels? differs? \([^)]*\)/, 'it differs')
    .replace(/ after [\d.]+ s\b/, '')
    .replace(/(?<=\/\/[\w.-]+):\d+/g, '')
    .replace(/\b[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}\b|\b\d{4}-\d\d-\d\dT[\d:.]+Z?|\b\d{10,}\b/gi, '…')
    .slice(0, 300);
}

/** What the test has in common with those of its group. */
export function headingOf(test: TestResult): string {
  return test.changes?.chief ?? test.cause ?? causeOf(test);
}

/** By what has changed, where that is known. The largest group first. */
export function byCause(tests: TestResult[]): [TestResult, ...TestResult[]][] {
  return groupBy(tests, (test) => [headingOf(test)]).sort((a, b) => b.length - a.length);
}
