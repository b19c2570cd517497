// Editors keep a model of their own, and drop what they do not understand.
import { sleep } from '../clock';
import { controlOf } from '../dom';
import { codeEditorOf } from '../editor/find';
import { looksOf } from '../editor/text';
import { richText } from '../form/rich-text';
import { withPageBuiltIns } from '../natives';
import { collapse, quote } from '../text';
import { hasFocus } from './focus';
import { never, notYet, type Progress, reached } from './look';

const REFUSAL_MS = 2000;

/**
 * For text that the channel cannot send as keys. Editors know a paste, and plain elements take the browser's insertion.
 * Gives what a code editor showed before.
 */
export function pasteInto(element: Element, text: string): Progress {
  const codeEditor = codeEditorOf(element);
  const looks = codeEditor && looksOf(codeEditor);
  const editor = codeEditor?.input ?? controlOf(element);
  if (!hasFocus(editor)) return notYet('it does not keep the keyboard focus');
  if (codeEditor) refuseClipboardReads();
  const clipboardData = new DataTransfer();
  clipboardData.setData('text/plain', text);
  const event = new ClipboardEvent('paste', { bubbles: true, cancelable: true, composed: true });
  // Firefox's constructor ignores it.
  Object.defineProperty(event, 'clipboardData', { value: clipboardData });
  const isTaken = withPageBuiltIns(
    () => !editor.dispatchEvent(event) || document.execCommand('insertText', false, text),
  );
  return isTaken ? reached(looks) : never('the browser refused the text');
}

/**
 * An editor may look into the real clipboard for more kinds of data. Just after a key or a click, Firefox would ask the
 * user first, and the paste would wait for ever. So for a moment it gets the refusal that it would get otherwise.
 */
function refuseClipboardReads(): void {
  const { clipboard } = navigator;
  if (!clipboard || Object.hasOwn(clipboard, 'read')) return;
  const read = () => Promise.reject(new DOMException('Read permission denied.', 'NotAllowedError'));
  Object.defineProperty(clipboard, 'read', { value: read, configurable: true });
  const restore = () => Reflect.deleteProperty(clipboard, 'read');
  for (const type of ['pointerdown', 'keydown']) window.addEventListener(type, restore, { capture: true, once: true });
  void sleep(REFUSAL_MS).then(restore);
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
