// What a combobox shows as chosen.
import { referencedBy } from '../aria/references';
import { lineage } from '../dom';
import type { FieldOption } from '../protocol';
import { whyNotRendered } from '../state';
import { collapse } from '../text';
import { type Block, blocksIn, isDecoration } from './blocks';
import { faceOf } from './face';
import type { Parts } from './fields';
import { labelsFor } from './labels';
import { isPlaceholder } from './placeholder';
import { isFloating, isWithin, popupsOf, textInputsIn } from './relations';
import { tagAround } from './tags';
import { isClipped } from './twins';

const NO_VALUE = 'label, legend, select, svg, [role=listbox], [role=log], [role=alert]';
const ASIDES = 'button, [aria-live]';
const GLYPH = /^[×✕✖⨯▼▾▲▴⌄]$/;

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
  const twins = field.twins.filter((each) => each.matches('input:is([name], [aria-hidden=true])'));
  const values = twins.map((twin) => (twin as HTMLInputElement).value);
  const blocks = valueBlocks(field);
  const hasTags = blocks.length > 0 && blocks.every(({ element }) => tagAround(element, field));
  const isMultiple =
    hasTags ||
    field.twins.some((twin) => twin.matches('select[multiple]')) ||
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
  const described = referencedBy(control, 'aria-describedby');
  const labels = [...labelsFor(control), ...referencedBy(control, 'aria-labelledby')];
  const apart = [...described, ...popupsOf(control), ...labels.filter((each) => !isWithin(each, control))];
  const isNoValue = (each: Element) =>
    isDecoration(each) ||
    each.matches(NO_VALUE) ||
    isPlaceholder(each, control) ||
    GLYPH.test(collapse(each.textContent));
  const isAside = (each: Element) => each.matches(ASIDES) || apart.includes(each) || isClipped(each);
  if (isPlaceholder(control, control) && !control.matches('input')) return [];
  let blocks = blocksIn(face, (each) => isNoValue(each) || isAside(each));
  // Without a text box, the value itself may be on a button or in a live region.
  if (blocks.length === 0 && textInputsIn(control).length === 0)
    blocks = blocksIn(face, (each) => isNoValue(each) || isClipped(each));
  // A label that floats in the face may be a plain copy of the name.
  const name = control.getAttribute('aria-label');
  const floats = (element: Element) => lineage(element).some((each) => isFloating(each) && isWithin(each, face));
  const copy = blocks.find(({ element, text }) => text.replace(/\s*\*$/, '') === name && floats(element));
  return blocks.filter((block) => block !== copy);
}
