import './pictures.js';
import type { Cell, Matrix } from '../pages/matrix.js';
import { make, pageData } from './dom.js';

const ROWS_AT_A_TIME = 100;
const OUTCOMES: Record<string, string> = { p: 'passed', f: 'failed', k: 'flaky', q: 'quarantined', i: 'lost' };

const { columns, rows } = pageData<Matrix>();
const section = document.getElementById('all')!;
const [search, filter] = [section.querySelector('input')!, section.querySelector('select')!];
const [body, more] = [section.querySelector('tbody')!, section.querySelector('button')!];
let matching = rows;

function cellOf(cell: Cell | null): HTMLElement {
  if (!cell) return make('td');
  const [status = '', ...others] = cell.labels;
  const label = make('span', { className: `status ${status}` }, [status, ...others].join(', '));
  const runs = make(
    'span',
    { className: 'runs', role: 'img' },
    ...[...cell.runs].map((className) => make('i', { className })),
  );
  runs.title =
    runs.ariaLabel = `Recent runs, oldest first: ${[...cell.runs].map((letter) => OUTCOMES[letter]).join(', ')}`;
  const trace = cell.trace ? [' ', make('a', { href: cell.trace }, 'Trace')] : [];
  return make('td', {}, label, ' ', make('span', { className: 'muted' }, cell.time), ...trace, runs);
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
  matching = rows.filter(({ title, place, cells }) => {
    const text = `${title} ${place}`.toLowerCase();
    return (
      words.every((word) => text.includes(word)) &&
      (!filter.value || cells.some((cell) => cell?.labels.includes(filter.value)))
    );
  });
  body.replaceChildren();
  showMore();
}

section
  .querySelector('thead')!
  .append(make('tr', {}, ...['Test', ...columns].map((name) => make('th', { scope: 'col' }, name))));
section.addEventListener('input', narrow);
more.addEventListener('click', showMore);
addEventListener('keydown', (event) => {
  if (event.key !== '/' || event.target === search) return;
  event.preventDefault();
  search.focus();
});
narrow();
