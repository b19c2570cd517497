// WebDriver and BiDi leave it to the browser to count clicks by the time between them. A busy page or machine can
// stretch that time until a double click is two single ones, so the missing event is then added.
import { now } from './clock';
import { withPageBuiltIns } from './natives';

// Below the shortest limit that a browser has.
const SLOW_MS = 300;

export interface DoubleClickWatch {
  see(event: Event): void;
  /** For when both clicks are over. */
  complete(): void;
}

export function watchDoubleClick(): DoubleClickWatch {
  let presses: { event: MouseEvent; target?: EventTarget; at: number }[] = [];
  return {
    see(event) {
      if (event.type === 'mousedown')
        presses.push({ event: event as MouseEvent, target: event.composedPath()[0], at: now() });
      if (event.type === 'dblclick') presses = [];
    },
    complete() {
      const [first, second] = presses.splice(0);
      if (!first || !second || second.event.detail !== 1 || second.at - first.at < SLOW_MS) return;
      const { clientX, clientY, screenX, screenY, altKey, ctrlKey, metaKey, shiftKey } = second.event;
      const where = { clientX, clientY, screenX, screenY, altKey, ctrlKey, metaKey, shiftKey };
      const event = new MouseEvent('dblclick', {
        ...where,
        detail: 2,
        view: window,
        bubbles: true,
        cancelable: true,
        composed: true,
      });
      withPageBuiltIns(() => second.target?.dispatchEvent(event));
    },
  };
}
