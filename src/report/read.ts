import path from 'node:path';
import * as v from 'valibot';
import { messageOf, SetupError } from '../support/errors.js';
import { readTextFile } from '../support/text-file.js';
import { isAttachmentPath, REPORT_FILES } from './folder.js';
import { RESULTS_VERSION, type RunResult } from './model.js';
import { assertion, buildMark, match, time } from './schemas.js';
import { oneLine } from './text.js';

// Some 50,000 tests with their steps, and within what a string can hold.
const LARGEST_BYTES = 500 * 2 ** 20;

const text = v.string();
const milliseconds = v.pipe(v.number(), v.minValue(-1e12), v.maxValue(1e12));
const count = v.pipe(v.number(), v.safeInteger(), v.minValue(0));
const mark = v.optional(v.literal(true));

// Loose objects, because fields may be added without a new version.
const attempt = v.looseObject({
  status: v.picklist(['passed', 'failed', 'infrastructure']),
  startedAt: time,
  durationMs: milliseconds,
  errors: v.array(
    v.looseObject({
      message: text,
      stack: text,
      code: v.optional(text),
      diff: v.optional(v.object({ expected: text, actual: text })),
      failedRequests: v.optional(v.array(text)),
      outage: v.optional(v.object({ method: text, url: text, status: count })),
    }),
  ),
  steps: v.array(
    v.looseObject({
      title: text,
      depth: v.pipe(count, v.maxValue(10_000)),
      startMs: milliseconds,
      durationMs: milliseconds,
      tracingMs: v.optional(milliseconds),
      failed: mark,
      error: v.optional(text),
      caught: mark,
      source: v.optional(text),
      locator: v.optional(text),
      match: v.optional(match),
    }),
  ),
  logs: v.array(
    v.looseObject({ atMs: milliseconds, level: v.picklist(['debug', 'info', 'warn', 'error']), source: text, text }),
  ),
  attachments: v.array(
    v.looseObject({
      name: text,
      contentType: text,
      path: v.pipe(text, v.check(isAttachmentPath, 'Expected the path of an attachment inside the report folder')),
    }),
  ),
  url: v.optional(text),
  expectedFailure: v.optional(text),
  warm: mark,
  assertions: v.optional(v.array(v.looseObject({ title: text, ...assertion }))),
  videoStartMs: v.optional(milliseconds),
  requests: v.optional(
    v.array(
      v.looseObject({
        method: text,
        path: text,
        kind: v.picklist(['document', 'data', 'script', 'style', 'other']),
        startMs: milliseconds,
        durationMs: v.optional(milliseconds),
        status: v.optional(count),
      }),
    ),
  ),
  diagnosis: v.optional(
    v.looseObject({
      from: v.object({ strategy: text, value: text }),
      field: v.optional(text),
      places: v.optional(v.array(text)),
      locator: v.optional(text),
      evidence: v.optional(text),
      refusal: v.optional(text),
    }),
  ),
});

const test = v.looseObject({
  id: text,
  title: text,
  browser: text,
  status: v.picklist(['passed', 'failed', 'flaky', 'skipped', 'quarantined']),
  durationMs: milliseconds,
  attempts: v.array(attempt),
  file: text,
  className: text,
  name: text,
  suiteTitle: text,
  variant: text,
  job: v.optional(text),
  tags: v.array(text),
  order: count,
  skipReason: v.optional(text),
  links: v.optional(v.array(v.looseObject({ title: text, url: text }))),
  notRun: mark,
  isCleanUp: mark,
  quarantine: v.optional(v.looseObject({ reason: text, expires: text, expired: mark })),
  cause: v.optional(text),
  changes: v.optional(
    v.looseObject({
      since: v.optional(v.looseObject(buildMark)),
      lines: v.array(text),
      chief: text,
      signs: v.optional(v.array(text)),
    }),
  ),
  trend: v.optional(v.picklist(['new', 'known'])),
  failingSince: v.optional(v.looseObject(buildMark)),
  hasNewCause: mark,
  fixed: mark,
  usualMs: v.optional(milliseconds),
  recent: v.optional(text),
  recentIn: v.optional(text),
});

const browser = v.looseObject({
  alias: text,
  name: text,
  version: text,
  channel: text,
  platform: text,
  userAgent: text,
  grid: v.optional(text),
});

const shard = v.pipe(
  v.object({ index: count, total: v.pipe(count, v.maxValue(100_000)), digest: text, division: v.optional(text) }),
  v.check(({ index, total }) => index >= 1 && index <= total, 'Expected an index from 1 to the total'),
);

const run = v.looseObject({
  version: v.literal(RESULTS_VERSION),
  id: v.optional(text),
  ...buildMark,
  failOnFlaky: mark,
  earlierRuns: v.optional(
    v.array(
      v.looseObject({
        ...buildMark,
        durationMs: milliseconds,
        passed: count,
        failed: count,
        flaky: count,
        quarantined: count,
      }),
    ),
  ),
  recentRuns: v.optional(v.array(v.looseObject(buildMark))),
  flags: v.optional(v.record(text, text)),
  warnings: v.optional(v.array(text)),
  durationMs: milliseconds,
  baseUrls: v.array(text),
  browsers: v.array(browser),
  shard: v.optional(shard),
  interrupted: mark,
  error: v.optional(text),
  tests: v.array(test),
});

/** The checked results.json of a report folder. */
export function readResults(folder: string): RunResult {
  const file = path.join(folder, REPORT_FILES.results);
  return checkResults(parseJson(file, readTextFile(file, file, LARGEST_BYTES)), file);
}

export function checkResults(data: unknown, file: string): RunResult {
  if (v.is(v.object({ version: v.number() }), data) && data.version > RESULTS_VERSION) {
    throw new SetupError(
      `${file} has format version ${data.version}, and this Selenaut reads version ${RESULTS_VERSION}. Update Selenaut.`,
    );
  }
  const result = v.safeParse(run, data, { abortEarly: true });
  if (result.success) return result.output;
  const [issue] = result.issues;
  throw new SetupError(`${file} is damaged at ${v.getDotPath(issue) ?? 'the top level'}: ${oneLine(issue.message)}`);
}

function parseJson(file: string, content: string): unknown {
  try {
    return JSON.parse(content);
  } catch (error) {
    throw new SetupError(`${file} is damaged: ${oneLine(messageOf(error))}`);
  }
}
