// Core's events are synthetic, so they reach hidden and covered elements too.
import { call, SeleniumError } from './shared.js';

const viewOf = (element: Element) => element.ownerDocument.defaultView!;

export function triggerEvent(element: Element, type: string, bubbles = true): boolean {
  return element.dispatchEvent(new (viewOf(element).Event)(type, { bubbles, cancelable: true }));
}

export function triggerMouseEvent(
  element: Element,
  type: string,
  bubbles = true,
  clientX = 0,
  clientY = 0,
  button = 0,
): boolean {
  const view = viewOf(element);
  const buttons = type === 'mousedown' ? [1, 4, 2][button] : 0;
  return element.dispatchEvent(
    new view.MouseEvent(type, {
      ...call.state.modifiers,
      view,
      bubbles,
      cancelable: true,
      composed: true,
      detail: 1,
      clientX,
      clientY,
      button,
      buttons,
    }),
  );
}

/** `key` is a character, or a backslash and a code, as in `\13`. */
export function triggerKeyEvent(element: Element, type: string, key: string, bubbles = true): boolean {
  const code = /^\\\d{1,5}$/.test(key)
    ? Number(key.slice(1))
    : key.length === 1
      ? key.charCodeAt(0)
      : /^\d{2,3}$/.test(key)
        ? Number(key)
        : NaN;
  if (Number.isNaN(code))
    throw SeleniumError(`${JSON.stringify(key)} is neither one character nor a key code such as \\13`);
  const name = { 8: 'Backspace', 9: 'Tab', 13: 'Enter', 27: 'Escape' }[code] ?? String.fromCharCode(code);
  const init = {
    ...call.state.modifiers,
    bubbles,
    cancelable: true,
    key: name,
    keyCode: code,
    which: code,
    charCode: type === 'keypress' ? code : 0,
  };
  return element.dispatchEvent(new (viewOf(element).KeyboardEvent)(type, init));
}

/** `10,20` from the element's top left corner, in the viewport. */
export function pointIn(element: Element, coordinates = ''): [number, number] {
  const [x = 0, y = 0] = coordinates.split(',').map(Number);
  if (Number.isNaN(x + y)) throw SeleniumError(`${JSON.stringify(coordinates)} is not a pair of numbers such as 10,20`);
  const { left, top } = element.getBoundingClientRect();
  return [left + x, top + y];
}

export function drag(element: Element, byX: number, byY: number, destination?: Element): void {
  const [x, y] = pointIn(element);
  const steps = Math.min(
    1000,
    Math.ceil(Math.max(Math.abs(byX), Math.abs(byY)) / (call.state.mouseSpeed || Infinity)) || 1,
  );
  triggerMouseEvent(element, 'mousedown', true, x, y);
  for (let step = 0; step <= steps; step++)
    triggerMouseEvent(element, 'mousemove', true, x + (byX * step) / steps, y + (byY * step) / steps);
  if (destination) triggerMouseEvent(destination, 'mousemove', true, x + byX, y + byY);
  triggerMouseEvent(element, 'mouseup', true, x + byX, y + byY);
}
