// Whether an element is in the accessibility tree.
import { elementAt, focusedElement, isTag, lineage, selectDeep } from '../dom';
import { whyNotRendered } from '../state';
import { perTurn } from './per-turn';

const topModal = perTurn(findTopModal);

export function isExposed(element: Element): boolean {
  return !whyNotRendered(element) && !isHiddenOption(element) && !whyLeftOut(element);
}

/** Why an element that may well be on the screen is not in the tree. */
export function whyLeftOut(element: Element): string | undefined {
  const ancestors = lineage(element);
  if (ancestors.some((each) => each.matches('[aria-hidden=true i]'))) return 'aria-hidden';
  const modal = topModal(document);
  if (modal && !ancestors.includes(modal)) return 'behind a modal dialog';
  // A modal dialog is not inert with what is around it.
  const inModal = modal ? ancestors.slice(0, ancestors.indexOf(modal) + 1) : ancestors;
  const isInert =
    inModal.some((each) => each.hasAttribute('inert')) ||
    getComputedStyle(element).getPropertyValue('interactivity') === 'inert';
  return isInert ? 'inert' : undefined;
}

/** An option counts as rendered whenever its list is. */
function isHiddenOption(element: Element): boolean {
  if (!isTag(element, 'option')) return false;
  return [element, element.closest('optgroup')].some(
    (each) => each && (each.hasAttribute('hidden') || getComputedStyle(each).display === 'none'),
  );
}

function findTopModal(page: Document): Element | undefined {
  const modals = selectDeep(page, 'dialog[open]').filter((dialog) => dialog.matches(':modal'));
  if (modals.length < 2) return modals[0];
  // Nothing tells their order, but only the last one opened takes the pointer, on its backdrop too, and the focus.
  const reachable = [elementAt(0, 0), focusedElement()].flatMap((each) => (each ? lineage(each) : []));
  return reachable.find((each) => modals.includes(each)) ?? modals.at(-1);
}
