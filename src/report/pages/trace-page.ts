// One attempt, step by step. Pages are rebuilt from data in a frame that may run and load nothing.
import path from 'node:path';
import type { Query } from '../../injected/protocol.js';
import type { Snapshots } from '../../injected/snapshot/format.js';
import { redact } from '../../log/secrets.js';
import type { StackFrame } from '../../support/stack.js';
import { attachmentOf } from '../attachments.js';
import { FROM_REPORT_FOLDER, formatAttempt } from '../failure-text.js';
import type { Attachment, Attempt, Step } from '../model.js';
import { redactAttempt } from '../redact.js';
import { type Position, positionIn, sourceLines } from '../source-code.js';
import { duration, oneLine } from '../text.js';
import { errorLabel, failureMark } from '../timeline.js';
import { comparisons } from './comparison.js';
import { hrefOf, type Markup, markup, page } from './markup.js';
import { STAMP_SLOT } from './trace-stamp.js';
import { logTable, networkTable } from './trace-tables.js';

const LONGEST_SOURCE = 300_000;
const MOST_FILES = 30;

export type Moment = 'before' | 'after';
/** `page` is an index into the snapshots' documents. */
export type StepViews<Image = Uint8Array> = Partial<Record<Moment, { image?: Image; page?: number }>> & {
  /** Where the pointer acted, in the page before the step. */
  point?: { x: number; y: number };
};

/** A step's locator, or a page object's field. */
export interface KnownLocator {
  /** As a step's title spells it. */
  text: string;
  /** As in `CartPage.total`. */
  field?: string;
  frames: Query[];
  query: Query;
}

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
  /** For each step, the user's lines that led to it. */
  stacks: StackFrame[][];
  locators: KnownLocator[];
  /** The source of an object with the extensions' strategies. */
  strategies: string;
  pageAtFailure?: number;
  snapshots: Snapshots;
  requests: TracedRequest[];
  root: string;
  testIdAttribute?: string;
  /** An attachment's content. */
  read: (file: Attachment) => Uint8Array | string;
}

/** Images are indexes into `images`. */
export interface TraceData extends Pick<Trace, 'snapshots' | 'testIdAttribute' | 'locators'> {
  durationMs: number;
  images: string[];
  steps: (Omit<Step, 'match'> & StepViews<number> & { time: string; stack: Position[] })[];
  /** `step` is the last that had begun. */
  failure?: { image?: number; page?: number; step: number; stack: Position[] };
  /** It lies beside the trace. */
  video?: { href: string; startMs: number };
  /** The lines of the user's files. */
  sources: Record<string, string[]>;
}

export function tracePage(trace: Trace): string {
  const { title, requests, strategies } = trace;
  const attempt = redactAttempt(trace.attempt);
  const hasFailed = attempt.status !== 'passed';
  const panels: [name: string, content: Markup | false, count?: number][] = [
    ['Error', hasFailed && errorPanel(trace, attempt)],
    ['What changed', hasFailed && markup`<pre id="changes">No change is known.</pre>`],
    [
      'Source',
      markup`<div id="source"><div id="stack" role="group" aria-label="Stack"></div><pre tabindex="0"></pre></div>`,
    ],
    ['Step', markup`<div id="step"></div>`],
    ['Console', logTable(attempt.logs, requests.length > 0)],
    ['Requests', requests.length > 0 && networkTable(requests, attempt.durationMs), requests.length],
  ];
  const shown = panels.filter(([, content]) => content);
  const tabs = shown.map(
    ([name, , count], at) =>
      markup`<button role="tab" id="tab-${at}" aria-controls="panel-${at}">${name}${count && markup` <span class="muted">${count}</span>`}</button>`,
  );
  const body = markup`${STAMP_SLOT}<div class="viewer">
<header class="${hasFailed ? 'bad' : 'good'}"><h1>${oneLine(title)}</h1><p><span class="status">${hasFailed ? 'Failed' : 'Passed'} after ${duration(attempt.durationMs)}</span> <span id="run" class="muted"></span></p></header>
<main><div id="timeline"><button id="play" aria-pressed="false">Play</button><div><div id="filmstrip" role="group" aria-label="Filmstrip"></div>
<input type="range" id="time" aria-label="Time" min="0" max="${Math.ceil(attempt.durationMs)}"></div></div>
<div class="steps" role="listbox" aria-label="Steps" tabindex="0"${attempt.steps.length === 0 && ' hidden'}>${attempt.steps.map(stepItem)}</div>
${PAGE_PANEL}
<div id="details"><div role="tablist" aria-label="Details">${tabs}</div>
${shown.map(([, content], at) => markup`<div role="tabpanel" id="panel-${at}" aria-labelledby="tab-${at}" tabindex="0">${content}</div>`)}</div></main></div>`;
  const before = `var strategiesFor=(window,document)=>(${strategies})`;
  return page({
    title: `Trace: ${oneLine(title)}`,
    body,
    script: { name: 'trace-page', data: dataOf(trace, attempt), before },
  });
}

