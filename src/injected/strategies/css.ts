import { inDocumentOrder, isElement, type Root, searchRoots, selectBeyond, selectDeep } from '../dom';
import { registerStrategy } from './registry';

registerStrategy('css', find, (root) =>
  selectDeep(root, '[id], [class]').flatMap((element) =>
    [...(element.id ? [`#${element.id}`] : []), ...Array.from(element.classList, (name) => `.${name}`)].map(
      (selector): [string, Element] => [selector, element],
    ),
  ),
);

function find(value: string, root: Root): Element[] {
  const selectors = splitOutside(value, ',');
  if (selectors.some((each) => /^[>+~]/.test(each)))
    return inDocumentOrder(
      selectors.flatMap((each) => (/^[>+~]/.test(each) ? relative(each, root) : find(each, root))),
    );
  const roots = searchRoots(root);
  const found = selectDeep(root, value, roots);
  if (roots.length === 1) return found;
  return inDocumentOrder([...found, ...selectors.flatMap((each) => acrossShadowRoots(each, root))]);
}

/** For a selector that starts with a combinator. */
function relative(selector: string, root: Root): Element[] {
  const parent = root.parentNode as Root | null;
  if (selector.startsWith('>') || !parent) return find(`:scope ${selector}`, root);
  // Siblings are outside the element, so the search starts at its parent.
  const self = `:nth-child(${Array.from(parent.children).indexOf(root as Element) + 1})`;
  return Array.from(parent.querySelectorAll(`${isElement(parent) ? ':scope' : ':host'} > ${self} ${selector}`));
}

/** Lets a space in a selector step into a shadow root, which the browser's own matching never does. */
function acrossShadowRoots(selector: string, root: Root): Element[] {
  const parts: string[] = [];
  for (const piece of splitOutside(selector, ' ')) {
    const joins = /^[>+~]/.test(piece) || /[>+~]$/.test(parts.at(-1) ?? '');
    parts.push(joins ? `${parts.pop() ?? ''} ${piece}` : piece);
  }
  if (parts.length < 2) return [];
  const last = parts.pop()!;
  const hosts = find(parts.join(' '), root);
  return hosts.flatMap((host) => selectBeyond(searchRoots(host), last));
}

/** Splits at `separator`, but not inside brackets, quotes or escapes. */
function splitOutside(selector: string, separator: string): string[] {
  const parts = [''];
  let depth = 0;
  for (const token of selector.match(/\\[\da-f]{1,6} ?|\\.|"(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.)*'|./gis) ?? []) {
    if (token === '(' || token === '[') depth++;
    if (token === ')' || token === ']') depth--;
    if (token === separator && depth === 0) parts.push('');
    else parts[parts.length - 1] += token;
  }
  return parts.map((part) => part.trim()).filter((part) => part !== '');
}
