import { ELEMENT_NODE, inDocumentOrder, type Root } from './dom';
import { relatedTo } from './layout/relations';
import type { Filter, Query, QueryStep, Relation } from './protocol';
import { isVisible } from './state';
import { strategies } from './strategies/registry';
import { matcher, textOf } from './text';

export class BadLocator extends Error {}

export function resolve(query: Query, from: Root[] = [document]): Element[] {
  return query.reduce(applyStep, from) as Element[];
}

export function applyStep(current: Root[], step: QueryStep): Root[] {
  if ('nth' in step)
    return current.slice(step.nth, step.nth + 1 || undefined).slice(0, current.length < -step.nth ? 0 : 1);
  if ('filter' in step) return (current as Element[]).filter(passes(step.filter));
  if ('or' in step) return inDocumentOrder([...(current as Element[]), ...resolve(step.or)]);
  if ('relative' in step) return step.relations.reduce(keepRelated, applyStep(current, step.relative) as Element[]);
  try {
    const found = current.flatMap((root) => strategies[step.strategy]!.find(step.value, root));
    if (found.some((each) => !each || each.nodeType !== ELEMENT_NODE))
      throw new Error('its strategy must return elements');
    return current.length > 1 ? inDocumentOrder(found) : found;
  } catch (error) {
    const cause = String((error as Error)?.message ?? error).replace(/^Failed to execute '\w+' on '\w+': /, '');
    throw new BadLocator(isInternal(step) ? cause : `${step.strategy}=${step.value} is not a usable locator: ${cause}`);
  }
}

function keepRelated(elements: Element[], { kind, anchor, text }: Relation): Element[] {
  const anchors = resolve(anchor);
  if (anchors.length > 1) throw new BadLocator(`${anchors.length} elements match ${text}, and it must be one`);
  return anchors[0] ? relatedTo(anchors[0], kind, elements) : [];
}

function passes({ text, notText, has, hasNot, visible }: Filter): (element: Element) => boolean {
  const wanted = text === undefined ? undefined : matcher(text, 'part');
  const unwanted = notText === undefined ? undefined : matcher(notText, 'part');
  return (element) =>
    (!wanted || wanted(textOf(element))) &&
    !unwanted?.(textOf(element)) &&
    (!has || resolve(has, [element]).length > 0) &&
    (!hasNot || resolve(hasNot, [element]).length === 0) &&
    (visible === undefined || isVisible(element) === visible);
}

/** A step that a Form or Table has made, and that no user has written. */
export function isInternal({ strategy }: { strategy: string }): boolean {
  return strategy.includes(':');
}
