// Editors keep a model of their own, and drop what they do not understand.
import { controlOf } from '../dom';
import { richText } from '../form/rich-text';
import { withPageBuiltIns } from '../natives';
import { collapse, quote } from '../text';
import { hasFocus } from './focus';
import { never, notYet, type Progress, reached } from './look';

/** For text that the channel cannot send as keys. Editors know a paste, and plain elements take the browser's insertion. */
export function pasteInto(element: Element, text: string): Progress {
  const editor = controlOf(element);
  if (!hasFocus(editor)) return notYet('it does not keep the keyboard focus');
  const clipboardData = new DataTransfer();
  clipboardData.setData('text/plain', text);
  const event = new ClipboardEvent('paste', { bubbles: true, cancelable: true, composed: true });
  // Firefox's constructor ignores it.
  Object.defineProperty(event, 'clipboardData', { value: clipboardData });
  const isTaken = withPageBuiltIns(
    () => !editor.dispatchEvent(event) || document.execCommand('insertText', false, text),
  );
  return isTaken ? reached() : never('the browser refused the text');
}

/** An editor may well format what it is given, so only a lost line or no change at all counts against it. */
export function confirmRichText(element: Element, { text, before }: { text: string; before?: string }): Progress {
  const now = richText(controlOf(element));
  const linesIn = (each: string) => each.split(/\r\n?|\n/).filter((line) => line.trim() !== '').length;
  if (now === before && collapse(now) !== collapse(text)) return notYet('the editor did not take the text');
  if (linesIn(now) >= linesIn(text)) return reached();
  return notYet(
    `the editor lost a line break: it has ${linesIn(now)} of ${linesIn(text)} lines`,
    `found  ${quote(now)}`,
  );
}
