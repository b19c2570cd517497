// Only the rows in sight are in the document, so that thousands of tests scroll smoothly.
import { byId, make } from '../../report/client/dom.js';
import { choices, state } from './connection.js';
import { setText } from './controls.js';
import type { Row } from './rows.js';
import { MARKS, summaryOf, wordFor } from './statuses.js';

// As in ui.css.
const ROW_HEIGHT = 26;
const SPARE_ROWS = 10;

interface Line {
  row: Row;
  siblings: Row[];
  position: number;
}

export class Tree {
  readonly #element = byId('tree');
  readonly #closed = new Set<string>();
  readonly #items = new Map<string, HTMLElement>();
  #files: Row[] = [];
  #lines: Line[] = [];
  #itemCount = 0;

  constructor(
    private readonly onChoice: () => void,
    private readonly onRun: (row: Row) => void,
  ) {
    this.#element.addEventListener('scroll', () => this.#draw());
    new ResizeObserver(() => this.#draw()).observe(this.#element);
    this.#element.addEventListener('keydown', (event) => this.#onKey(event));
    this.#element.addEventListener('click', ({ target }) => {
      const key = (target as Element).closest<HTMLElement>('[role=treeitem]')?.dataset.key;
      const row = this.#lines.find((line) => line.row.key === key)?.row;
      if (!row) return;
      this.choose(row.key);
      if ((target as Element).matches('.twisty')) this.#setOpen(row, this.#closed.has(row.key));
      if ((target as Element).matches('.play')) this.onRun(row);
    });
  }

  show(files: Row[]): void {
    const linesOf = (siblings: Row[]): Line[] =>
      siblings.flatMap((row, at) => [
        { row, siblings, position: at + 1 },
        ...(this.#closed.has(row.key) ? [] : linesOf(row.children)),
      ]);
    this.#files = files;
    this.#lines = linesOf(files);
    this.#element.style.setProperty('--height', `${this.#lines.length * ROW_HEIGHT}px`);
    this.#draw();
  }

  choose(key: string): void {
    choices.set('chosen', key);
    this.revealChosen();
    this.onChoice();
  }

  revealChosen(): void {
    const top = this.#chosenAt * ROW_HEIGHT;
    const { scrollTop, clientHeight } = this.#element;
    if (top >= 0) this.#element.scrollTop = Math.min(top, Math.max(scrollTop, top + ROW_HEIGHT - clientHeight));
  }

  get #chosenAt(): number {
    const key = choices.get('chosen');
    return this.#lines.findIndex(({ row }) => row.key === key);
  }

  #setOpen({ key, children }: Row, isOpen: boolean): void {
    if (isOpen) this.#closed.delete(key);
    else if (children.length > 0) this.#closed.add(key);
    this.show(this.#files);
  }

  #onKey(event: KeyboardEvent): void {
    const at = this.#chosenAt;
    const row = this.#lines[at]?.row;
    const page = Math.floor(this.#element.clientHeight / ROW_HEIGHT);
    const isOpen = row && row.children.length > 0 && !this.#closed.has(row.key);
    const moveTo = (to: number) => {
      const line = this.#lines[Math.max(0, Math.min(this.#lines.length - 1, to))];
      if (line) this.choose(line.row.key);
    };
    const parentAt = () => this.#lines.findIndex((line) => line.row.children.includes(row!));
    const act = {
      ArrowUp: () => moveTo(at - 1),
      ArrowDown: () => moveTo(at + 1),
      PageUp: () => moveTo(at - page),
      PageDown: () => moveTo(at + page),
      Home: () => moveTo(0),
      End: () => moveTo(Infinity),
      ArrowLeft: () => (isOpen ? this.#setOpen(row, false) : moveTo(parentAt() < 0 ? at : parentAt())),
      ArrowRight: () => (row && !isOpen ? this.#setOpen(row, true) : moveTo(at + 1)),
      Enter: () => row && this.onRun(row),
    }[event.key];
    if (!act || event.altKey || event.ctrlKey || event.metaKey) return;
    event.preventDefault();
    act();
  }

  /** An item stays the same element while it is in sight, or a click on it could be lost. */
  #draw(): void {
    const { scrollTop, clientHeight } = this.#element;
    const first = Math.max(0, Math.floor(scrollTop / ROW_HEIGHT) - SPARE_ROWS);
    const count = Math.ceil(clientHeight / ROW_HEIGHT) + 2 * SPARE_ROWS;
    const chosenAt = this.#chosenAt;
    const places = [...new Set([chosenAt, ...Array.from({ length: count }, (_, at) => first + at)])]
      .filter((at) => this.#lines[at])
      .sort((a, b) => a - b);
    const keys = new Set(places.map((at) => this.#lines[at]!.row.key));
    for (const [key, item] of this.#items) {
      if (keys.has(key)) continue;
      item.remove();
      this.#items.delete(key);
    }
    const watched = new Set(state.watched);
    places.forEach((at, index) => {
      const item = this.#itemFor(this.#lines[at]!, watched);
      item.style.top = `${at * ROW_HEIGHT}px`;
      item.ariaSelected = String(at === chosenAt);
      const present = this.#element.children[index];
      if (present !== item) this.#element.insertBefore(item, present ?? null);
    });
    const active = this.#element.querySelector('[aria-selected=true]');
    if (active) this.#element.setAttribute('aria-activedescendant', active.id);
    else this.#element.removeAttribute('aria-activedescendant');
  }

  #itemFor({ row, siblings, position }: Line, watched: Set<string>): HTMLElement {
    const { key, label, level, tests, children, error } = row;
    const parts = () =>
      ['twisty', 'mark', 'label', 'muted', 'play'].map((className) => make('span', { className, ariaHidden: 'true' }));
    const item = this.#items.get(key) ?? make('div', { role: 'treeitem', id: `row-${this.#itemCount++}` }, ...parts());
    this.#items.set(key, item);
    const { status, isPast } = error ? ({ status: 'failed', isPast: false } as const) : summaryOf(tests);
    const isWatched = tests.length > 0 && tests.every(({ id }) => watched.has(id));
    const durationMs = level === 3 ? state.progress[key]?.durationMs : undefined;
    const words = error ? 'does not load' : wordFor(status) + (isPast ? ' last time' : '');
    const note = error
      ? words
      : isWatched
        ? 'watched'
        : durationMs === undefined
          ? ''
          : `${(durationMs / 1000).toFixed(1)} s`;
    const isOpen = !this.#closed.has(key);
    Object.assign(item, {
      className: `${status === 'not run' ? 'quiet' : status}${isPast ? ' past' : ''}`,
      title: `${label}, ${words}`,
      ariaLabel: `${label}, ${words}${isWatched ? ', watched' : ''}`,
      ariaLevel: String(level),
      ariaSetSize: String(siblings.length),
      ariaPosInSet: String(position),
      ariaExpanded: children.length > 0 ? String(isOpen) : null,
    });
    item.dataset.key = key;
    setText(item.querySelector('.label')!, label);
    // The style sheet draws these, so that the row's own text is what its name begins with.
    const twisty = children.length === 0 ? '' : isOpen ? '▾' : '▸';
    for (const [part, text] of Object.entries({ twisty, mark: MARKS[status], muted: note, play: error ? '' : 'Run' }))
      item.querySelector<HTMLElement>(`.${part}`)!.dataset.text = text;
    return item;
  }
}
