// One attempt, step by step. Pages are rebuilt from data in a frame that may run and load nothing.
import type { Snapshots } from '../../injected/snapshot/format.js';
import { redact } from '../../log/secrets.js';
import { attachmentOf } from '../attachments.js';
import { FROM_REPORT_FOLDER, formatAttempt } from '../failure-text.js';
import type { Attachment, Attempt, Step } from '../model.js';
import { redactAttempt } from '../redact.js';
import { type Position, positionIn, sourceLines } from '../source-code.js';
import { duration, oneLine } from '../text.js';
import { comparisons } from './comparison.js';
import { type Markup, markup, page } from './markup.js';
import { logTable, networkTable } from './trace-tables.js';

const LONGEST_SOURCE = 300_000;
const MOST_FILES = 30;

export type Moment = 'before' | 'after';
/** `page` is an index into the snapshots' documents. */
export type StepViews<Image = Uint8Array> = Partial<Record<Moment, { image?: Image; page?: number }>>;

export interface TracedRequest {
  method: string;
  url: string;
  startMs: number;
  durationMs: number;
  /** A status, or why there is none. */
  outcome: number | string;
  body?: string;
}

/** All but `attempt` is redacted already. */
export interface Trace {
  title: string;
  attempt: Attempt;
  /** For each step. */
  views: StepViews[];
  pageAtFailure?: number;
  snapshots: Snapshots;
  requests: TracedRequest[];
  root: string;
  testIdAttribute?: string;
  /** An attachment's content. */
  read: (file: Attachment) => Uint8Array | string;
}

/** Images are indexes into `images`. */
export interface TraceData extends Pick<Trace, 'snapshots' | 'testIdAttribute'> {
  images: string[];
  steps: (Omit<Step, 'match'> & StepViews<number> & { time: string; position?: Position })[];
  /** `step` is the last that had begun. */
  failure?: { image?: number; page?: number; step: number; position?: Position };
  /** The lines of the user's files. */
  sources: Record<string, string[]>;
}

export function tracePage(trace: Trace): string {
  const { title, requests, read } = trace;
  const attempt = redactAttempt(trace.attempt);
  const data = dataOf(trace, attempt);
  const source = attachmentOf(attempt.attachments, 'source');
  const hasFailed = attempt.status !== 'passed';
  // The source has a panel of its own.
  const errors = attempt.errors.map((error, at) => (at === 0 ? { ...error, code: undefined } : error));
  const failure = markup`<section class="bad failure" aria-label="Failure"><div class="card">
<pre tabindex="0">${formatAttempt({ ...attempt, errors, attachments: [] }, FROM_REPORT_FOLDER)}</pre>
${comparisons(attempt.attachments, (file) => dataUrl(Buffer.from(read(file))))}
${source && markup`<details><summary>The page's source</summary><pre tabindex="0">${read(source).toString().slice(0, LONGEST_SOURCE)}</pre></details>`}</div></section>`;
  const body = markup`<header class="verdict slim ${hasFailed ? 'bad' : 'good'}"><div class="column wide"><h1>${oneLine(title)}</h1>
<p>${hasFailed ? 'Failed' : 'Passed'} after ${duration(attempt.durationMs)}</p></div></header>
<main class="column wide">${hasFailed && failure}
<div id="filmstrip" role="group" aria-label="Filmstrip" hidden></div>
<div class="trace"><div><section aria-label="Steps"><h2>Steps <span class="count">${attempt.steps.length}</span></h2>
${attempt.steps.length > 0 && markup`<div class="card steps" role="listbox" aria-label="Steps" tabindex="0">${attempt.steps.map(stepItem)}</div>`}</section>
<section id="source" aria-label="Source" hidden><h2>Source <span class="muted"></span></h2><pre class="card" tabindex="0"></pre></section>
<section id="step" aria-label="Step" hidden><h2>Step</h2><div class="card"></div></section></div>
<div>${PAGE_PANEL}
${requests.length > 0 && markup`<section aria-label="Network"><h2>Network <span class="count">${requests.length}</span></h2><div class="card rows" tabindex="0">${networkTable(requests, attempt.durationMs)}</div></section>`}
<section aria-label="Console"><h2>Console</h2><div class="card rows" tabindex="0">${logTable(attempt.logs, requests.length > 0)}</div></section></div></div></main>`;
  return page({ title: `Trace: ${oneLine(title)}`, body, script: { name: 'trace-page', data } });
}

const PAGE_PANEL = markup`<section id="page" aria-label="Page" hidden><h2>Page <span class="muted" id="address"></span></h2><div class="card">
<div class="tools"><span id="moments" role="group" aria-label="Moment"></span>
<input type="search" id="locator" aria-label="Locator" placeholder="Type a locator, or point at the page and click" spellcheck="false">
<span id="found" role="status"></span></div><div id="screen"></div><p id="pointed" class="muted"></p></div></section>`;

function dataOf({ views, pageAtFailure, snapshots, root, testIdAttribute, read }: Trace, attempt: Attempt): TraceData {
  const images = new Map<Uint8Array, number>();
  const indexOf = (image?: Uint8Array) => image && (images.get(image) ?? images.set(image, images.size).size - 1);
  const viewOf = (view: StepViews[Moment]) => view && { image: indexOf(view.image), page: view.page };
  const steps = attempt.steps.map((step, at) => ({
    ...step,
    match: undefined,
    time: `${duration(step.durationMs)}, from ${(step.startMs / 1000).toFixed(2)} s`,
    position: positionIn(step.source),
    before: viewOf(views[at]?.before),
    after: viewOf(views[at]?.after),
  }));
  const screenshot = attachmentOf(attempt.attachments, 'screenshot');
  const failure = attempt.errors[0] && {
    image: indexOf(screenshot && Buffer.from(read(screenshot))),
    page: pageAtFailure,
    step: (attempt.scene?.steps ?? steps.length) - 1,
    position: positionIn(attempt.errors[0].stack),
  };
  const files = new Set([failure, ...steps].flatMap((each) => each?.position?.file ?? []));
  const sources = [...files]
    .slice(0, MOST_FILES)
    .map((file) => [file, sourceLines(root, file, attempt.steps)?.map(redact)]);
  return {
    images: [...images.keys()].map(dataUrl),
    steps,
    failure,
    sources: Object.fromEntries(sources) as TraceData['sources'],
    snapshots,
    testIdAttribute,
  };
}

function stepItem({ title, depth, failed, durationMs }: Step, at: number): Markup {
  return markup`<div role="option" id="step-${at}" aria-selected="false" class="${failed && 'failed'}" style="--depth:${depth}"><span>${failed ? '✗' : '✓'}</span><span>${oneLine(title)}</span><span class="muted">${duration(durationMs)}</span></div>`;
}

function dataUrl(image: Uint8Array): string {
  return `data:image/png;base64,${Buffer.from(image).toString('base64')}`;
}
