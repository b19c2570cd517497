// One attempt, step by step. Pages appear only as pictures and as text, so nothing of them can run.
import { FROM_REPORT_FOLDER, formatAttempt } from '../failure-text.js';
import type { Attachment, Attempt, LogLine, Step } from '../model.js';
import { redactAttempt } from '../redact.js';
import { duration, oneLine } from '../text.js';
import { comparisons } from './comparison.js';
import { type Markup, markup, page } from './markup.js';

const LONGEST_SOURCE = 300_000;

export interface Trace {
  title: string;
  attempt: Attempt;
  /** For each step. */
  pictures: { before?: Uint8Array; after?: Uint8Array }[];
  /** An attachment's content. Text must be redacted. */
  read: (file: Attachment) => Uint8Array | string;
}

export interface TraceData {
  images: string[];
  /** `before` and `after` are indexes into `images`. */
  steps: (Step & { time: string; before?: number; after?: number })[];
}

export function tracePage({ title, attempt: raw, pictures, read }: Trace): string {
  const attempt = redactAttempt(raw);
  const images = new Map<Uint8Array, number>();
  const indexOf = (image?: Uint8Array) => image && (images.get(image) ?? images.set(image, images.size).size - 1);
  const named = (name: string) => attempt.attachments.findLast((file) => file.name === name);
  const [screenshot, source] = [named('screenshot'), named('page source')];
  const atFailure = screenshot && Buffer.from(read(screenshot));
  const steps = attempt.steps.map((step, at) => ({
    ...step,
    time: `${duration(step.durationMs)}, from ${(step.startMs / 1000).toFixed(2)} s`,
    before: indexOf(pictures[at]?.before),
    after: indexOf(pictures[at]?.after),
  }));
  const hasFailed = attempt.status !== 'passed';
  const failure = markup`<section class="bad" aria-label="Failure"><h2>Failure</h2><div class="card">
<div class="evidence"><pre tabindex="0">${formatAttempt({ ...attempt, attachments: [] }, FROM_REPORT_FOLDER)}</pre>
${atFailure && markup`<button class="zoom"><img alt="The page at the failure" src="${dataUrl(atFailure)}"></button>`}</div>
${comparisons(attempt.attachments, (file) => dataUrl(Buffer.from(read(file))))}
${source && markup`<details><summary>The page's source</summary><pre tabindex="0">${read(source).toString().slice(0, LONGEST_SOURCE)}</pre></details>`}</div></section>`;
  const body = markup`<header class="verdict ${hasFailed ? 'bad' : 'good'}"><div class="column wide"><h1>${oneLine(title)}</h1>
<p>${hasFailed ? 'Failed' : 'Passed'} after ${duration(attempt.durationMs)}</p></div></header>
<main class="column wide">${hasFailed && failure}
<div class="trace"><section aria-label="Steps"><h2>Steps <span class="count">${steps.length}</span></h2>
${steps.length > 0 && markup`<div class="card steps" role="listbox" aria-label="Steps" tabindex="0">${steps.map(stepItem)}</div>`}</section>
<div><section id="step" aria-label="Step" hidden><h2>Step</h2><div class="card"></div></section>
<section aria-label="Console and network"><h2>Console and network</h2><div class="card">${logTable(attempt.logs)}</div></section></div></div></main>`;
  const data: TraceData = { images: [...images.keys()].map(dataUrl), steps };
  return page({ title: `Trace: ${oneLine(title)}`, body, script: { name: 'trace-page', data } });
}

function stepItem({ title, depth, failed, durationMs }: Step, at: number): Markup {
  return markup`<div role="option" id="step-${at}" aria-selected="false" class="${failed && 'failed'}" style="--depth:${depth}"><span>${failed ? '✗' : '✓'}</span><span>${oneLine(title)}</span><span class="muted">${duration(durationMs)}</span></div>`;
}

function logTable(logs: LogLine[]): Markup {
  if (logs.length === 0) return markup`<p class="muted">Nothing was logged.</p>`;
  const row = ({ atMs, level, source, text }: LogLine) =>
    markup`<tr data-at="${atMs}" class="level-${level}"><td>${(atMs / 1000).toFixed(2)} s</td><td>${source}</td><td>${text}</td></tr>`;
  return markup`<table class="log"><thead><tr><th>Time</th><th>Source</th><th>Message</th></tr></thead><tbody>${logs.map(row)}</tbody></table>`;
}

function dataUrl(image: Uint8Array): string {
  return `data:image/png;base64,${Buffer.from(image).toString('base64')}`;
}
