import { byId } from '../../report/client/dom.js';
import { setUpTabs } from '../../report/client/tabs.js';
import type { ListedTest } from '../../runner/schedule/listed-test.js';
import type { StopMode, Update } from '../state.js';
import { choices, connect, send, state, store } from './connection.js';
import { enable, onPress, setText } from './controls.js';
import { DetailPanel } from './detail-panel.js';
import { filtered, setUpFilters, showFilters } from './filters.js';
import { PagesView } from './pages-view.js';
import { fileRows, findRow, type Row } from './rows.js';
import { countsOf, statusOf } from './statuses.js';
import { Tree } from './tree.js';

const GONE = 'selenaut ui has ended, or cannot be reached.';
const ACTIVITIES = { listing: 'Loading the specs…', idle: '', running: '', repairing: 'Repairing…' };

let [files, shown]: [Row[], ListedTest[]] = [[], []];
let isConnected = true;
let hasState = false;
/** What the next frame has to draw. */
let pending: 'detail' | 'all' | undefined;

const run = (tests: ListedTest[]) => {
  if (state.activity === 'idle') send({ type: 'run', ids: tests.map(({ id }) => id) });
};
const failed = () => shown.filter((test) => statusOf(test) === 'failed');
const stopMode = byId<HTMLSelectElement>('stop-mode');
const tree = new Tree(
  () => draw('all'),
  ({ tests }) => run(tests),
);
const detail = new DetailPanel();
const pages = new PagesView((id) => {
  byId('tests-tab').click();
  tree.choose(id);
  byId('tree').focus();
});

function drawAll(): void {
  const { tests, brokenFiles } = filtered();
  const isFirstList = files.length === 0;
  [files, shown] = [fileRows(tests, brokenFiles), tests];
  showFilters();
  tree.show(files);
  if (isFirstList) tree.revealChosen();
  pages.show();
  const isNarrowed = tests.length < state.tests.length;
  setText(
    byId('shown'),
    `${isNarrowed ? `${tests.length} of ` : ''}${state.tests.length} ${state.tests.length === 1 ? 'test' : 'tests'}`,
  );
  setText(byId('run-all'), isNarrowed ? 'Run shown' : 'Run all');
  enable('run-all', state.activity === 'idle' && tests.length > 0);
  enable('run-failed', state.activity === 'idle' && failed().length > 0);
  enable('stop', state.activity === 'running' || state.activity === 'repairing');
  // A run keeps the mode that it began with.
  stopMode.disabled = state.activity === 'running';
  const counts = countsOf(state.latestRun.flatMap((id) => state.progress[id]?.status ?? []));
  setText(byId('summary'), ACTIVITIES[state.activity] || counts);
  const notices = [isConnected ? '' : GONE, state.problem, ...state.notices].filter(Boolean);
  byId('notices').hidden = notices.length === 0;
  setText(byId('notices'), notices.join('\n'));
}

function draw(what: 'detail' | 'all'): void {
  if (what === 'all') drawAll();
  const key = choices.get('chosen');
  // A test that a filter has just left out, as by passing, stays in view.
  detail.show(
    findRow(files, key) ??
      findRow(
        fileRows(
          state.tests.filter(({ id }) => id === key),
          [],
        ),
        key,
      ),
  );
}

function drawSoon(what: 'detail' | 'all'): void {
  if (!pending)
    requestAnimationFrame(() => {
      const wanted = pending!;
      pending = undefined;
      draw(wanted);
    });
  if (pending !== 'all') pending = what;
}

function checkPagesOnce(): void {
  if (hasState && choices.get('view') === 'pages' && !state.pages.fields) send({ type: 'check' });
}

store.listeners.add((update: Update) => {
  const changesTree =
    update.type === 'set' || update.type === 'reset' || (update.type === 'change' && 'status' in update.progress);
  drawSoon(changesTree ? 'all' : 'detail');
  if (update.type === 'set' && update.values.stopMode) stopMode.value = update.values.stopMode;
  if (hasState) return;
  hasState = true;
  checkPagesOnce();
});
onPress('run-all', () => run(shown));
onPress('run-failed', () => run(failed()));
onPress('stop', () => send({ type: 'stop' }));
stopMode.addEventListener('change', () => send({ type: 'stopMode', mode: stopMode.value as StopMode }));
addEventListener('keydown', (event) => {
  if (event.key !== '/' || (event.target as Element).matches('input')) return;
  event.preventDefault();
  byId('search').focus();
});
setUpFilters(() => draw('all'));
const view = choices.get('view');
setUpTabs(document.querySelector('[role=tablist]')!, ({ id }) => {
  choices.set('view', id === 'pages-tab' ? 'pages' : '');
  checkPagesOnce();
});
if (view === 'pages') byId('pages-tab').click();
draw('all');
connect((isThere) => {
  isConnected = isThere;
  drawSoon('all');
});
