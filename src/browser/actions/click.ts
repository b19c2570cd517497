import { type MouseButton, UnsupportedError } from '../../channel/channel.js';
import type { Point } from '../../injected/protocol.js';
import { isWebKit } from '../../session/capabilities.js';
import { keyName } from '../input/keyboard.js';
import { press, type Press } from '../input/pointer.js';
import type { ActionOptions, Wait } from '../waiting/wait.js';
import { awaitLayout } from './window.js';

export const POINTER_KEYS = ['force', 'position', 'modifiers'];

export interface PointerOptions extends ActionOptions {
  /** In pixels from the element's top left corner. By default, its middle. */
  position?: Point;
  modifiers?: ('Alt' | 'Control' | 'ControlOrMeta' | 'Meta' | 'Shift')[];
}

/** With no `presses`, it hovers. */
export async function click(wait: Wait, button: MouseButton, presses: number, options?: PointerOptions): Promise<void> {
  await press(wait, { ...pressOf(wait, button, presses, options), mayChoose: button === 'left' && presses === 1 });
}

export async function tap(wait: Wait, options?: PointerOptions): Promise<void> {
  const { settings, capabilities } = wait.target.userContext.channel.session;
  // It would take the command, and click with the mouse.
  if (isWebKit(settings) && !/^i(pad)?os$/i.test(String(capabilities.platformName)))
    throw new UnsupportedError("WebKit's driver does not support touch input on a desktop.");
  await press(wait, { ...pressOf(wait, 'left', 1, options), isTouch: true });
  // The browser makes a click of it a moment later.
  await awaitLayout(wait);
}

export async function setChecked(wait: Wait, checked: boolean, options?: PointerOptions): Promise<void> {
  const toggle = () => press(wait, { ...pressOf(wait, 'left', 1, options), unlessChecked: checked });
  if ((await toggle()).wasMixed) {
    // A box that was partly checked may have gone the other way.
    await wait.reach({ kind: 'assert', condition: { is: 'toggled', wanted: 'either' }, negated: false });
    await toggle();
  }
  await wait.reach({ kind: 'assert', condition: { is: 'toggled', wanted: checked }, negated: false });
}

function pressOf(wait: Wait, button: MouseButton, presses: number, options: PointerOptions = {}): Press {
  const { position, modifiers = [] } = options;
  return { button, presses, position, modifiers: modifiers.map((key) => keyName(key, wait.target.userContext)) };
}
