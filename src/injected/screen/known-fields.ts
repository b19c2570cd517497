// What the fields of the project's page objects match in this document.
import { controlOf, lineage } from '../dom';
import { codeEditorOf } from '../editor/find';
import { EACH_ITEM, type Query } from '../protocol';
import { resolve } from '../query';
import { controlAt } from '../suggest/control';
import type { Count } from './format';

const MOST_ITEMS = 200;

export function isEachItem(step: Query[number]): boolean {
  return 'nth' in step && step.nth === EACH_ITEM;
}

/** In all items of a list. A field with a locator that cannot be used matches nothing. */
export function matchesOf(query: Query, from: Element | Document = document): Element[] {
  try {
    return resolve(
      query.filter((step) => !isEachItem(step)),
      [from],
    );
  } catch {
    return [];
  }
}

export function countOf(query: Query): Count {
  const most = (steps: Query, from: Element | Document): number => {
    const end = steps.findIndex(isEachItem);
    if (end < 0 || end === steps.length - 1) return resolve(end < 0 ? steps : steps.slice(0, end), [from]).length;
    const items = resolve(steps.slice(0, end), [from]).slice(0, MOST_ITEMS);
    return Math.max(0, ...items.map((item) => most(steps.slice(end + 1), item)));
  };
  try {
    return most(query, document);
  } catch (error) {
    return (error as Error).message;
  }
}

/** A field may name a control's label, the text in it, or any part of a code editor. */
export function standsFor(match: Element, control: Element): boolean {
  if (match === control || controlOf(match) === controlOf(control)) return true;
  if (!lineage(match).includes(control) && !lineage(control).includes(match)) return false;
  const editor = codeEditorOf(control);
  return editor ? codeEditorOf(match)?.input === editor.input : controlAt(match) === control;
}
