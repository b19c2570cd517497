import './pictures.js';
import type { Cell, Matrix } from '../pages/matrix.js';
import { make, pageData } from './dom.js';

const ROWS_AT_A_TIME = 100;
const OUTCOMES: Record<string, string> = { p: 'passed', f: 'failed', k: 'flaky', q: 'quarantined', i: 'lost' };

const { columns, browsers, runs, rows } = pageData<Matrix>();
const section = document.getElementById('all')!;
const [search, filter] = [section.querySelector('input')!, section.querySelector('select')!];
const [body, more] = [section.querySelector('tbody')!, section.querySelector('button')!];
let matching = rows;

function cellOf(cell: Cell | null, column: number): HTMLElement {
  if (!cell) return make('td');
  const [status = '', ...others] = cell.labels;
  const label = make('span', { className: `status ${status}` }, [status, ...others].join(', '));
  const trace = cell.trace ? [' ', make('a', { href: cell.trace }, 'Trace')] : [];
  const name = make('span', { className: 'column-name' }, columns[column]!);
  return make('td', {}, name, label, ' ', make('span', { className: 'muted' }, cell.time), ...trace, recentRuns(cell));
}

/** A mark for each, which opens into a list. */
function recentRuns(cell: Cell): HTMLElement | string {
  if (!cell.runs) return '';
  const places = cell.runsIn?.split(' ').map(Number);
  const lines = [...cell.runs].map((letter, at) => {
    const run = places || cell.runs.length === 1 ? runs.at(places?.[at] ?? -1) : undefined;
    return run ? `${run}: ${OUTCOMES[letter]}` : OUTCOMES[letter]!;
  });
  const marks = [...cell.runs].map((className, at) => make('i', { className, title: lines[at] }));
  const ariaLabel = `Recent runs, oldest first: ${[...cell.runs].map((letter) => OUTCOMES[letter]).join(', ')}`;
  const list = make('ul', {}, ...lines.reverse().map((line) => make('li', {}, line)));
  const summary = make('summary', {}, make('span', { className: 'runs', role: 'img', ariaLabel }, ...marks));
  return make('details', { className: 'recent' }, summary, list);
}

function showMore(): void {
  for (const { title, place, links = [], cells } of matching.slice(
    body.rows.length,
    body.rows.length + ROWS_AT_A_TIME,
  )) {
    const anchors = links.flatMap((link) => [' ', make('a', { href: link.url, rel: 'noreferrer' }, link.title)]);
    const heading = make('th', { scope: 'row' }, title, ...anchors, make('small', { className: 'muted' }, place));
    body.append(make('tr', {}, heading, ...cells.map(cellOf)));
  }
  more.hidden = body.rows.length === matching.length;
  section.querySelector('[role=status]')!.textContent = `${matching.length} of ${rows.length} tests`;
}

function narrow(): void {
  const words = search.value.toLowerCase().split(/\s+/);
  matching = rows.filter(({ title, name, place, cells }) => {
    const text = `${title} ${name} ${place}`.toLowerCase();
    const rest = words.filter((word) => !text.includes(word));
    return cells.some(
      (cell, at) =>
        cell &&
        rest.every((word) => browsers[at]!.toLowerCase().includes(word)) &&
        (!filter.value || cell.labels.includes(filter.value)),
    );
  });
  body.replaceChildren();
  showMore();
}

section
  .querySelector('thead')!
  .append(make('tr', {}, ...['Test', ...columns].map((name) => make('th', { scope: 'col' }, name))));
section.addEventListener('input', narrow);
// After Back, the browser puts the search and the filter back without an input event.
addEventListener('pageshow', ({ persisted }) => persisted || setTimeout(narrow));
addEventListener('click', ({ target }) => {
  const chapter = (target as Element).closest<HTMLElement>('[data-seconds]');
  const video = chapter?.closest('.video')!.querySelector('video');
  if (!video) return;
  video.currentTime = Number(chapter!.dataset.seconds);
  video.play().catch(() => undefined);
});
more.addEventListener('click', showMore);
addEventListener('keydown', (event) => {
  if (event.key !== '/' || event.target === search) return;
  event.preventDefault();
  search.focus();
});
narrow();
