import { focusedElement } from '../dom';
import type { Deed, Located } from './messages';
import { targetOf } from './picker';

export type Tell = (deed: Deed, target: Located) => void;

/** Hears a person's input before the page does. */
export function listen<K extends keyof WindowEventMap>(
  type: K,
  listener: (element: Element, event: WindowEventMap[K]) => void,
): void {
  const hear = (event: WindowEventMap[K]) => {
    const element = targetOf(event);
    // Pickers and custom widgets change the focused field by script.
    const isPassedOn = /^(input|change)$/.test(type) && element === focusedElement();
    // Where a driver cannot finish a native drag, a script does.
    if (element && (event.isTrusted || isPassedOn || /^(drag|drop)/.test(type))) listener(element, event);
  };
  addEventListener(type, hear, true);
}
