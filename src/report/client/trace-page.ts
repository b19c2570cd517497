import './pictures.js';
import type { Moment, TraceData } from '../pages/trace-page.js';
import type { Position } from '../source-code.js';
import { make, pageData } from './dom.js';
import { PagePanel } from './page-panel.js';

type When = Moment | 'failure';

const MOMENTS: Record<When, string> = { before: 'Before', after: 'After', failure: 'At the failure' };

const data = pageData<TraceData>();
const { images, steps, failure, sources } = data;
const byId = (id: string) => document.getElementById(id)!;
const list = document.querySelector<HTMLElement>('[role=listbox]');
const options = [...document.querySelectorAll('[role=option]')];
const pagePanel = new PagePanel(data);
let chosen = 0;

function choose(at: number, wanted?: When): void {
  if (steps[at] && list) showStep(at, list);
  else if (wanted !== 'failure') return;
  const pages = { before: steps[at]?.before?.page, after: steps[at]?.after?.page, failure: failure?.page };
  const available = (Object.keys(pages) as When[]).filter((each) => pages[each] !== undefined);
  // An action's target is there before it, and what a check has waited for is there after it.
  const usual = steps[at]?.locator && !steps[at].title.startsWith('expect') ? 'before' : 'after';
  const when = [wanted, usual].find((each) => available.includes(each as When)) as When | undefined;
  const shown = when ?? available[0];
  const button = (each: When) =>
    make('button', { ariaPressed: String(each === shown), onclick: () => choose(at, each) }, MOMENTS[each]);
  const hadFocus = byId('moments').contains(document.activeElement);
  byId('moments').replaceChildren(...available.map(button));
  if (hadFocus) byId('moments').querySelector<HTMLElement>('[aria-pressed=true]')?.focus();
  pagePanel.show(shown && pages[shown]);
  showSource((wanted === 'failure' && failure?.position) || steps[at]?.position);
  markFilmstrip(at, wanted);
}

function showStep(at: number, list: HTMLElement): void {
  const step = steps[at]!;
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
  const atFailure = at === failure?.step && !step.after ? failure : undefined;
  const pictures = Object.entries({ before: step.before, after: step.after, failure: atFailure }).flatMap(
    ([when, view]) => {
      if (view?.image === undefined) return [];
      const name = MOMENTS[when as When];
      const image = make('img', { src: images[view.image], alt: when === 'failure' ? name : `${name} the step` });
      return [make('figure', {}, make('figcaption', {}, name), make('button', { className: 'zoom' }, image))];
    },
  );
  const hint = steps.some(({ after }) => after) ? '' : 'Each step gets its page on a retry, or with --trace on.';
  byId('step').hidden = false;
  byId('step').lastElementChild!.replaceChildren(
    make('h3', {}, step.title),
    make('dl', { className: 'facts' }, ...facts),
    make('div', { className: 'pictures' }, ...pictures),
    make('p', { className: 'muted' }, hint),
  );
  for (const line of document.querySelectorAll<HTMLElement>('[data-at]')) {
    const offset = Number(line.dataset.at) - step.startMs;
    line.classList.toggle('during', offset >= 0 && offset <= step.durationMs);
  }
  for (const box of document.querySelectorAll('.rows')) {
    const past = [...box.querySelectorAll<HTMLElement>('[data-at]')].filter(
      (line) => Number(line.dataset.at) <= step.startMs + step.durationMs,
    );
    box.scrollTop += (past.at(-1)?.getBoundingClientRect().bottom ?? 0) - box.getBoundingClientRect().bottom + 12;
  }
}

function showSource(position: Position | undefined): void {
  const lines = position && sources[position.file];
  byId('source').hidden = !lines;
  if (!lines) return;
  byId('source').querySelector('span')!.textContent = `${position.file}:${position.line}`;
  const rows = lines.map((text, at) => make(at + 1 === position.line ? 'mark' : 'div', {}, text));
  const pre = byId('source').querySelector('pre')!;
  pre.replaceChildren(...rows);
  pre.scrollTop = (rows[position.line - 1]?.offsetTop ?? 0) - pre.clientHeight / 2;
}

/** A frame for each step that changed the picture. */
const frames = [
  ...steps
    .flatMap(({ after, title, startMs, durationMs }, step) => {
      const caption = `${((startMs + durationMs) / 1000).toFixed(2)} s`;
      return after?.image === undefined
        ? []
        : { image: after.image, step, when: 'after' as When, alt: `After ${title}`, caption };
    })
    .filter(({ image }, at, all) => image !== all[at - 1]?.image),
  ...(failure?.image === undefined
    ? []
    : [
        {
          image: failure.image,
          step: failure.step,
          when: 'failure' as When,
          alt: 'The page at the failure',
          caption: 'Failure',
        },
      ]),
];

function markFilmstrip(at: number, wanted: When | undefined): void {
  const current = frames.findLastIndex(({ step, when }) => (when === 'failure' ? wanted === when : step <= at));
  [...byId('filmstrip').children].forEach((each, index) => (each.ariaPressed = String(index === current)));
}

// One picture is no film, and the step shows it.
byId('filmstrip').hidden = frames.length < 2;
byId('filmstrip').append(
  ...frames.map(({ image, step, when, alt, caption }) =>
    make('button', { onclick: () => choose(step, when) }, make('img', { src: images[image], alt }), caption),
  ),
);
list?.addEventListener('click', ({ target }) => choose(options.indexOf((target as Element).closest('[role=option]')!)));
list?.addEventListener('keydown', (event) => {
  const to = { ArrowUp: chosen - 1, ArrowDown: chosen + 1, Home: 0, End: steps.length - 1 }[event.key];
  if (to === undefined) return;
  event.preventDefault();
  choose(to);
});
if (failure) choose(failure.step, 'failure');
else choose(0);
