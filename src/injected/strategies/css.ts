import { type Root, inDocumentOrder, searchRoots, selectDeep } from '../dom';
import { registerStrategy } from './registry';

registerStrategy('css', find, (root) =>
  selectDeep(root, '[id], [class]').flatMap((element) =>
    [...(element.id ? [`#${element.id}`] : []), ...Array.from(element.classList, (name) => `.${name}`)].map(
      (selector): [string, Element] => [selector, element],
    ),
  ),
);

function find(value: string, root: Root): Element[] {
  const selector = /^\s*[>+~]/.test(value) ? `:scope ${value}` : value;
  const roots = searchRoots(root);
  const found = selectDeep(root, selector, roots);
  if (roots.length === 1) return found;
  return inDocumentOrder([...found, ...splitOutside(selector, ',').flatMap((each) => acrossShadowRoots(each, root))]);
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
  return hosts.flatMap((host) =>
    searchRoots(host)
      .slice(1)
      .flatMap((shadow) => Array.from(shadow.querySelectorAll(last))),
  );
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
