// The parts of a combobox that take a value away.
import { lineage, selectDeep } from '../dom';
import { boxOf, whyNotRendered } from '../state';
import { collapse } from '../text';
import { blocksIn, isDecoration } from './blocks';
import { faceOf, hasBackground, hasBorder } from './face';
import type { Parts } from './fields';
import { isWithin, textInputsIn } from './relations';

const CROSS = /^[×✕✖⨯]$/;

/** One of several values is drawn as a box of its own, with a button that takes it away. */
export function tagAround(text: Element, field: Parts): { tag: Element; remover: Element } | undefined {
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
