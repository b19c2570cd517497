import type { InputStep, MouseButton } from '../channel.js';
import { keyInfo } from '../keys.js';
import type { Send } from './protocol.js';

const MODIFIER_BITS: Record<string, number> = { Alt: 1, Control: 2, Meta: 4, Shift: 8 };
const SHIFT = 8;
const LEFT = 1;
const BUTTON_BITS = { left: 1, right: 2, middle: 4 };
// On macOS the system, not the page, turns these shortcuts into editing.
const META_COMMANDS: Record<string, string> = {
  KeyA: 'selectAll',
  KeyC: 'copy',
  KeyV: 'paste',
  KeyX: 'cut',
  KeyZ: 'undo',
};

/** The mouse and keyboard of one tab. */
export class CdpInput {
  #x = 0;
  #y = 0;
  readonly #buttons = new Set<MouseButton>();
  readonly #keys = new Set<string>();
  #modifiers = 0;

  constructor(
    private readonly send: Send,
    private readonly isMac: boolean,
  ) {}

  async perform(steps: InputStep[]): Promise<void> {
    // The browser keeps the order of clicks, so they go out together. Keys wait their turn, since each may move the
    // focus to another process, and so do the moves of a drag, which the browser must see begin.
    const isClick = this.#buttons.size === 0 && steps.every((step) => !('key' in step)) && steps.at(-1)?.type === 'up';
    if (isClick) await Promise.all(steps.map((step) => this.#dispatch(step)));
    else for (const step of steps) await this.#dispatch(step);
  }

  #dispatch(step: InputStep): Promise<void> {
    if ('key' in step) return this.#key(step.key, step.type === 'keyDown');
    if (step.type === 'tap') return this.#tap(step);
    if (step.type === 'wheel')
      return this.send('Input.dispatchMouseEvent', { ...step, type: 'mouseWheel', modifiers: this.#modifiers });
    if (step.type === 'move') [this.#x, this.#y] = [step.x, step.y];
    else if (step.type === 'down') this.#buttons.add(step.button);
    else this.#buttons.delete(step.button);
    const held = [...this.#buttons];
    return this.send('Input.dispatchMouseEvent', {
      type: ({ move: 'mouseMoved', down: 'mousePressed', up: 'mouseReleased' } as const)[step.type],
      x: this.#x,
      y: this.#y,
      button: step.type === 'move' ? (held[0] ?? 'none') : step.button,
      buttons: held.reduce((bits, button) => bits | BUTTON_BITS[button], 0),
      clickCount: step.type === 'move' ? 0 : step.count,
      force: held.length > 0 ? 0.5 : 0,
      modifiers: this.#modifiers,
    });
  }

  async #tap({ x, y }: { x: number; y: number }): Promise<void> {
    const modifiers = this.#modifiers;
    // Together, or a busy page would make a long press of them.
    await Promise.all([
      this.send('Input.dispatchTouchEvent', { type: 'touchStart', touchPoints: [{ x, y }], modifiers }),
      this.send('Input.dispatchTouchEvent', { type: 'touchEnd', touchPoints: [], modifiers }),
    ]);
  }

  #key(name: string, isDown: boolean): Promise<void> {
    const autoRepeat = isDown && this.#keys.has(name);
    if (isDown) this.#keys.add(name);
    else this.#keys.delete(name);
    const bit = MODIFIER_BITS[name] ?? 0;
    this.#modifiers = isDown ? this.#modifiers | bit : this.#modifiers & ~bit;
    const { key, code, keyCode, text, needsShift } = keyInfo(name, (this.#modifiers & SHIFT) !== 0);
    const typed = isDown && (this.#modifiers & ~SHIFT) === 0 ? text : undefined;
    const command = this.isMac && isDown && this.#modifiers === MODIFIER_BITS.Meta ? META_COMMANDS[code] : undefined;
    return this.send('Input.dispatchKeyEvent', {
      type: !isDown ? 'keyUp' : typed ? 'keyDown' : 'rawKeyDown',
      modifiers: this.#modifiers | (needsShift ? SHIFT : 0),
      key,
      code,
      autoRepeat,
      location: bit ? LEFT : undefined,
      windowsVirtualKeyCode: keyCode,
      text: typed,
      unmodifiedText: typed,
      commands: command ? [command] : undefined,
    });
  }
}
