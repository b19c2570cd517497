import type { RunningTest, UserContext } from '../../browser/context/user-context.js';
import type { OpenStep, StepStart } from '../../browser/steps/step.js';
import type { Tab } from '../../channel/channel.js';
import type { Exchange } from '../../channel/exchanges.js';
import { createLog, formatItems, type LogEntry } from '../../log/logger.js';
import { ATTACHMENT_KINDS, type AttachmentKind } from '../../report/attachments.js';
import type { Attachment, Attempt, Failure, LogLine, Step } from '../../report/model.js';
import { type Trace, tracePage } from '../../report/pages/trace-page.js';
import { redactRow } from '../../report/redact.js';
import { messageOf } from '../../support/errors.js';
import { realNow } from '../../support/real-time.js';
import { userFrames } from '../../support/stack.js';
import { Assertions } from './assertions.js';
import { EvidenceKeeper } from './evidence.js';
import { FailedRequests } from './failed-requests.js';
import { AttachedFiles } from './files.js';
import { KeyHint } from './key-hint.js';
import type { AttemptHost, AttemptListener } from './listener.js';
import { PageErrors } from './page-errors.js';
import { Pictures } from './pictures.js';
import { Requests } from './requests.js';
import { SnapshotStore } from './snapshot-store.js';
import { StepErrors } from './step-errors.js';
import { StepOrigins } from './step-origins.js';
import { Video } from './video.js';

const MOST_STEPS = 5000;
const MOST_LOG_LINES = 1000;
const LONGEST_LOG_LINE = 10_000;

/** Records one attempt, whoever runs it. It keeps the steps, log, errors and files, and its listeners add the rest. */
export class AttemptRecorder {
  readonly errors: Failure[] = [];
  readonly steps: Step[] = [];
  readonly snapshots = new SnapshotStore();
  readonly assertions = new Assertions(this);
  #began = realNow();
  readonly #logs: LogLine[] = [];
  readonly #files: AttachedFiles;
  readonly #listeners: AttemptListener[];
  readonly #stepErrors = new StepErrors();
  readonly #video = new Video(this);

  /** `more` come after the listeners that every attempt has. */
  constructor(
    readonly host: AttemptHost,
    more: (AttemptListener | undefined)[] = [],
  ) {
    this.#files = new AttachedFiles(host.out, () => host.folder());
    const evidence = new EvidenceKeeper(this);
    const always = [
      new Requests(this),
      new Pictures(this),
      this.#video,
      new StepOrigins(this),
      new PageErrors(this),
      evidence,
      new FailedRequests(this, evidence),
      new KeyHint(this),
      this.assertions,
    ];
    this.#listeners = [...always, ...more.filter((listener) => listener !== undefined)];
  }

  /** As `realNow()`. */
  get began(): number {
    return this.#began;
  }

  /** As the setting `trace` says. */
  get isTraced(): boolean {
    const { trace } = this.host.settings;
    return trace === 'on' || (trace === 'retry' && this.host.isRetry());
  }

  get takesPictures(): boolean {
    return this.isTraced || this.#video.needsPictures;
  }

  /** Where the latest step is written, if it has failed or is still running. */
  get failingSource(): string | undefined {
    const step = this.steps.at(-1);
    return step?.failed && step.source;
  }

  /** Waiting for a browser is not the test's time. */
  restartClock(): void {
    if (this.steps.length === 0) this.#began = realNow();
  }

