// Names and paths stay as they are, because a password such as "test" would mangle them.
import { redact } from '../log/secrets.js';
import { isKnownKind } from './attachments.js';
import type { Attempt, BrowserInfo, Changes, Failure, RunResult, TestResult } from './model.js';

/** `true` for a field that holds no text from a test or a page. A list has the entry of its items. */
type SafeFields<T> = T extends (infer Item)[]
  ? SafeFields<Item>
  : { [K in keyof T]?: true | (NonNullable<T[K]> extends object ? SafeFields<NonNullable<T[K]>> : never) };

const SAFE_IN_ELEMENT = { role: true, state: true, place: true } as const;

/** Every other text of an attempt is redacted, so a field that is added later cannot leak by being forgotten here. */
const SAFE_IN_ATTEMPT: SafeFields<Attempt> = {
  status: true,
  startedAt: true,
  steps: { source: true, match: { element: SAFE_IN_ELEMENT } },
  logs: { level: true, source: true },
  requests: { method: true, kind: true },
  attachments: true,
  assertions: { source: true, field: true, subject: true, wanted: true },
  diagnosis: { field: true, places: true, from: { strategy: true } },
  scene: { testIdAttribute: true, elements: SAFE_IN_ELEMENT },
};

export function redactRun(run: RunResult): RunResult {
  return {
    ...run,
    baseUrls: run.baseUrls.map(redact),
    browsers: run.browsers.map(redactBrowser),
    ...(run.error !== undefined && { error: redact(run.error) }),
    ...(run.warnings && { warnings: run.warnings.map(redact) }),
    tests: run.tests.map(redactTest),
  };
}

export function redactFlags(flags: RunResult['flags']): RunResult['flags'] {
  return flags && Object.fromEntries(Object.entries(flags).map(([name, value]) => [name, redact(value)]));
}

export function redactBrowser(info: BrowserInfo): BrowserInfo {
  return info.grid === undefined ? info : { ...info, grid: redact(info.grid) };
}

export function redactTest(test: TestResult): TestResult {
  return {
    ...test,
    title: redactRow(test.title),
    attempts: test.attempts.map(redactAttempt),
    ...(test.cause !== undefined && { cause: redact(test.cause) }),
    ...(test.changes && { changes: redactChanges(test.changes) }),
    ...(test.skipReason !== undefined && { skipReason: redact(test.skipReason) }),
    ...(test.links && { links: test.links.map(({ title, url }) => ({ title: redact(title), url: redact(url) })) }),
  };
}

export function redactAttempt(attempt: Attempt): Attempt {
  return {
    ...(redactExcept(attempt, SAFE_IN_ATTEMPT) as Attempt),
    attachments: attempt.attachments.map((file) => (isKnownKind(file) ? file : { ...file, name: redact(file.name) })),
  };
}

export function redactFailure(failure: Failure): Failure {
  return redactExcept(failure, {}) as Failure;
}

/** Every text in plain data, but for the words of a query's or an element's format. */
export function redactJson<T>(data: T): T {
  return JSON.parse(JSON.stringify(data), (key, value: unknown) =>
    typeof value === 'string' && !/^(strategy|role|state|place|flags|kind)$/.test(key) ? redact(value) : value,
  ) as T;
}

function redactExcept(value: unknown, safe: object | true): unknown {
  if (safe === true) return value;
  if (typeof value === 'string') return redact(value);
  if (Array.isArray(value)) return value.map((item) => redactExcept(item, safe));
  if (typeof value !== 'object' || value === null) return value;
  const copy: Record<string, unknown> = { ...value };
  for (const key in copy) copy[key] = redactExcept(copy[key], (safe as Record<string, object | true>)[key] ?? {});
  return copy;
}

function redactChanges(changes: Changes): Changes {
  return { ...changes, lines: changes.lines.map(redact), chief: redact(changes.chief) };
}

/** A data row ends the title, in square brackets. Its values may hold brackets too, so start at the first one. */
export function redactRow(title: string): string {
  const start = title.endsWith(']') ? title.indexOf('[') : -1;
  return start < 0 ? title : `${title.slice(0, start)}[${redact(title.slice(start + 1, -1))}]`;
}
