// The tree as it is shown: open shadow roots included.

export type Root = Document | Element | ShadowRoot;

export const ELEMENT_NODE = 1;
export const TEXT_NODE = 3;

export function isTag<K extends keyof HTMLElementTagNameMap>(
  element: Element,
  tag: K,
): element is HTMLElementTagNameMap[K] & Element {
  return element.localName === tag;
}

/** `root`, the elements from outside that its slots show, and every open shadow root in these. */
export function searchRoots(root: Root): Root[] {
  const roots = [root, ...slottedIn(root)];
  for (const each of [...roots]) if ((each as Element).shadowRoot) roots.push((each as Element).shadowRoot!);
  for (let at = 0; at < roots.length; at++) {
    // Every look runs this loop over the whole page. Destructuring escapes the shield, so only a hit is read through it.
    const all = roots[at]!.querySelectorAll('*');
    for (let index = 0, { length } = all; index < length; index++) {
      const element = all[index]!;
      const { shadowRoot } = element;
      if (shadowRoot && element.shadowRoot) roots.push(element.shadowRoot);
    }
  }
  return roots;
}

function slottedIn(root: Root): Element[] {
  if (root.getRootNode() === document) return [];
  const slots = Array.from(root.querySelectorAll('slot'));
  if (isElement(root) && isTag(root, 'slot')) slots.unshift(root);
  return slots.flatMap((slot) => slot.assignedElements()).flatMap((each) => [each, ...slottedIn(each)]);
}

export function isElement(node: Node): node is Element {
  return node.nodeType === ELEMENT_NODE;
}

export function selectDeep(root: Root, selector: string, roots = searchRoots(root)): Element[] {
  const own = Array.from(root.querySelectorAll(selector));
  return roots.length === 1 ? own : inDocumentOrder([...own, ...selectBeyond(roots, selector)]);
}

/** In all of `searchRoots` but the first. */
export function selectBeyond(roots: Root[], selector: string): Element[] {
  // It would come to mean each of these roots in turn.
  if (selector.includes(':scope')) return [];
  return roots
    .slice(1)
    .flatMap((each) => [
      ...(isElement(each) && each.matches(selector) ? [each] : []),
      ...each.querySelectorAll(selector),
    ]);
}

export function inDocumentOrder(elements: Element[]): Element[] {
  if (elements.length < 2) return elements;
  const wanted = new Set(elements);
  const ordered: Element[] = [];
  const visit = (root: Root): void => {
    const walker = document.createTreeWalker(root, ELEMENT_NODE);
    while (wanted.size > 0 && walker.nextNode()) {
      const element = walker.currentNode as Element;
      if (wanted.delete(element)) ordered.push(element);
      if (element.shadowRoot) visit(element.shadowRoot);
    }
  };
  visit(document);
  return [...ordered, ...wanted];
}

export function shownParent(node: Element): Element | null {
  return node.assignedSlot ?? node.parentElement ?? (node.parentNode as ShadowRoot | null)?.host ?? null;
}

export function shownChildren(element: Element): Iterable<Node> {
  if (element.shadowRoot) return element.shadowRoot.childNodes;
  const assigned = isTag(element, 'slot') ? element.assignedNodes() : [];
  return assigned.length > 0 ? assigned : element.childNodes;
}

/** `element` and its ancestors, innermost first. */
export function lineage(element: Element): Element[] {
  const elements: Element[] = [];
  for (let at: Element | null = element; at; at = shownParent(at)) elements.push(at);
  return elements;
}

export function closest(element: Element, selector: string): Element | undefined {
  return lineage(element).find((each) => each.matches(selector));
}

export function elementAt(x: number, y: number): Element | undefined {
  let hit = document.elementFromPoint(x, y) ?? undefined;
  while (hit?.shadowRoot) {
    const shadow = hit.shadowRoot;
    let inner = shadow.elementFromPoint(x, y) ?? undefined;
    // Over slotted text the answer is the host again, though the event goes through the shadow tree.
    if (inner === hit) inner = shadow.elementsFromPoint(x, y).find((each) => each.getRootNode() === shadow);
    if (!inner) break;
    hit = inner;
  }
  return hit;
}

export function focusedElement(): Element | null {
  let focused = document.activeElement;
  while (focused?.shadowRoot?.activeElement) focused = focused.shadowRoot.activeElement;
  return focused;
}

/** Whether a document of another origin lies between this one and the top. */
export function isForeignFrame(): boolean {
  try {
    for (let above: Window = window; above !== window.top; above = above.parent) void above.parent.document;
    return false;
  } catch {
    return true;
  }
}

export function labelsOf(element: Element): Element[] {
  return Array.from((element as HTMLInputElement).labels ?? []);
}

/** A label stands for its control, except where a link in it takes the click. */
export function controlOf(element: Element): Element {
  if (element.matches('input, textarea, select, button') || (element as HTMLElement).isContentEditable) return element;
  return element.closest<HTMLLabelElement>('label, label a[href], label button')?.control ?? element;
}
