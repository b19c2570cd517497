// A test that is running: its steps so far, a picture of its browser and, once it has stopped, the debugger.
import { byId, make } from '../../report/client/dom.js';
import type { LiveStep, Progress } from '../state.js';
import { send } from './connection.js';
import { enable, onPress, setText } from './controls.js';

const HINT = 'Click the picture to pick an element, or type a line of code. .help lists what is at hand.';
const CROSS_MOVES: Record<string, [number, number]> = {
  ArrowLeft: [-1, 0],
  ArrowRight: [1, 0],
  ArrowUp: [0, -1],
  ArrowDown: [0, 1],
};

export class LivePanel {
  readonly #list = byId('live-steps');
  readonly #image = byId('picture').querySelector('img')!;
  readonly #line = byId<HTMLInputElement>('line');
  readonly #typed: string[] = [];
  /** In fractions of the picture. */
  readonly #cross = { across: 0.5, down: 0.5 };
  #drawn: LiveStep[] = [];
  #id = '';
  #awaitsLine = false;
  #wantedPicture = '';
  #isLoading = false;

  constructor() {
    onPress('continue', () => this.#send('.continue'));
    onPress('next-step', () => this.#send('.step'));
    onPress('add-field', () => this.#send('addField()'));
    onPress('picture', ({ detail, clientX, clientY }) => {
      const { x, y, width, height } = this.#image.getBoundingClientRect();
      // A click by keyboard has no place of its own.
      if (detail > 0) this.#moveCross((clientX - x) / width, (clientY - y) / height);
      this.#send(`pick(${JSON.stringify(this.#cross)})`);
    });
    byId('picture').addEventListener('keydown', (event) => {
      const [right, down] = CROSS_MOVES[event.key] ?? [];
      if (right === undefined || down === undefined) return;
      event.preventDefault();
      const length = event.shiftKey ? 0.1 : 0.01;
      this.#moveCross(this.#cross.across + right * length, this.#cross.down + down * length);
    });
    this.#line.addEventListener('keydown', ({ key }) => {
      if (key === 'ArrowUp')
        this.#line.value = this.#typed.at(Math.max(0, this.#typed.indexOf(this.#line.value)) - 1) ?? '';
      if (key !== 'Enter' || !this.#awaitsLine) return;
      this.#typed.push(this.#line.value);
      this.#send(this.#line.value);
      this.#line.value = '';
    });
    for (const type of ['load', 'error'])
      this.#image.addEventListener(type, () => {
        this.#isLoading = false;
        this.#image.style.visibility = type === 'load' ? '' : 'hidden';
        this.#loadPicture();
      });
  }

  show(id: string, { status, steps = [], picture, console = [], awaitsLine = false }: Progress): void {
    [this.#id, this.#awaitsLine] = [id, awaitsLine];
    const list = this.#list;
    const isAtEnd = list.scrollTop + list.clientHeight >= list.scrollHeight - 30;
    this.#showSteps(steps);
    byId('picture').hidden = picture === undefined;
    this.#wantedPicture =
      picture === undefined ? '' : `picture?${new URLSearchParams({ test: id, count: `${picture}` })}`;
    this.#loadPicture();
    byId('debugger').hidden = status !== 'stopped' && console.length === 0;
    if (isAtEnd) list.scrollTop = list.scrollHeight;
    for (const button of ['continue', 'next-step', 'add-field', 'picture']) enable(button, awaitsLine);
    const said = byId('said');
    const text = [HINT, ...console].join('\n');
    if (said.textContent === text) return;
    setText(said, text);
    said.scrollTop = said.scrollHeight;
  }

  #send(line: string): void {
    send({ type: 'line', id: this.#id, line });
  }

  #moveCross(across: number, down: number): void {
    const inside = (share: number) => Math.max(0, Math.min(0.999, share));
    Object.assign(this.#cross, { across: inside(across), down: inside(down) });
    byId('cross').style.cssText = `left:${this.#cross.across * 100}%;top:${this.#cross.down * 100}%`;
  }

  /** One at a time, so that a quick test leaves pictures out and does not fall behind. */
  #loadPicture(): void {
    if (this.#isLoading || !this.#wantedPicture || this.#image.getAttribute('src') === this.#wantedPicture) return;
    this.#isLoading = true;
    this.#image.src = this.#wantedPicture;
  }

  #showSteps(steps: LiveStep[]): void {
    const list = this.#list;
    while (list.children.length > steps.length) list.lastElementChild!.remove();
    steps.forEach((step, at) => {
      if (this.#drawn[at] === step) return;
      const { title, depth, time, failed } = step;
      const [mark, className] = time === undefined ? ['►', 'running'] : failed ? ['✗', 'failed'] : ['✓', ''];
      const item = make(
        'li',
        { className },
        make('span', {}, mark),
        make('span', {}, title),
        make('span', { className: 'muted' }, time ?? ''),
      );
      item.style.setProperty('--depth', String(depth));
      if (list.children[at]) list.children[at].replaceWith(item);
      else list.append(item);
    });
    this.#drawn = [...steps];
  }
}
