import { inDocumentOrder, isElement, lineage, type Root, searchRoots, selectDeep } from '../dom';
import { collapse, hasOwnText, matcher, NEVER_SHOWN, parseTextMatch, textOf } from '../text';
import { registerStrategy, sampled } from './registry';

const BUTTON_INPUTS = 'input[type=button], input[type=submit], input[type=reset]';

registerStrategy('text', find, (root) =>
  sampled(selectDeep(root, '*'), showsText).map((element) => [textOf(element), element]),
);

/** The smallest elements whose whole text matches. */
function find(value: string, root: Root): Element[] {
  const wanted = parseTextMatch(value);
  const matches = matcher(wanted);
  const letters = typeof wanted === 'string' ? collapse(wanted).replaceAll(' ', '') : '';
  const roots = searchRoots(root);
  const found = selectDeep(root, BUTTON_INPUTS, roots).filter((input) => matches(textOf(input)));
  const visit = (parent: Root): boolean => {
    let holdsMatch = false;
    for (let child = parent.firstElementChild; child; child = child.nextElementSibling) {
      if (NEVER_SHOWN.includes(child.localName) || !holdsInOrder(child.textContent ?? '', letters)) continue;
      if (visit(child)) holdsMatch = true;
      else if (matches(textOf(child))) holdsMatch = found.push(child) > 0;
    }
    return holdsMatch;
  };
  roots.forEach(visit);
  if (roots.length === 1) return inDocumentOrder(found);
  // Text that a slot shows is not in the shadow tree's own `textContent`.
  const tops = roots.slice(1).map((each) => (isElement(each) ? each : (each as ShadowRoot).host));
  found.push(...tops.filter((top) => top !== root && matches(textOf(top))));
  for (const slot of selectDeep(root, 'slot', roots)) {
    const [holder, { host }] = [slot.parentElement, slot.getRootNode() as ShadowRoot];
    if (holder && holder !== root && !found.includes(host) && matches(textOf(holder))) found.push(holder);
  }
  const outer = new Set(found.flatMap((element) => lineage(element).slice(1)));
  return inDocumentOrder(found.filter((element) => !outer.has(element)));
}

/** A cheap test that spares most elements the work of computing their shown text. */
function holdsInOrder(text: string, letters: string): boolean {
  let at = -1;
  for (let index = 0; index < letters.length; index++) {
    at = text.indexOf(letters[index]!, at + 1);
    if (at < 0) return false;
  }
  return true;
}

function showsText(element: Element): boolean {
  return (element.matches(BUTTON_INPUTS) || hasOwnText(element)) && !element.closest(NEVER_SHOWN.join());
}
