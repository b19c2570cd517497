// The tabs of a trace that follow the chosen step: its source, its facts, and what was logged and requested during it.
import type { TraceData } from '../pages/trace-page.js';
import type { Position } from '../source-code.js';
import { byId, make } from './dom.js';

type Step = TraceData['steps'][number];

export function showSource(stack: Position[], sources: TraceData['sources'], chosen = stack[0]): void {
  const button = (position: Position) => {
    const onclick = () => {
      showSource(stack, sources, position);
      byId('stack').querySelector<HTMLElement>('[aria-pressed=true]')!.focus();
    };
    return make('button', { ariaPressed: String(position === chosen), onclick }, `${position.file}:${position.line}`);
  };
  byId('stack').replaceChildren(...stack.map(button));
  const lines = (chosen && sources[chosen.file]) ?? [];
  const rows = lines.map((text, at) => make(at + 1 === chosen!.line ? 'mark' : 'div', {}, text));
  const pre = byId('source').querySelector('pre')!;
  pre.replaceChildren(...(rows.length > 0 ? rows : [' This step has no line in your code.']));
  pre.scrollTop = (pre.querySelector('mark')?.offsetTop ?? 0) - pre.clientHeight / 2;
}

/** `pictures` are indexes into `images`, by their captions. */
export function showFacts(step: Step, pictures: [string, number | undefined][], images: string[]): void {
  const facts = Object.entries({
    Outcome: step.caught ? 'failed, and the test caught the error' : step.failed ? 'failed' : 'passed',
    Error: step.error,
    Time: step.time,
    Source: step.source,
    Locator: step.locator,
  }).flatMap(([name, value]) => (value ? [make('dt', {}, name), make('dd', {}, value)] : []));
  const figures = pictures.flatMap(([name, index]) => {
    if (index === undefined) return [];
    const image = make('img', { src: images[index], alt: `The screen: ${name}` });
    return make('figure', {}, make('figcaption', {}, name), make('button', { className: 'zoom' }, image));
  });
  const text = make('div', {}, make('h2', {}, step.title), make('dl', { className: 'facts' }, ...facts));
  byId('step').replaceChildren(text, ...figures);
}

export function markRows({ startMs, durationMs }: Step): void {
  for (const panel of document.querySelectorAll('[role=tabpanel]')) {
    const rows = [...panel.querySelectorAll<HTMLElement>('[data-at]')];
    const past = rows.filter((row) => Number(row.dataset.at) <= startMs + durationMs);
    for (const row of rows) row.classList.remove('during');
    for (const row of past) row.classList.toggle('during', Number(row.dataset.at) >= startMs);
    if (rows.length > 0)
      panel.scrollTop += (past.at(-1)?.getBoundingClientRect().bottom ?? 0) - panel.getBoundingClientRect().bottom + 12;
  }
}