  async beforeUse(userContext: UserContext, tab: () => Promise<Tab>): Promise<void> {
    for (const listener of this.#listeners) await listener.beforeUse?.(userContext, tab);
  }

  async afterUse(outlook: { mayFail: boolean }): Promise<void> {
    for (const listener of this.#listeners) await listener.afterUse?.(outlook);
  }

  beginStep(start: StepStart): OpenStep {
    const { title, depth, site, locator } = start;
    const step: Step = { title, depth, locator, startMs: realNow() - this.#began, durationMs: 0, failed: true };
    const index = this.steps.length < MOST_STEPS ? this.steps.push(step) - 1 : undefined;
    if (index !== undefined) step.source = userFrames(site.stack, this.host.settings.root)[0]?.place;
    const isHeard = index !== undefined && this.host.sendsSteps;
    if (isHeard) this.host.emit({ type: 'stepBegun', index, step: { ...step, failed: undefined } });
    let open: OpenStep = {
      matched: (match) => (step.match = match),
      end: (finalTitle, failed) => {
        step.title = finalTitle;
        step.durationMs = realNow() - this.#began - step.startMs;
        if (!failed) delete step.failed;
        if (isHeard) this.host.emit({ type: 'stepEnded', index, step: { ...step } });
      },
    };
    for (const listener of this.#listeners) open = listener.stepBegun?.(start, open, index) ?? open;
    return { ...open, threw: (error, options) => this.#stepErrors.note(step, error, options) };
  }

  requested(exchange: Exchange): void {
    for (const listener of this.#listeners) listener.requested?.(exchange);
  }

  pictured(image: Buffer): void {
    for (const listener of this.#listeners) listener.pictured?.(image);
  }

  addLogEntry({ level, source, items, time }: LogEntry): void {
    const atMs = time.getTime() - this.#began;
    if (this.#logs.length >= MOST_LOG_LINES) {
      const text = `Lines after the first ${MOST_LOG_LINES} were left out.`;
      this.#logs[MOST_LOG_LINES] = { atMs, level: 'warn', source: 'selenaut', text };
      return;
    }
    const line = { atMs, level, source, text: formatItems(items).slice(0, LONGEST_LOG_LINE) };
    this.#logs.push(line);
    if (this.host.sendsSteps) this.host.emit({ type: 'output', line });
  }

  readonly log: RunningTest['log'] = (level, source, text) => {
    createLog(source, (entry) => this.addLogEntry(entry), 0)[level](text);
  };

  /** It fails nothing, but stands in the attempt's log and among the run's warnings. */
  warn(text: string, site?: Error): void {
    const [frame] = userFrames(site?.stack, this.host.settings.root);
    const placed = frame ? `${frame.place}: ${text}` : text;
    this.log('warn', 'selenaut', placed);
    this.host.emit({ type: 'warning', text: placed });
  }

  attach(name: string, value: unknown, fileName = name): void {
    this.#files.add(name, value, fileName);
  }

  attachKind(kind: AttachmentKind, content: Uint8Array | string): void {
    this.attach(ATTACHMENT_KINDS[kind].name, content, ATTACHMENT_KINDS[kind].fileName);
  }

  /** Gives the first error that a listener finds in what has happened in this context. */
  async check(userContext: UserContext): Promise<Error | undefined> {
    let found: Error | undefined;
    for (const listener of this.#listeners) {
      const error = await listener.check?.(userContext);
      found ??= error;
    }
    return found;
  }

  /** Never rejects, so that it cannot hide the failure. */
  async failed(): Promise<void> {
    for (const listener of this.#listeners)
      await listener.failed?.().catch((error) => this.warn(`Evidence could not be collected: ${messageOf(error)}`));
  }

  /** Writes the files. Never throws for one that cannot be written. */
  finish(status: Attempt['status'], { suiteTitle, title }: { suiteTitle: string; title: string }): Attempt {
    this.#stepErrors.markCaught(this.steps, this.errors);
    const attempt: Attempt = {
      status,
      startedAt: new Date(this.#began).toISOString(),
      durationMs: realNow() - this.#began,
      errors: this.errors,
      steps: this.steps,
      logs: this.#logs,
      attachments: [],
    };
    for (const listener of this.#listeners) listener.finishing?.(attempt);
    const write = () => attempt.attachments.push(...this.#files.write((...lost) => this.#noteUnwritten(...lost)));
    write();
    if (status !== 'passed' || this.isTraced || this.#video.isKept(status))
      this.#attachTrace(redactRow(`${suiteTitle} › ${title}`), attempt);
    write();
    this.#files.forget();
    return attempt;
  }

  #attachTrace(title: string, attempt: Attempt): void {
    const { root, testIdAttribute } = this.host.settings;
    try {
      const parts: Partial<Trace> = {};
      for (const listener of this.#listeners) Object.assign(parts, listener.traced?.());
      const [snapshots, read] = [this.snapshots.redacted(), (file: Attachment) => this.#files.read(file)];
      const page = tracePage({
        views: [],
        stacks: [],
        locators: [],
        strategies: '{}',
        requests: [],
        ...parts,
        title,
        attempt,
        snapshots,
        root,
        testIdAttribute,
        read,
      });
      // As bytes, since it is redacted already, and a short secret could turn up in its script or pictures.
      this.attachKind('trace', Buffer.from(page));
    } catch (error) {
      this.warn(`A trace could not be made: ${messageOf(error)}`);
    }
  }

  /** A full disk gives one warning for the run, not one for each file. */
  #noteUnwritten({ path }: Attachment, error: unknown): void {
    this.log('warn', 'selenaut', `${path} could not be written: ${messageOf(error)}`);
    const cause = messageOf(error).split(',')[0]!;
    this.host.emit({
      type: 'warning',
      text: `Some attachments could not be written (${cause}). Each test's log names its own.`,
    });
  }
}
