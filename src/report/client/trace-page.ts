import './pictures.js';
import type { TraceData } from '../pages/trace-page.js';
import { make, pageData } from './dom.js';

const { images, steps } = pageData<TraceData>();
const list = document.querySelector<HTMLElement>('[role=listbox]');
const options = [...document.querySelectorAll('[role=option]')];
const panel = document.getElementById('step')!;
let chosen = 0;

function choose(at: number): void {
  const step = steps[at];
  if (!step || !list) return;
  options[chosen]!.ariaSelected = 'false';
  options[(chosen = at)]!.ariaSelected = 'true';
  list.setAttribute('aria-activedescendant', options[at]!.id);
  const [row, frame] = [options[at]!.getBoundingClientRect(), list.getBoundingClientRect()];
  list.scrollTop += Math.max(0, row.bottom - frame.bottom) + Math.min(0, row.top - frame.top);
  const facts = Object.entries({
    Outcome: step.failed ? 'failed' : 'passed',
    Time: step.time,
    Source: step.source,
    Locator: step.locator,
  }).flatMap(([name, value]) => (value ? [make('dt', {}, name), make('dd', {}, value)] : []));
  const pictures = Object.entries({ Before: step.before, After: step.after }).flatMap(([name, index]) => {
    if (index === undefined) return [];
    const image = make('img', { src: images[index], alt: `${name} the step` });
    return [make('figure', {}, make('figcaption', {}, name), make('button', { className: 'zoom' }, image))];
  });
  const hint = images.length > 0 ? '' : 'Each step gets pictures on a retry, or with --trace on.';
  panel.hidden = false;
  panel.lastElementChild!.replaceChildren(
    make('h3', {}, step.title),
    make('dl', { className: 'facts' }, ...facts),
    pictures.length > 0 ? make('div', { className: 'pictures' }, ...pictures) : make('p', { className: 'muted' }, hint),
  );
  for (const line of document.querySelectorAll<HTMLElement>('[data-at]')) {
    const offset = Number(line.dataset.at) - step.startMs;
    line.classList.toggle('during', offset >= 0 && offset <= step.durationMs);
  }
}

list?.addEventListener('click', ({ target }) => choose(options.indexOf((target as Element).closest('[role=option]')!)));
list?.addEventListener('keydown', (event) => {
  const to = { ArrowUp: chosen - 1, ArrowDown: chosen + 1, Home: 0, End: steps.length - 1 }[event.key];
  if (to === undefined) return;
  event.preventDefault();
  choose(to);
});
// The innermost step of the first failure.
choose(
  Math.max(
    0,
    steps.findIndex((step, at) => step.failed && !(steps[at + 1]?.failed && steps[at + 1]!.depth > step.depth)),
  ),
);
