// No standard gives an editor's whole text, but every editor hands it over when all is selected and copied. These events
// are made by script, so the clipboard stays as it is.
import { focusedElement } from '../dom';
import { richText } from '../form/rich-text';
import { withPageBuiltIns } from '../natives';
import { innerTextOf } from '../text';
import type { CodeEditor } from './find';

const lastRead = new WeakMap<Element, { looks: string; text: string }>();

/** The editor must have the focus. Gives whether the editor has done it, and not the browser. */
export function selectAllIn({ input }: CodeEditor): boolean {
  const modifier = /Mac|iPhone|iPad/.test(navigator.platform) ? 'metaKey' : 'ctrlKey';
  if (pressKey(input, { key: 'a', code: 'KeyA', keyCode: 65, [modifier]: true })) return true;
  if (input.isContentEditable) getSelection()?.selectAllChildren(input);
  else (input as Partial<HTMLTextAreaElement>).select?.();
  return false;
}

/** The editor must have the focus. */
export function moveCaretToEnd(editor: CodeEditor): void {
  if (selectAllIn(editor)) pressKey(editor.input, { key: 'ArrowRight', code: 'ArrowRight', keyCode: 39 });
  else getSelection()?.collapseToEnd();
}

/** It leaves the caret at the end, and the focus where it was. */
export function readEditor(editor: CodeEditor): string {
  const { input } = editor;
  const focused = focusedElement() as HTMLElement | null;
  if (focused !== input) withPageBuiltIns(() => input.focus({ preventScroll: true }));
  const copied = selectAllIn(editor) ? copyFrom(input) : undefined;
  moveCaretToEnd(editor);
  if (focused !== input)
    withPageBuiltIns(() =>
      focused && focused !== document.body ? focused.focus({ preventScroll: true }) : input.blur(),
    );
  const text = (copied ?? shownIn(editor)).replace(/\r\n?/g, '\n');
  // With nothing to select, editors copy the empty line.
  const whole = text === '\n' ? '' : text;
  lastRead.set(input, { looks: looksOf(editor), text: whole });
  return whole;
}

/** For a caller that looks often. It disturbs the editor only once that shows something else. */
export function readEditorIfChanged(editor: CodeEditor): string {
  const last = lastRead.get(editor.input);
  return last?.looks === looksOf(editor) ? last.text : readEditor(editor);
}

export function looksOf({ surface }: CodeEditor): string {
  return innerTextOf(surface);
}

function shownIn({ input, surface }: CodeEditor): string {
  if (input.isContentEditable) return richText(input);
  const lines = Array.from(surface.querySelectorAll('pre'), (line) => (innerTextOf(line) ? line.innerText : '')).filter(
    Boolean,
  );
  return lines
    .join('\n')
    .replace(/[\u200b]/g, '')
    .replaceAll('\u00a0', ' ');
}

function copyFrom(input: HTMLElement): string | undefined {
  const init = { bubbles: true, cancelable: true, composed: true, clipboardData: new DataTransfer() };
  const event = new ClipboardEvent('copy', init);
  const isTaken = withPageBuiltIns(() => !input.dispatchEvent(event));
  // An older editor puts the selection into its <textarea>, for the browser to copy.
  return isTaken
    ? event.clipboardData?.getData('text/plain')
    : (input as Partial<HTMLTextAreaElement>).value || undefined;
}

/** Gives whether the editor has taken it. */
function pressKey(input: HTMLElement, key: KeyboardEventInit): boolean {
  const send = (type: string) =>
    input.dispatchEvent(new KeyboardEvent(type, { ...key, bubbles: true, cancelable: true, composed: true }));
  return withPageBuiltIns(() => {
    const isTaken = !send('keydown');
    send('keyup');
    return isTaken;
  });
}