function errorPanel({ read }: Trace, attempt: Attempt): Markup {
  const source = attachmentOf(attempt.attachments, 'source');
  return markup`<pre>${formatAttempt({ ...attempt, attachments: [] }, FROM_REPORT_FOLDER)}</pre>
${comparisons(attempt.attachments, (file) => dataUrl(Buffer.from(read(file))))}
${source && markup`<details><summary>The page's source</summary><pre>${read(source).toString().slice(0, LONGEST_SOURCE)}</pre></details>`}`;
}

const PAGE_PANEL = markup`<section id="page" aria-label="Page"><div class="tools"><span id="moments" role="group" aria-label="Moment"></span>
<input type="search" id="locator" aria-label="Locator" placeholder="Type a locator, or point at the page" spellcheck="false">
<span id="found" role="status"></span><button id="enlarge" aria-pressed="false">Enlarge</button></div>
<p id="address" class="muted"></p><div id="screen" tabindex="0" role="group" aria-label="The page as it was"></div><p id="pointed" hidden></p></section>`;

function dataOf(trace: Trace, attempt: Attempt): TraceData {
  const { views, stacks, pageAtFailure, snapshots, locators, root, testIdAttribute, read } = trace;
  const images = new Map<Uint8Array, number>();
  const indexOf = (image?: Uint8Array) => image && (images.get(image) ?? images.set(image, images.size).size - 1);
  const viewOf = (view: StepViews[Moment]) => view && { image: indexOf(view.image), page: view.page };
  const positionsIn = (places: string[]) => places.flatMap((place) => positionIn(place) ?? []);
  const steps = attempt.steps.map((step, at) => ({
    ...step,
    match: undefined,
    time: `${duration(step.durationMs)}, from ${(step.startMs / 1000).toFixed(2)} s`,
    stack: positionsIn(stacks[at]?.map(({ place }) => place) ?? []),
    before: viewOf(views[at]?.before),
    after: viewOf(views[at]?.after),
    point: views[at]?.point,
  }));
  const [screenshot, video] = [
    attachmentOf(attempt.attachments, 'screenshot'),
    attachmentOf(attempt.attachments, 'video'),
  ];
  const failure = attempt.errors[0] && {
    image: indexOf(screenshot && Buffer.from(read(screenshot))),
    page: pageAtFailure,
    step: (attempt.scene?.steps ?? steps.length) - 1,
    stack: positionsIn(attempt.errors[0].stack.split('\n')),
  };
  const files = new Set([failure, ...steps].flatMap((each) => each?.stack.map(({ file }) => file) ?? []));
  const sources = [...files]
    .slice(0, MOST_FILES)
    .map((file) => [file, sourceLines(root, file, attempt.steps)?.map(redact)]);
  const { durationMs, videoStartMs } = attempt;
  return {
    durationMs,
    images: [...images.keys()].map(dataUrl),
    steps,
    failure,
    video:
      video && videoStartMs !== undefined
        ? { href: hrefOf(path.posix.basename(video.path)), startMs: videoStartMs }
        : undefined,
    sources: Object.fromEntries(sources) as TraceData['sources'],
    snapshots,
    locators,
    testIdAttribute,
  };
}

function stepItem(step: Step, at: number): Markup {
  const { title, depth, failed, caught, durationMs } = step;
  const error = errorLabel(step);
  return markup`<div role="option" id="step-${at}" aria-selected="false" class="${failed && (caught ? 'warn' : 'failed')}" style="--depth:${depth}"><span>${failureMark(step) ?? '✓'}</span><span>${oneLine(title)}${error && markup`<small>${error}</small>`}</span><span class="muted">${duration(durationMs)}</span></div>`;
}

function dataUrl(image: Uint8Array): string {
  return `data:image/png;base64,${Buffer.from(image).toString('base64')}`;
}
