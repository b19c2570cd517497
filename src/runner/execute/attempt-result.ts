import { mkdirSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { inspect } from 'node:util';
import type { OpenStep, StepStart } from '../../browser/steps/step.js';
import { formatItems, type LogEntry } from '../../log/logger.js';
import { redact } from '../../log/secrets.js';
import type { Attachment, Attempt, Failure, LogLine, Step } from '../../report/model.js';
import { type Trace, tracePage } from '../../report/pages/trace-page.js';
import { toError } from '../../support/errors.js';
import { safeFileName } from '../../support/file-name.js';
import { hintFor } from '../../support/hints.js';
import { formatFrames, userFrames } from '../../support/stack.js';

const MOST_STEPS = 5000;
const MOST_LOG_LINES = 1000;
const LONGEST_LOG_LINE = 10_000;
const CONTENT_TYPES: Record<string, string> = {
  '.png': 'image/png',
  '.jpg': 'image/jpeg',
  '.json': 'application/json',
  '.txt': 'text/plain',
  '.csv': 'text/csv',
  '.html': 'text/html',
  '.pdf': 'application/pdf',
};

/** Collects what the report says of one attempt. */
export class AttemptResult {
  readonly errors: Failure[] = [];
  url?: string;
  isWarm = false;
  #began = Date.now();
  readonly #steps: Step[] = [];
  readonly #logs: LogLine[] = [];
  readonly #files: (Attachment & { data: Uint8Array | string })[] = [];

  /** `folder` is relative to `out`. */
  constructor(private readonly places: { root: string; out: string; folder: string }) {}

  get stepCount(): number {
    return this.#steps.length;
  }

  /** Waiting for a browser is not the test's time. */
  restartClock(): void {
    if (this.#steps.length === 0) this.#began = Date.now();
  }

  beginStep({ title, depth, site, locator }: StepStart): OpenStep {
    const step: Step = { title, depth, locator, startMs: Date.now() - this.#began, durationMs: 0, failed: true };
    if (this.#steps.length < MOST_STEPS) {
      step.source = userFrames(site.stack, this.places.root)[0]?.place;
      this.#steps.push(step);
    }
    return {
      end: (finalTitle, failed) => {
        step.title = finalTitle;
        step.durationMs = Date.now() - this.#began - step.startMs;
        if (!failed) delete step.failed;
      },
    };
  }

  log({ level, source, items, time }: LogEntry): void {
    const atMs = time.getTime() - this.#began;
    if (this.#logs.length < MOST_LOG_LINES)
      this.#logs.push({ atMs, level, source, text: formatItems(items).slice(0, LONGEST_LOG_LINE) });
    else
      this.#logs[MOST_LOG_LINES] = {
        atMs,
        level: 'warn',
        source: 'selenaut',
        text: `Lines after the first ${MOST_LOG_LINES} were left out.`,
      };
  }

  attach(name: string, value: unknown, fileName = name): void {
    const isBytes = value instanceof Uint8Array;
    const data = isBytes || typeof value === 'string' ? value : asJson(value);
    const guessed = !isBytes
      ? typeof value === 'string'
        ? '.txt'
        : '.json'
      : value[0] === 0x89 && value[1] === 0x50
        ? '.png'
        : '.bin';
    const safe = safeFileName(redact(fileName));
    const extension = /\.[a-z][a-z\d]{0,4}$/i.exec(safe)?.[0];
    const stem = `${this.places.folder}/${extension ? safe.slice(0, -extension.length) : safe}`;
    let file = stem + (extension ?? guessed);
    for (let count = 2; this.#files.some((each) => each.path.toLowerCase() === file.toLowerCase()); count++)
      file = `${stem}-${count}${extension ?? guessed}`;
    const contentType =
      CONTENT_TYPES[(extension ?? guessed).toLowerCase()] ?? (isBytes ? 'application/octet-stream' : 'text/plain');
    this.#files.push({ name, contentType, path: file, data });
  }

  /** Files are written only now, when all of the test's secrets are known. */
  finish(status: Attempt['status'], trace?: Pick<Trace, 'title' | 'pictures'>): Attempt {
    const attempt: Attempt = {
      status,
      startedAt: new Date(this.#began).toISOString(),
      durationMs: Date.now() - this.#began,
      errors: this.errors,
      steps: this.#steps,
      logs: this.#logs,
      attachments: [],
      url: this.url,
      ...(this.isWarm && { warm: true }),
    };
    const contents = new Map<string, Uint8Array | string>();
    const write = () => {
      for (const { data, ...attachment } of this.#files.slice(contents.size)) {
        const file = path.join(this.places.out, attachment.path);
        contents.set(attachment.path, typeof data === 'string' ? redact(data) : data);
        mkdirSync(path.dirname(file), { recursive: true });
        writeFileSync(file, contents.get(attachment.path)!);
        attempt.attachments.push(attachment);
      }
    };
    write();
    // As bytes, since it is redacted already, and a short secret could turn up in its script or pictures.
    if (trace)
      this.attach(
        'trace',
        Buffer.from(tracePage({ ...trace, attempt, read: (file) => contents.get(file.path)! })),
        'trace.html',
      );
    write();
    this.#files.length = 0;
    return attempt;
  }
}

export function toFailure(thrown: unknown, root: string, prefix = ''): Failure {
  const error = toError(thrown) as Error & { showDiff?: boolean; expected?: unknown; actual?: unknown };
  const kind = ['Error', 'AssertionError', 'InfrastructureError'].includes(error.name) ? '' : `${error.name}: `;
  const causes =
    error instanceof AggregateError ? (error.errors as unknown[]) : error.cause === undefined ? [] : [error.cause];
  const message = [
    prefix + kind + error.message,
    ...[hintFor(error.message) ?? []].flat().map((hint) => `  ${hint}`),
    ...causes.map((cause) => `  caused by ${toError(cause).message}`),
  ].join('\n');
  // The message may quote a page's stack, which is not this error's.
  const stack = formatFrames(userFrames(error.stack?.replace(error.message, ''), root));
  const isComparison =
    error.showDiff !== false &&
    typeof error.expected === typeof error.actual &&
    ['string', 'object'].includes(typeof error.actual);
  const show = (value: unknown) =>
    typeof value === 'string' ? value : inspect(value, { depth: 8, compact: false, sorted: true });
  return {
    message,
    stack,
    ...(isComparison && { diff: { expected: show(error.expected), actual: show(error.actual) } }),
  };
}

function asJson(value: unknown): string {
  try {
    return JSON.stringify(value, null, 2) ?? String(value);
  } catch {
    return inspect(value);
  }
}
