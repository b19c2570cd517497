// A code editor keeps its text in a model of its own, and draws only the lines in view. What takes the keys is a
// speck at the caret, or an editable element that is no plain field either.
import { controlOf, isTag, lineage, selectDeep } from '../dom';
import { seenBoxes } from '../layout/boxes';
import { boxOf, isVisible, whyNotRendered } from '../state';

export interface CodeEditor {
  /** It takes the focus and the keys. */
  input: HTMLElement;
  /** What a person sees, and clicks. */
  surface: Element;
}

const SPECK_PX = 4;
const WIDEST_CARET_PX = 50;
// An element stands for the editor in it only if that fills it. A form or a dialog does not.
const LEAST_SHARE = 0.5;

/** For the editor's input or root, or for the hidden `<textarea>` that it has replaced. */
export function codeEditorOf(element: Element): CodeEditor | undefined {
  const control = controlOf(element);
  if (isEditorInput(control)) return { input: control, surface: surfaceOf(control) };
  const root = isTag(control, 'textarea') && whyNotRendered(control) ? control.nextElementSibling : control;
  if (!root?.firstElementChild || root === document.body || (root as HTMLElement).isContentEditable) return undefined;
  const [input, ...others] = selectDeep(root, 'textarea, [contenteditable], [role=textbox]').filter(isEditorInput);
  if (!input || others.length > 0) return undefined;
  const surface = surfaceOf(input);
  return areaOf(surface) >= LEAST_SHARE * areaOf(root) ? { input, surface } : undefined;
}

export function isEditorInput(element: Element): element is HTMLElement {
  if (element.matches('[aria-hidden=true]')) return false;
  if ((element as { editContext?: object }).editContext) return true;
  if (element.matches('[contenteditable=true][spellcheck=false][autocorrect=off]'))
    return /^(pre|break)/.test(getComputedStyle(element).whiteSpace);
  if (!isTag(element, 'textarea')) return false;
  const { position, opacity, zIndex } = getComputedStyle(element);
  if (!/^(absolute|fixed)$/.test(position) || whyNotRendered(element)) return false;
  const isSpeck = seenBoxes(element, 'reachable').every(
    ({ left, top, right, bottom }) => Math.min(right - left, bottom - top) <= SPECK_PX,
  );
  return isSpeck || Number(zIndex) < 0 || (opacity === '0' && boxOf(element).width < WIDEST_CARET_PX);
}

function surfaceOf(input: HTMLElement): Element {
  if (input.isContentEditable) return input;
  const around = lineage(input).slice(1);
  return (
    around.find((each) => boxOf(each).width > WIDEST_CARET_PX && boxOf(each).height > SPECK_PX && isVisible(each)) ??
    input
  );
}

function areaOf(element: Element): number {
  const { width, height } = boxOf(element);
  return width * height;
}
