import type { Engine } from '../../browser/context/engine.js';
import type { Target } from '../../browser/context/target.js';
import { outsidePhases } from '../../browser/steps/phase.js';
import { callEngine } from '../../browser/waiting/call-engine.js';
import { Wait } from '../../browser/waiting/wait.js';
import { type Frame, WindowClosedError } from '../../channel/channel.js';
import type { ElementFacts, Query } from '../../injected/protocol.js';
import type { Attempt } from '../../report/model.js';
import type { Trace } from '../../report/pages/trace-page.js';
import { ignore } from '../../support/errors.js';
import { realNow } from '../../support/real-time.js';
import { within } from '../../support/time.js';
import { copyPage, type DocumentCopy } from './copy-page.js';
import type { AttemptListener } from './listener.js';
import { withoutHiddenValues } from './page-source.js';
import type { AttemptRecorder } from './recorder.js';

// The page may be stuck, and the failure is worth more than its picture.
const EVIDENCE_MS = 3000;
const SCREENSHOT_MS = 10_000;
const LONGEST_SOURCE = 5_000_000;

/** What could be had of the page at a failure. */
export interface Evidence {
  url?: string;
  /** The HTTP status of its document. */
  status?: number;
  screenshot?: Buffer;
  source?: string;
  outline?: string;
  page?: DocumentCopy;
  /** Of the document in which the test looked last. */
  elements?: ElementFacts[];
}

/** Keeps the page as it was at an attempt's first failure. */
export class EvidenceKeeper implements AttemptListener {
  /** The address and status of the page, once `failed` has ended. */
  page: Pick<Evidence, 'url' | 'status'> = {};
  #hasTried = false;
  #copy?: DocumentCopy;
  #fields: Pick<Attempt, 'url' | 'scene'> = {};

  constructor(private readonly recorder: AttemptRecorder) {}

  async failed(): Promise<void> {
    if (this.#hasTried) return;
    this.#hasTried = true;
    const { recorder } = this;
    const { settings, hasOwnDriver } = recorder.host;
    const evidence = await outsidePhases(() => recorder.host.collectEvidence());
    if (!evidence) return;
    const { url, screenshot, source, outline, page, elements = [] } = evidence;
    const moment = { steps: recorder.steps.length, atMs: realNow() - recorder.began };
    this.#copy = page;
    this.page = { url, status: evidence.status };
    this.#fields = {
      url,
      scene: { ...moment, elements, usesBy: hasOwnDriver, testIdAttribute: settings.testIdAttribute },
    };
    if (screenshot) recorder.attachKind('screenshot', screenshot);
    if (source) recorder.attachKind('source', withoutHiddenValues(source));
    if (outline) recorder.attachKind('outline', outline);
  }

  finishing(attempt: Attempt): void {
    Object.assign(attempt, this.#fields);
  }

  traced(): Partial<Trace> {
    return { pageAtFailure: this.#copy && this.recorder.snapshots.add(this.#copy) };
  }
}

/** Of the window that the test used last. */
export async function collectEvidence(target: Target): Promise<Evidence | 'closed' | 'stuck'> {
  const { userContext, tab, frames, query } = target;
  const run = (expression: string) => tab.mainFrame.run(expression, userContext.engine.defaultWorld);
  const noteClosed = (error: unknown) => (error instanceof WindowClosedError ? null : undefined);
  const url = userContext.isOver
    ? null
    : await within(EVIDENCE_MS, run('location.href').catch(noteClosed), () => false as const);
  if (url === null) return 'closed';
  if (url === false) return 'stuck';
  if (url === undefined) return {};
  const source = await ifInTime(run('document.documentElement.outerHTML'));
  if (url === 'about:blank' && source === '<html><head></head><body></body></html>') return {};
  const status = Number(await ifInTime(run(`String(performance.getEntriesByType('navigation')[0]?.responseStatus)`)));
  const screenshot = await ifInTime(tab.screenshot({ of: 'viewport' }), SCREENSHOT_MS);
  const route = await ifInTime(new Wait(target, { timeout: 0 }).route());
  const content = await contentOf(userContext.engine, tab.mainFrame, [...frames, query], route?.at(-1)!.frame);
  return { url, status: status || undefined, screenshot, source: source?.slice(0, LONGEST_SOURCE), ...content };
}

/** The parts that the engine gives. `queries` lead to the target, which is in `inner`. */
export async function contentOf(engine: Engine, top: Frame, queries: Query[], inner = top): Promise<Evidence> {
  const ask = (frame: Frame, call: string) => ifInTime(callEngine(engine, frame, engine.defaultWorld, call));
  const outline = await ask(top, 'outline()');
  const page = await ifInTime(copyPage(engine, top, queries), SCREENSHOT_MS);
  const elements = await ask(inner, 'survey()');
  return { outline, page, elements: elements ? (JSON.parse(elements) as ElementFacts[]) : undefined };
}

function ifInTime<T>(work: Promise<T>, ms = EVIDENCE_MS): Promise<T | undefined> {
  return within(ms, work.catch(ignore), ignore);
}
