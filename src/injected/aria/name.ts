// The accessible name (W3C accname). Where that leaves room, as it does for spaces, this does what Chromium does.
import { closest, ELEMENT_NODE, isTag, shownChildren, TEXT_NODE } from '../dom';
import { whyNotRendered } from '../state';
import { collapse, NEVER_SHOWN } from '../text';
import { generatedText } from './generated-text';
import { captionsOf, embeddedValue, nativeText } from './native-name';
import { labelledBy, referencedBy } from './references';
import { roleOf } from './role';
import { CONTAINERS, NAMED_BY_CONTENT } from './vocabulary';

const SILENT = '[aria-hidden=true i], [inert]';
const WITHOUT_TEXT = [...NEVER_SHOWN, 'desc', 'title', 'metadata', 'iframe', 'textarea', 'select', 'audio', 'video'];

interface Walk {
  /** The element that is being named. */
  subject: Element;
  /** No element gives its text twice, which also ends loops. */
  visited: Set<Element>;
  isInReference: boolean;
  /** A hidden label counts whole, but the hidden parts of a shown one do not. */
  takesHidden: boolean;
}

export function nameOf(element: Element): string {
  const role = roleOf(element) ?? '';
  const walk = { subject: element, visited: new Set([element]), isInReference: false, takesHidden: false };
  const name = givenName(element, role, walk) || (NAMED_BY_CONTENT.has(role) ? contentOf(element, walk) : '');
  return collapse(name) || collapse(hintOf(element)) || (NAMED_BY_CONTENT.has(role) ? iconHintOf(element) : '');
}

/** A cheap test that spares most elements of a large page the work of computing their names. */
export function mayBeNamed(element: Element, name: string): boolean {
  const isNamedByContent =
    !element.shadowRoot &&
    element.matches(':is(a, button, td, th, h1, h2, h3, h4, h5, h6):not([role], [aria-label], [aria-labelledby])') &&
    captionsOf(element).length === 0 &&
    !element.namespaceURI?.endsWith('/svg');
  if (!isNamedByContent) return true;
  for (let node = element.firstChild; node; node = node.nextSibling)
    if (node.nodeType === TEXT_NODE && !name.includes(collapse(node.nodeValue!))) return false;
  return true;
}

function hintOf(element: Element): string {
  const hints = ['title', 'placeholder', 'aria-placeholder'].map((name) => element.getAttribute(name)?.trim());
  return hints.find(Boolean) ?? '';
}

/** As in `<button><i title="Delete"></i></button>`. */
function iconHintOf(element: Element): string {
  const icon = element.querySelector('[title]');
  return icon && !whyNotRendered(icon) && !closest(icon, SILENT) ? collapse(hintOf(icon)) : '';
}

/** The name that does not come from the element's content, or nothing. */
function givenName(element: Element, role: string, walk: Walk): string {
  const references = walk.isInReference ? [] : labelledBy(element);
  const referenced = joined(references, (label) => {
    // A reference may name an element twice, or the subject itself.
    const visited = new Set(label === walk.subject ? [] : [walk.subject]);
    const text = labelText(label, { ...walk, visited, isInReference: true });
    walk.visited.add(label);
    return text;
  });
  if (referenced) return referenced;
  const value = element === walk.subject ? '' : embeddedValue(element, role, (option) => partOf(option, walk));
  const stated = value?.trim() || element.getAttribute('aria-label')?.trim();
  if (stated || role === 'none') return stated ?? '';
  return joined(captionsOf(element), (label) => labelText(label, walk)) || nativeText(element).trim();
}

function joined(labels: readonly Element[], textOf: (label: Element) => string): string {
  return labels.map(textOf).join(' ').trim();
}

function labelText(label: Element, walk: Walk): string {
  const takesHidden = whyNotRendered(label) !== undefined || closest(label, SILENT) !== undefined;
  return partOf(label, { ...walk, takesHidden }, true);
}

/** What an element adds to the name, with spaces around it unless it runs on with its neighbours. */
function partOf(element: Element, walk: Walk, isLabel = false): string {
  if (walk.visited.has(element)) return '';
  walk.visited.add(element);
  const style = getComputedStyle(element);
  const display = style.display;
  if (!walk.takesHidden && (display === 'none' || element.matches(SILENT))) return '';
  if (isTag(element, 'br') || isTag(element, 'wbr')) return element.localName === 'br' ? ' ' : '';
  const isShown = walk.takesHidden || style.visibility === 'visible';
  const role = roleOf(element) ?? '';
  const given = isShown && !isTag(element, 'slot') ? givenName(element, role, walk) : '';
  if (given) return ` ${given} `;

  const hasText =
    isLabel || (!WITHOUT_TEXT.includes(element.localName) && (walk.isInReference || !isContainer(element, role)));
  const text = hasText ? contentOf(element, walk, isShown) : '';
  const hint = isShown && (isLabel || (role !== '' && role !== 'none')) && !text.trim() ? hintOf(element) : '';
  if (hint) return ` ${hint} `;
  return display === 'inline' || display === 'contents' ? text : ` ${text} `;
}

function isContainer(element: Element, role: string): boolean {
  return CONTAINERS.has(role) && !element.matches(':is(address, details, svg):not([role])');
}

function contentOf(element: Element, walk: Walk, showsText = true): string {
  const isFolded = isTag(element, 'details') && !element.open && !walk.takesHidden;
  let text = generatedText(element, '::before');
  for (const node of shownChildren(element)) {
    if (isFolded && (node as Element).localName !== 'summary') continue;
    if (node.nodeType === TEXT_NODE && showsText) text += node.nodeValue;
    if (node.nodeType === ELEMENT_NODE) text += partOf(node as Element, walk);
  }
  text += generatedText(element, '::after');
  for (const owned of referencedBy(element, 'aria-owns')) text += ` ${partOf(owned, walk)}`;
  return text;
}
