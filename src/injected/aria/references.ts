/** The elements that an attribute such as `aria-owns` lists by id. */
export function referencedBy(element: Element, attribute: string): Element[] {
  const ids = element.getAttribute(attribute)?.trim();
  if (!ids) return [];
  const scope = element.getRootNode() as Document;
  return ids.split(/\s+/).flatMap((id) => scope.getElementById?.(id) ?? []);
}

/** A script can also give the elements themselves, which leaves the attribute empty. */
export function labelledBy(element: Element): readonly Element[] {
  return element.getAttribute('aria-labelledby') === ''
    ? (element.ariaLabelledByElements ?? [])
    : referencedBy(element, 'aria-labelledby');
}
