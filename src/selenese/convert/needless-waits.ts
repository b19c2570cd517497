// A native action waits for its element, so --native leaves out the waits of a table that come just before one.
import type { Row } from '../model.js';

const LONGEST_PAUSE_MS = 3000;
const ACTION_ON_ELEMENT =
  /^(click|doubleClick|contextMenu|type|typeKeys|sendKeys|select|addSelection|removeSelection|check|uncheck|mouseOver|focus|submit)(At)?(AndWait)?$/;

/** A check waits too, but it would pass on the old page if that already shows what it wants. */
export function waitsByItself(row: Row | undefined, isNative: (row: Row) => boolean): boolean {
  return row !== undefined && !row.flow && isNative(row) && ACTION_ON_ELEMENT.test(row.command);
}

export function isNeedlessWait(
  { command, target, value }: Row,
  next: Row | undefined,
  isNative: (row: Row) => boolean,
): boolean {
  if (!next || !waitsByItself(next, isNative)) return false;
  if (command === 'waitForPageToLoad') return true;
  if (command === 'pause') return Number(target || value) <= LONGEST_PAUSE_MS;
  return /^waitFor(ElementPresent|Visible)$/.test(command) && next.target === target;
}
