// Reading a code editor moves its caret, so that is done only when the person leaves it.
import { codeEditorOf } from '../editor/find';
import { readEditor } from '../editor/text';
import { editorAround } from '../suggest/control';
import { listen, type Tell } from './listen';
import { locate } from './locate';
import type { Located } from './messages';

const MOVES_ONLY = /^(Arrow\w+|Home|End|Page\w+|Shift|Control|Alt|Meta|Escape|F\d+)$/;

/** Gives the function that records the edit in progress. */
export function watchEditors(tell: Tell): () => void {
  let edited: { root: Element; located: Located } | undefined;
  const finish = () => {
    const { root, located } = edited ?? {};
    edited = undefined;
    const editor = root?.isConnected && codeEditorOf(root);
    if (editor) tell({ type: 'fill', value: readEditor(editor) }, located!);
  };
  const begin = (element: Element) => {
    const root = editorAround(element);
    if (!root || root === edited?.root) return;
    finish();
    edited = { root, located: locate(root, true) };
    tell({ type: 'unrecorded', what: 'the text of a code editor that was not left before the end' }, edited.located);
  };
  listen('keydown', (element, { key, ctrlKey, metaKey }) => {
    if (!MOVES_ONLY.test(key) && !ctrlKey && !metaKey) begin(element);
  });
  for (const type of ['beforeinput', 'paste', 'cut'] as const) listen(type, begin);
  // Also on the recorder's bar.
  const leave = (event: Event) => {
    if (event.isTrusted && edited && !event.composedPath().includes(edited.root)) finish();
  };
  for (const type of ['pointerdown', 'keydown']) addEventListener(type, leave, true);
  return finish;
}
