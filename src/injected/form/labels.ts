// What a field is labelled, without what it holds.
import { referencedBy } from '../aria/references';
import { labelsOf, selectDeep } from '../dom';
import { collapse } from '../text';
import { isDecoration, wordsIn } from './blocks';
import { COMBOBOXES, isWithin } from './relations';

const VALUES = `select, textarea, output, [contenteditable], [role=listbox], [role=log], [aria-live], ${COMBOBOXES}`;
const NAMED_BY_CONTENT = '[role=checkbox], [role=switch], [role=radio], [role=option]';

/** `face` is the part of the widget that shows its value. `ofGroup` are labels that belong to its group. */
export function labelOf(control: Element, face = control, ofGroup: Element[] = []): string | undefined {
  const showsValue = !control.matches(NAMED_BY_CONTENT);
  const isValue = (each: Element) => each.matches(VALUES) || (showsValue && each === face);
  const own = collapse(control.getAttribute('aria-label') ?? '');
  const parts = referencedBy(control, 'aria-labelledby').map((each) => {
    if (ofGroup.includes(each)) return '';
    if (each === control) return own || (showsValue ? '' : wordsIn(each));
    return showsValue && isWithin(each, control) ? '' : wordsIn(each, isValue);
  });
  const ofLabels = labelsFor(control).flatMap((label) => [
    wordsIn(label, (each) => isDecoration(each) || isValue(each)),
    wordsIn(label, isValue),
  ]);
  return [...ofLabels, collapse(parts.join(' ')), own].find(Boolean);
}

/** The browser ties a label only to a native control, but pages point labels at widgets too. */
export function labelsFor(element: Element): Element[] {
  const native = labelsOf(element);
  const id = element.getAttribute('id');
  if (native.length > 0 || !id) return native;
  return Array.from((element.getRootNode() as Document).querySelectorAll(`label[for="${CSS.escape(id)}"]`));
}

/** The one label that stands with the field, though nothing ties it to a control. */
export function looseLabelIn(wrappers: Element[], face: Element): string | undefined {
  for (const wrapper of wrappers) {
    const labels = selectDeep(wrapper, 'label').filter((each) => !(each as HTMLLabelElement).control);
    if (labels.length === 1) return wordsIn(labels[0]!, (each) => isDecoration(each) || each === face);
  }
  return undefined;
}

export function groupLabel(group: Element): string | undefined {
  const legend = group.querySelector(':scope > legend');
  const parts = referencedBy(group, 'aria-labelledby').map((each) => wordsIn(each, () => false));
  const texts = [parts.join(' '), group.getAttribute('aria-label') ?? '', legend ? wordsIn(legend, () => false) : ''];
  return texts.map(collapse).find(Boolean);
}

export function optionLabel(option: Element): string {
  return labelOf(option) ?? wordsIn(option);
}
