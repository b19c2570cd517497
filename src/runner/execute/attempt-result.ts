import { mkdirSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { inspect } from 'node:util';
import type { OpenStep, StepStart } from '../../browser/steps/step.js';
import type { Settings } from '../../config/settings.js';
import { formatItems, type LogEntry } from '../../log/logger.js';
import { redact } from '../../log/secrets.js';
import type { Attachment, Attempt, Failure, LogLine, Scene, Step } from '../../report/model.js';
import { tracePage } from '../../report/pages/trace-page.js';
import { safeFileName } from '../../support/file-name.js';
import { realNow } from '../../support/real-time.js';
import { userFrames } from '../../support/stack.js';
import type { Evidence } from './evidence.js';
import { Pictures } from './pictures.js';
import { Requests } from './requests.js';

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
  readonly pictures = new Pictures();
  readonly requests = new Requests();
  isWarm = false;
  #evidence?: Evidence;
  #scene?: Scene;
  #began = realNow();
  readonly #steps: Step[] = [];
  readonly #logs: LogLine[] = [];
  readonly #files: (Attachment & { data: Uint8Array | string })[] = [];

  /** `folder` is relative to `out`. */
  constructor(
    private readonly places: { root: string; out: string; folder: string },
    private readonly settings: Pick<Settings, 'testIdAttribute' | 'debug'>,
  ) {}

  get steps(): readonly Step[] {
    return this.#steps;
  }

  get stepCount(): number {
    return this.#steps.length;
  }

  /** Where the latest step is written, if it has failed or is still running. */
  get failingSource(): string | undefined {
    const step = this.#steps.at(-1);
    return step?.failed && step.source;
  }

  /** Waiting for a browser is not the test's time. */
  restartClock(): void {
    if (this.#steps.length === 0) this.#began = realNow();
  }

  beginStep({ title, depth, site, locator }: StepStart): OpenStep {
    const step: Step = { title, depth, locator, startMs: realNow() - this.#began, durationMs: 0, failed: true };
    if (this.#steps.length < MOST_STEPS) {
      step.source = userFrames(site.stack, this.places.root)[0]?.place;
      this.#steps.push(step);
    }
    return {
      matched: (match) => (step.match = match),
      end: (finalTitle, failed) => {
        step.title = finalTitle;
        step.durationMs = realNow() - this.#began - step.startMs;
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

  /** The first failure's is the one that the trace shows. `usesBy`: see `Scene`. */
  keepEvidence(evidence: Evidence, usesBy = false): void {
    const { screenshot, source, outline, elements = [] } = evidence;
    this.#evidence ??= evidence;
    const { testIdAttribute } = this.settings;
    this.#scene ??= { steps: this.stepCount, atMs: realNow() - this.#began, elements, usesBy, testIdAttribute };
    if (screenshot) this.attach('screenshot', screenshot, 'failure.png');
    // As text, so that opening it from the report runs none of the page's scripts.
    if (source) this.attach('page source', source, 'failure-source.txt');
    if (outline) this.attach('outline', outline, 'failure-outline.txt');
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

  /** Files are written only now, when all of the test's secrets are known. With a title, a trace is among them. */
  finish(status: Attempt['status'], traceTitle?: string): Attempt {
    const requests = this.requests.calls(this.#began, this.settings.debug.stress !== undefined);
    const attempt: Attempt = {
      status,
      startedAt: new Date(this.#began).toISOString(),
      durationMs: realNow() - this.#began,
      errors: this.errors,
      steps: this.#steps,
      logs: this.#logs,
      attachments: [],
      url: this.#evidence?.url,
      ...(this.isWarm && { warm: true }),
      ...(requests.length > 0 && { requests }),
      scene: this.#scene,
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
    if (traceTitle !== undefined)
      this.attach('trace', Buffer.from(this.#trace(traceTitle, attempt, contents)), 'trace.html');
    write();
    this.#files.length = 0;
    return attempt;
  }

  #trace(title: string, attempt: Attempt, contents: Map<string, Uint8Array | string>): string {
    const { steps, snapshots } = this.pictures;
    const page = this.#evidence?.page;
    return tracePage({
      title,
      attempt,
      views: steps,
      pageAtFailure: page && snapshots.add(page),
      snapshots: snapshots.redacted(),
      requests: this.requests.traced(this.#began),
      root: this.places.root,
      testIdAttribute: this.settings.testIdAttribute,
      read: (file) => contents.get(file.path)!,
    });
  }
}

function asJson(value: unknown): string {
  try {
    return JSON.stringify(value, null, 2) ?? String(value);
  } catch {
    return inspect(value);
  }
}
