// What a combobox shows as chosen.
import { lineage, selectDeep } from '../dom';
import type { FieldOption } from '../protocol';
import { boxOf, whyNotRendered } from '../state';
import { collapse } from '../text';
import { type Block, blocksIn, isDecoration } from './blocks';
import { faceOf, hasBackground, hasBorder } from './face';
import type { Parts } from './fields';
import { labelsFor } from './labels';
import { isWithin, popupsOf, referenced, textInputsIn } from './relations';
import { isClipped } from './twins';

const NO_VALUE = 'label, legend, select, button, svg, [role=listbox], [role=log], [role=alert], [aria-live]';
const PLACEHOLDER = /^[\w-]*placeholder(__?[\w-]+)?$/i;
const GLYPH = /^[×✕✖⨯▼▾▲▴⌄]$/;
const CROSS = /^[×✕✖⨯x]$/;

export interface Choice {
  /** All that is shown, as one text. */
  text: string;
  chosen: FieldOption[];
  isMultiple: boolean;
  hasTags: boolean;
}

export function choiceOf(field: Parts): Choice {
  const control = field.controls[0]!;
  const input = textInputsIn(control).find((each) => !field.twins.includes(each) && !whyNotRendered(each));
  const twins = field.twins.filter((each) => each.hasAttribute('name') || each.matches('[aria-hidden=true]'));
  const values = twins.map((twin) => (twin as HTMLInputElement).value);
  const blocks = valueBlocks(field);
  const hasTags = blocks.length > 0 && blocks.every(({ element }) => tagAround(element, field));
  const isMultiple =
    hasTags ||
    [control, ...popupsOf(control)].some((each) => each.matches('[aria-multiselectable=true]')) ||
    twins.some((twin) => /\[\d*\]$/.test(twin.getAttribute('name') ?? ''));
  let labels = input?.value && !hasTags ? [input.value] : blocks.map(({ text }) => text);
  // Where the widget shows nothing, what it would submit is still its value.
  if (labels.length === 0 && isMultiple) labels = values.filter(Boolean);
  if (labels.length > 1 && !isMultiple && values.length < 2) {
    const text = labels.join(' ');
    return { text, chosen: labels.map((label) => ({ label, value: label, isChosen: true })), isMultiple, hasTags };
  }
  const chosen = labels.map((label, at) => ({
    label,
    value: values.length === labels.length ? values[at]! : label,
    isChosen: true,
  }));
  // Without a value, the text is a prompt such as "Choose…".
  const isPrompt = !input?.value && values.length > 0 && values.every((value) => value === '');
  return { text: isPrompt ? '' : labels.join(', '), chosen, isMultiple: isMultiple || labels.length > 1, hasTags };
}

function valueBlocks(field: Parts): Block[] {
  const control = field.controls[0]!;
  const face = faceOf(field);
  const described = referenced(control, 'aria-describedby');
  const labels = [...labelsFor(control), ...referenced(control, 'aria-labelledby')];
  const apart = [...described, ...popupsOf(control), ...labels.filter((each) => !isWithin(each, control))];
  const isNoValue = (each: Element) =>
    isDecoration(each) || each.matches(NO_VALUE) || apart.includes(each) || isPlaceholder(each) || isClipped(each);
  if (isPlaceholder(control) && !control.matches('input')) return [];
  return blocksIn(face, (each) => isNoValue(each) || GLYPH.test(collapse(each.textContent)));
}

function isPlaceholder(element: Element): boolean {
  const words = [element.getAttribute('id') ?? '', ...element.classList];
  return (
    element.matches('[data-placeholder=""], [data-placeholder=true]') || words.some((word) => PLACEHOLDER.test(word))
  );
}

/** One of several values is drawn as a box of its own, with a button that takes it away. */
function tagAround(text: Element, field: Parts): { tag: Element; remover: Element } | undefined {
  const around = lineage(text);
  const inputs = textInputsIn(field.controls[0]!);
  const tag = around
    .slice(0, around.indexOf(faceOf(field)))
    .filter((each) => !inputs.some((input) => isWithin(input, each)))
    .find((each) => hasBackground(each) || hasBorder(each));
  const remover = tag && selectDeep(tag, '*').find((each) => isRemover(each, text));
  return remover && { tag, remover };
}

function isRemover(element: Element, text: Element): boolean {
  if (whyNotRendered(element) || isWithin(text, element)) return false;
  if (element.matches('button, [role=button]') || CROSS.test(collapse(element.textContent))) return true;
  const isAfter = boxOf(element).left > boxOf(text).left + boxOf(text).width / 2;
  return element.matches('svg, i, a') && collapse(element.textContent) === '' && isAfter;
}

/** The tags in the face, by their texts. A widget's own list of options is no such thing. */
export function tagsOf(field: Parts): { label: string; tag: Element; remover: Element }[] {
  const isApart = (each: Element) =>
    isDecoration(each) || each.matches('select, button, svg') || CROSS.test(collapse(each.textContent));
  return blocksIn(faceOf(field), isApart).flatMap(({ element, text }) => {
    const found = tagAround(element, field);
    return found ? [{ label: text, ...found }] : [];
  });
}

/** The button that empties a combobox. Some appear only under the pointer. */
export function clearerOf(field: Parts): Element | undefined {
  const face = faceOf(field);
  const box = field.wrappers.findLast((each) => boxOf(each).height <= boxOf(face).height + 4) ?? face;
  return selectDeep(box, '*').find((each) => {
    const name = `${each.getAttribute('aria-label')} ${each.getAttribute('title')}`;
    const clears = /\b(clear|remove|close-)/i.test(name) || CROSS.test(collapse(each.textContent));
    return clears && boxOf(each).width > 0;
  });
}
