import { hasFocus, outOfReach, takeFocus } from '../goals/focus';
import { type Look, notYet, type Progress, reached } from '../goals/look';
import { guardKeys } from '../guard';
import type { FillPlan } from '../protocol';
import { isEnabled } from '../state';
import { quote } from '../text';
import { type CodeEditor, codeEditorOf } from './find';
import { looksOf, readEditor, selectAllIn } from './text';

const END_LENGTH = 10;

/** A paste, since keys would have their brackets closed and their lines indented. */
export function fillEditor(editor: CodeEditor, text: string): Progress {
  const { input, surface } = editor;
  const isReadOnly = input.matches('[readonly], [aria-readonly=true]');
  const blocked =
    outOfReach(surface) ?? (isReadOnly || !isEnabled(input) ? notYet('it is read-only') : takeFocus(input));
  if (blocked) return blocked;
  const plan: FillPlan = { send: text === '' ? 'delete' : 'paste', editorLooks: looksOf(editor) };
  if (readEditor(editor) === text.replace(/\r\n?/g, '\n')) return reached({ send: 'nothing' } satisfies FillPlan);
  selectAllIn(editor);
  if (text === '')
    guardKeys(
      () => hasFocus(input),
      () => hasFocus(input),
    );
  return reached(plan);
}

/** An editor may take a paste only after a moment, and drops it if the selection moves first, as it does for a read. */
export function editorShows(element: Element, { text, looks }: { text: string; looks: string }, look: Look): Progress {
  const editor = codeEditorOf(element);
  if (!editor || look.isFinal) return reached();
  // The caret follows the paste, so its end is in view.
  const end = bare(text.trimEnd().split('\n').at(-1)!).slice(-END_LENGTH);
  const shown = looksOf(editor);
  return shown !== looks && bare(shown).includes(end) ? reached() : notYet('the editor has not drawn the text');
}

export function confirmEditor(element: Element, text: string): Progress {
  const editor = codeEditorOf(element);
  if (!editor) return notYet('it is no longer an editor');
  const found = readEditor(editor);
  return bare(found) === bare(text)
    ? reached()
    : notYet('the editor holds other text than it was given', `found  ${quote(found)}`);
}

/** An editor may format what it is given, so white space does not count. */
function bare(text: string): string {
  return text.replace(/\s+/g, '');
}
