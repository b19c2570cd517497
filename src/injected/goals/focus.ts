import { aimAt } from '../aim';
import { controlOf, focusedElement, isElement, isForeignFrame, lineage } from '../dom';
import { type CodeEditor, codeEditorOf } from '../editor/find';
import { moveCaretToEnd } from '../editor/text';
import { thumbOf } from '../form/face';
import { guardKeys } from '../guard';
import { withPageBuiltIns } from '../natives';
import { isAnimated } from '../placing';
import { isEnabled, TRANSPARENT, valueOf, whyHidden, whyNotRendered } from '../state';
import { blocked, notYet, type Progress, reached, unusable } from './look';
import { setValue } from './set-value';

const CARET_MS = 15;

/** With `guardsKeys`, keys that arrive after the focus has been taken away are swallowed. */
export function focus(element: Element, guardsKeys = false): Progress {
  const editor = codeEditorOf(element);
  const field = (editor?.input ?? controlOf(element)) as HTMLInputElement;
  if (field === document.body && !field.isContentEditable) return reached(false);
  const problem = outOfReach(editor?.surface ?? field);
  if (problem) return problem;
  if (!hasFocus(field)) return editor ? enterEditor(editor) : enter(field);
  const unfocused = takeFocus(field);
  if (unfocused) return unfocused;
  const before = valueOf(field);
  const hasEffect = () => valueOf(field) !== before || (hasFocus(field) && document.hasFocus());
  if (guardsKeys) guardKeys(() => hasFocus(field), hasEffect);
  return reached(guardsKeys);
}

/** The Tab key also reaches what is covered, or shown only with the focus, as a skip link is. */
export function setFocus(element: Element, focused: boolean): Progress {
  const field = codeEditorOf(element)?.input ?? (controlOf(element) as HTMLElement);
  if (!focused) {
    if (!hasFocus(field)) return notYet('it does not have the focus');
    withPageBuiltIns(() => (focusedElement() as HTMLElement).blur());
    return reached();
  }
  const hidden = whyNotRendered(field);
  if (hidden) return notYet(`it is hidden (${hidden})`);
  if (field.matches(':disabled')) return notYet('it is disabled');
  let hasCome = false;
  // A page may hand the focus on at once.
  const note = () => (hasCome = true);
  field.addEventListener('focus', note);
  const refusal = takeFocus(field);
  field.removeEventListener('focus', note);
  return refusal && !hasCome ? ({ ...refusal, isBlocked: true } as Progress) : reached();
}

/** The caret goes to the end before the focus comes, so that a page which places it at focus has the last word. */
function enter(field: HTMLInputElement): Progress {
  const hasCaret = typeof field.selectionStart === 'number';
  if (hasCaret) field.setSelectionRange(field.value.length, field.value.length);
  else if (field.isContentEditable) caretToEndOf(field);
  else if (field.localName === 'input') rewrite(field);
  const unfocused = takeFocus(field);
  if (unfocused) return unfocused;
  if (!hasCaret && field.localName === 'input') getSelection()?.modify('move', 'forward', 'documentboundary');
  // Some pages place it a moment later.
  return { ...notYet('it does not keep the keyboard focus'), nextFrame: true, afterMs: CARET_MS };
}

function enterEditor(editor: CodeEditor): Progress {
  const unfocused = takeFocus(editor.input);
  if (unfocused) return unfocused;
  moveCaretToEnd(editor);
  return { ...notYet('it does not keep the keyboard focus'), nextFrame: true, afterMs: CARET_MS };
}

/** A person cannot type into a field behind a dialog, so neither does a test. */
export function outOfReach(field: Element): Progress | undefined {
  const shown = field.matches('input[type=range]') ? thumbOf(field) : field;
  // Some fields stay transparent under their label until a click there gives them the focus.
  if (whyHidden(shown) === TRANSPARENT && !hasFocus(field) && 'point' in aimAt(shown)) takeFocus(field as HTMLElement);
  const problem = unusable(shown) ?? (isAnimated(shown) ? notYet('it is still moving') : undefined);
  if (problem) return problem;
  if (!isEnabled(field)) return notYet('it is disabled');
  const aim = aimAt(shown);
  return 'problem' in aim ? blocked(aim.problem) : undefined;
}

export function hasFocus(field: Element): boolean {
  const focused = focusedElement();
  if (!focused || !field.isConnected) return false;
  // A part of an editor has the editor's focus. With the focus nowhere, the body has it, and holds every editor.
  const isEditorAround =
    [field, focused].every((each) => (each as HTMLElement).isContentEditable) && focused.contains(field);
  return lineage(focused).includes(field) || isEditorAround;
}

export function takeFocus(field: HTMLElement): Progress | undefined {
  const host = field.isContentEditable
    ? (lineage(field).findLast((each) => (each as HTMLElement).isContentEditable) ?? field)
    : field;
  withPageBuiltIns(() => {
    if (window !== window.top) window.focus();
    (host as HTMLElement).focus();
  });
  if (hasFocus(field)) return undefined;
  return { ok: false, found: ['it does not take the keyboard focus'], needsClick: isForeignFrame() };
}

/** Firefox would start a new line for a caret that is after the last paragraph. */
function caretToEndOf(editor: Element): void {
  const last = Array.from(editor.childNodes).findLast((node) => isElement(node) || node.nodeValue?.trim());
  if (last && isElement(last) && (last as HTMLElement).isContentEditable && last.hasChildNodes())
    return caretToEndOf(last);
  const isEmptyLine = last?.nodeName === 'BR' && editor.childNodes.length === 1;
  getSelection()?.collapse(editor, isEmptyLine ? 0 : editor.childNodes.length);
}

/** An email or number field has no way to set its caret, but a new value puts it at the end. */
function rewrite(field: HTMLInputElement): void {
  if (!/^(email|number)$/.test(field.type)) return;
  const { value } = field;
  for (const each of ['', value]) setValue(field, each);
}
