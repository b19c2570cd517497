import type { InputStep, MouseButton } from '../channel/channel.js';
import { checkKeys, unknownName } from '../support/nearest.js';
import { awaitLayout, windowSize } from './actions/window.js';
import type { Target } from './context/target.js';
import { setHeld } from './input/held.js';
import { pointerIn, sendInput } from './input/send.js';
import { commandOn } from './steps/command.js';
import { Wait } from './waiting/wait.js';

const BUTTONS = ['left', 'middle', 'right'];

/** A window's mouse. Points are in CSS pixels from the window's top left corner, as `locator.box()` gives them. */
export class Mouse {
  readonly #target: Target;

  /** @internal */
  constructor(target: Target) {
    this.#target = target;
  }

  move(x: number, y: number): Promise<void> {
    return commandOn(this.#target, `move the mouse to ${x}, ${y}`, () => this.#sendAt(x, y, []));
  }

  /** The button stays down until `up`, or the end of the test. */
  down(options?: { button?: MouseButton }): Promise<void> {
    return commandOn(this.#target, 'hold the mouse button', () =>
      setHeld(this.#target, { button: buttonOf(options) }, true),
    );
  }

  up(options?: { button?: MouseButton }): Promise<void> {
    return commandOn(this.#target, 'release the mouse button', () =>
      setHeld(this.#target, { button: buttonOf(options) }, false),
    );
  }

  click(x: number, y: number, options?: { button?: MouseButton }): Promise<void> {
    return commandOn(this.#target, `click at ${x}, ${y}`, () => {
      const press = { button: buttonOf(options), count: 1 };
      return this.#sendAt(x, y, [
        { type: 'down', ...press },
        { type: 'up', ...press },
      ]);
    });
  }

  /** Where the mouse is. Positive values scroll to the right and down. */
  wheel(deltaX: number, deltaY: number): Promise<void> {
    return commandOn(this.#target, `turn the wheel by ${deltaX}, ${deltaY}`, async () => {
      checkNumbers(deltaX, deltaY);
      const { tab } = this.#target;
      const { x, y, frame } = pointerIn(tab);
      const wait = new Wait(this.#target);
      // A browser scrolls what it has drawn.
      await awaitLayout(wait);
      await wait.answered(sendInput(tab, [{ type: 'wheel', x, y, deltaX, deltaY }], frame));
      await awaitLayout(wait);
    });
  }

  async #sendAt(x: number, y: number, steps: InputStep[]): Promise<void> {
    checkNumbers(x, y);
    const { width, height } = await windowSize(this.#target);
    if (x < 0 || y < 0 || x >= width || y >= height)
      throw new RangeError(`the point is outside the window, which is ${width} by ${height}`);
    await new Wait(this.#target).answered(sendInput(this.#target.tab, [{ type: 'move', x, y }, ...steps]));
  }
}

function checkNumbers(...values: number[]): void {
  if (!values.every(Number.isFinite)) throw new TypeError('it takes two numbers');
}

function buttonOf(options: { button?: MouseButton } = {}): MouseButton {
  checkKeys(options, ['button']);
  const { button = 'left' } = options;
  if (!BUTTONS.includes(button)) throw new TypeError(unknownName('button', button, BUTTONS));
  return button;
}
