// While it is on, a click chooses an element instead of reaching the page.
import { controlAt } from '../suggest/control';

export const OWN_TAG = 'selenaut-overlay';
const SWALLOWED = ['pointerdown', 'mousedown', 'pointerup', 'mouseup', 'click', 'dblclick', 'contextmenu'];

let onPick: ((element: Element) => void) | undefined;
let frame: HTMLElement | undefined;

/** The element of the page that an event is for, if it is not ours. */
export function targetOf(event: Event): Element | undefined {
  const path = event.composedPath() as Element[];
  return path.some((each) => each.localName === OWN_TAG) ? undefined : path.find((each) => each.nodeType === 1);
}

export function pickWith(listener: typeof onPick): void {
  onPick = listener;
  frame?.remove();
}

/** Styles are set as properties, which a strict CSP allows. */
export function styled(tag: string, style: Partial<CSSStyleDeclaration>): HTMLElement {
  const element = document.createElement(tag);
  Object.assign(element.style, style);
  return element;
}

function chosenBy(event: Event): Element | undefined {
  const element = onPick && targetOf(event);
  return element && controlAt(element);
}

for (const type of SWALLOWED) {
  addEventListener(
    type,
    (event) => {
      const element = chosenBy(event);
      if (!element) return;
      event.preventDefault();
      event.stopImmediatePropagation();
      if (type === 'click') onPick!(element);
    },
    true,
  );
}

addEventListener(
  'pointermove',
  (event) => {
    const box = chosenBy(event)?.getBoundingClientRect();
    if (!box) return;
    frame ??= styled(OWN_TAG, {
      position: 'fixed',
      zIndex: '2147483646',
      pointerEvents: 'none',
      outline: '2px solid #1a56c4',
      background: '#1a56c422',
    });
    Object.assign(frame.style, {
      left: `${box.x}px`,
      top: `${box.y}px`,
      width: `${box.width}px`,
      height: `${box.height}px`,
    });
    if (!frame.isConnected) document.documentElement.append(frame);
  },
  true,
);
