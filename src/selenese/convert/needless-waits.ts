// Native calls wait by themselves, so --native leaves out the waits of a table that the next command makes needless.
import type { Row } from '../model.js';

const LONGEST_PAUSE_MS = 3000;
const WAITS_FOR_TARGET =
  /^(click|doubleClick|type|sendKeys|select|check|uncheck|mouseOver|(assert|verify)(Text|Value|Visible))(At)?(AndWait)?$/;

/** A read, or a check that something is not so, would take the page as it finds it. */
export function waitsByItself(row: Row | undefined, isNative: (row: Row) => boolean): boolean {
  return (
    row !== undefined &&
    !row.flow &&
    isNative(row) &&
    !/^(store|echo|select(Frame|Window))|Not|(Eval|Expression)$/.test(row.command)
  );
}

export function isNeedlessWait(
  { command, target, value }: Row,
  next: Row | undefined,
  isNative: (row: Row) => boolean,
): boolean {
  if (!next || !waitsByItself(next, isNative)) return false;
  if (command === 'waitForPageToLoad') return true;
  // These do not wait for what went before them, and may cut it short.
  if (command === 'pause')
    return Number(target || value) <= LONGEST_PAUSE_MS && !/^(open|refresh|goBack|close|pause)/.test(next.command);
  return (
    /^waitFor(ElementPresent|Visible)$/.test(command) && next.target === target && WAITS_FOR_TARGET.test(next.command)
  );
}
