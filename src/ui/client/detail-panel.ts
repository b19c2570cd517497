// What is chosen in the tree: a test that is running, the trace of one that has run, or a message.
import { byId, make } from '../../report/client/dom.js';
import type { ListedTest } from '../../runner/schedule/listed-test.js';
import { isUnderWay } from '../state.js';
import { send, state } from './connection.js';
import { enable, onPress, setOptions, setText } from './controls.js';
import { LivePanel } from './live-panel.js';
import type { Row } from './rows.js';
import { countsOf, statusOf, summaryOf, wordFor } from './statuses.js';

const NOTHING_CHOSEN = 'Choose a test, and press Enter or Run.';

export class DetailPanel {
  readonly #live = new LivePanel();
  readonly #attempts = byId<HTMLSelectElement>('attempt');
  #row?: Row;
  /** The trace that the user has chosen among the attempts. */
  #trace?: string | null;

  constructor() {
    const ids = () => this.#row!.tests.map(({ id }) => id);
    onPress('run', () => send({ type: 'run', ids: ids() }));
    onPress('watch', () => send({ type: 'watch', ids: ids(), isOn: byId('watch').ariaPressed !== 'true' }));
    onPress('run-to-step', () => {
      const step = byId('trace')
        .querySelector('iframe')!
        .contentDocument?.querySelector('[role=option][aria-selected=true]');
      const toStep = { attempt: this.#attempts.selectedIndex, index: Number(step?.id.replace('step-', '') ?? 0) };
      send({ type: 'run', ids: ids(), toStep });
    });
    this.#attempts.addEventListener('change', () => {
      this.#trace = state.progress[this.#row!.key]!.traces![this.#attempts.selectedIndex];
      this.show(this.#row);
    });
  }

  /** Unless one test is chosen, it follows the run. A test that has stopped comes first, since it waits for the user. */
  show(row: Row | undefined): void {
    this.#row = row;
    const tests = row?.tests ?? [];
    const own = row?.level === 3 ? state.progress[row.key] : undefined;
    const underWay = state.latestRun.filter((id) => isUnderWay(state.progress[id] ?? { status: 'queued' }));
    const stopped = underWay.find((id) => state.progress[id]!.status === 'stopped');
    const liveId =
      own && isUnderWay(own) && (own.status === 'stopped' || !stopped)
        ? row!.key
        : (stopped ?? (row?.level === 3 ? undefined : underWay[0]));
    const traces = (!liveId && own?.traces) || [];
    const attempt = this.#trace && traces.includes(this.#trace) ? traces.indexOf(this.#trace) : traces.length - 1;

    const watched = new Set(state.watched);
    enable('run', tests.length > 0 && state.activity === 'idle');
    enable('run-to-step', state.activity === 'idle');
    enable('watch', tests.length > 0);
    byId('watch').ariaPressed = String(tests.length > 0 && tests.every(({ id }) => watched.has(id)));
    byId('run-to-step').hidden = !traces[attempt];
    this.#attempts.hidden = traces.length < 2;
    setOptions(
      this.#attempts,
      traces.map((_, at) => [`${at}`, `Attempt ${at + 1}`]),
      `${attempt}`,
    );
    const named = liveId ? state.tests.find(({ id }) => id === liveId) : row?.level === 3 ? tests[0] : undefined;
    setText(
      byId('chosen'),
      named ? `${named.file} › ${named.className}.${named.name}` : (row?.key ?? 'No test is chosen'),
    );

    byId('live').hidden = !liveId;
    if (liveId) this.#live.show(liveId, state.progress[liveId]!);
    this.#showTrace(traces[attempt]);
    byId('message').hidden = Boolean(liveId ?? traces[attempt]);
    setText(byId('message'), row?.error ?? own?.message ?? (row ? describe(tests) : NOTHING_CHOSEN));
  }

  #showTrace(src: string | null | undefined): void {
    const holder = byId('trace');
    holder.hidden = !src;
    if (holder.firstElementChild?.getAttribute('src') === src) return;
    // A new frame, since a new address in the old one would enter the tab's history.
    holder.replaceChildren(...(src ? [make('iframe', { src, title: 'Trace' })] : []));
  }
}

function describe(tests: ListedTest[]): string {
  if (tests.length > 1) return `${tests.length} tests: ${countsOf(tests.map(statusOf))}.`;
  const { status, isPast } = summaryOf(tests);
  return isPast
    ? `Its last status in the history is: ${status}. Run it to see its steps.`
    : `Its status is: ${wordFor(status)}.`;
}
