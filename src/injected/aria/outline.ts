// The accessibility tree, with the roles, names and states that `role=` goes by.
import { isElement, isTag, shownChildren, TEXT_NODE } from '../dom';
import type { OutlineNode, TextMatch } from '../protocol';
import { isPasswordField, valueOf } from '../state';
import { collapse, matcher, NEVER_SHOWN, textOf } from '../text';
import { isExposed } from './exposure';
import { nameOf } from './name';
import { roleOf } from './role';
import { STATES } from './states';
import { canonical, isRole, RANGES } from './vocabulary';

const MOST_LINES = 2000;
// These only group or style what is in them.
const UNLISTED = /^(none|generic|rowgroup|strong|emphasis|code|mark|time|subscript|superscript)$/;
const FIELDS =
  'textarea, input:not([type=button], [type=submit], [type=reset], [type=image], [type=checkbox], [type=radio])';

/** Text stays apart from nodes until its neighbours are known. */
type Part = OutlineNode | string;

export function outlineOf(element: Element): OutlineNode[] {
  return joinTexts(partsOf(element));
}

function partsOf(element: Element): Part[] {
  const { display } = getComputedStyle(element);
  if (display === 'none' || NEVER_SHOWN.includes(element.localName) || element.matches('[aria-hidden=true i]'))
    return [];
  // What is inside may be exposed all the same, as a modal dialog is.
  const isShown = isExposed(element);
  const role = isShown ? listedRole(element) : undefined;
  const isLeaf = element.matches(`${FIELDS}, iframe`) || role === 'img';
  const showsText = isShown && !(isTag(element, 'details') && !element.open) && !namesControl(element);
  const inside = Array.from(isLeaf ? [] : shownChildren(element)).flatMap((node): Part[] => {
    if (isElement(node)) return partsOf(node);
    return node.nodeType === TEXT_NODE && showsText ? [node.nodeValue!] : [];
  });
  if (role) return [nodeFor(element, role, joinTexts(inside))];
  const isInLine = (display.startsWith('inline') || display === 'contents') && element.localName !== 'br';
  return isInLine ? inside : [' ', ...inside, ' '];
}

/** Such text is in the outline already, as the control's name. */
function namesControl(element: Element): boolean {
  const control = element.closest('label')?.control;
  return !!control && !control.contains(element) && isExposed(control) && nameOf(control).includes(textOf(element));
}

function listedRole(element: Element): string | undefined {
  const role = roleOf(element) ?? (element.matches('input, iframe') ? element.localName : 'none');
  return UNLISTED.test(role) ? undefined : role;
}

function nodeFor(element: Element, role: string, inside: OutlineNode[]): OutlineNode {
  const name = nameOf(element) || undefined;
  const states: Record<string, string> = {};
  for (const [key, { read }] of Object.entries(STATES)) {
    const value = read(element, role);
    if (value !== undefined && value !== 'false') states[key] = value;
  }
  if (element.matches(FIELDS) || RANGES.has(role)) {
    const value = isPasswordField(element) ? '' : (valueOf(element) ?? element.getAttribute('aria-valuenow'));
    return { role, name, states, text: collapse(value ?? '') || undefined, children: [] };
  }
  const children = inside.filter((child) => child.role !== 'text' || child.text !== name);
  const isOnlyText = children.length === 1 && children[0]!.role === 'text';
  return { role, name, states, text: isOnlyText ? children[0]!.text : undefined, children: isOnlyText ? [] : children };
}

function joinTexts(parts: Part[]): OutlineNode[] {
  const nodes: OutlineNode[] = [];
  let text = '';
  for (const part of [...parts, undefined]) {
    if (typeof part === 'string') {
      text += part;
      continue;
    }
    if (collapse(text)) nodes.push(textNode(collapse(text)));
    text = '';
    if (part) nodes.push(part);
  }
  return nodes;
}

function textNode(text: string): OutlineNode {
  return { role: 'text', states: {}, text, children: [] };
}

export function outlineLines(nodes: OutlineNode[], most = MOST_LINES): string[] {
  const linesOf = ({ role, name, states, text, children }: OutlineNode): string[] => {
    const marks = Object.entries(states).map(([key, value]) => (value === 'true' ? ` [${key}]` : ` [${key}=${value}]`));
    const line = `${role}${name ? ` ${JSON.stringify(name)}` : ''}${marks.join('')}${text ? `: ${text}` : ''}`;
    return [line, ...children.flatMap(linesOf).map((each) => `  ${each}`)];
  };
  const lines = nodes.flatMap(linesOf);
  return lines.length > most ? [...lines.slice(0, most), `… and ${lines.length - most} more lines`] : lines;
}

/** A word that nothing can have would let every check for absence pass. */
export function unknownWord(wanted: OutlineNode<TextMatch>[]): string | undefined {
  for (const { role, states, children } of wanted) {
    if (!isRole(canonical(role)) && !['text', 'input', 'iframe'].includes(role)) return `"${role}" is no role`;
    const state = Object.keys(states).find((key) => !Object.hasOwn(STATES, key));
    const problem = state ? `[${state}] is not one of ${Object.keys(STATES).join(', ')}` : unknownWord(children);
    if (problem) return problem;
  }
  return undefined;
}

/** Whether the wanted nodes are there in this order, at any depth, each with its own children inside it. */
export function hasOutline(nodes: OutlineNode[], wanted: OutlineNode<TextMatch>[]): boolean {
  let found = 0;
  // Of two nested matches the inner one is taken, which leaves the most for the next.
  const visit = (node: OutlineNode): void => {
    const before = found;
    node.children.forEach(visit);
    const next = wanted[found];
    if (next && found === before && fits(node, next)) found++;
  };
  nodes.forEach(visit);
  return found === wanted.length;
}

function fits(node: OutlineNode, { role, name, states, text, children }: OutlineNode<TextMatch>): boolean {
  const isLike = (wanted: TextMatch | undefined, found = '') => wanted === undefined || matcher(wanted)(found);
  return (
    (canonical(role) === node.role || (role === 'text' && node.text !== undefined)) &&
    isLike(name, node.name) &&
    isLike(text, node.text) &&
    Object.entries(states).every(([key, value]) => (node.states[key] ?? 'false') === value) &&
    (children.length === 0 || hasOutline(node.text ? [textNode(node.text)] : node.children, children))
  );
}
