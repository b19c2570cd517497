// What is noted of elements, so that a later failure can tell what has become of them.
import { pagePath } from '../support/page-path';
import { controlOf, lineage, selectDeep } from './dom';
import type { ElementFacts, Match } from './protocol';
import { rowOf } from './row';
import { isEnabled, isPasswordField, isVisible, valueOf } from './state';
import { nameOf, roleOf } from './strategies/role';
import { TEST_ID } from './test-id';
import { collapse, hasOwnText, NEVER_SHOWN, textOf } from './text';

// Longer text is left out, not cut: half of a secret would no longer be recognised.
const LONGEST_TEXT = 120;
const MOST_DESCENDANTS = 40;
const MOST_SURVEYED = 3000;

/** `elements` is absent for a step about the window. */
export function matchOf(elements: Element[] | undefined): Match {
  const page = pagePath(location);
  if (!elements) return { page };
  if (elements.length !== 1) return { page, count: elements.length };
  return { page, count: 1, element: factsOf(elements[0]!), ...rowOf(elements[0]!) };
}

/** The elements that a locator is likely to be written for. */
export function survey(): ElementFacts[] {
  return selectDeep(document.body ?? document, '*')
    .filter((each) => !NEVER_SHOWN.includes(each.localName))
    .filter((each) => each.matches(`[id], [${TEST_ID}]`) || ownRole(each) || hasOwnText(each))
    .slice(0, MOST_SURVEYED)
    .map(factsOf);
}

function ownRole(element: Element): string | undefined {
  const role = roleOf(element) ?? undefined;
  return role === 'generic' || role === 'none' ? undefined : role;
}

export function factsOf(element: Element): ElementFacts {
  const short = (text: string | null | undefined) => (text && text.length <= LONGEST_TEXT ? text : undefined);
  const isSmall = element.getElementsByTagName('*').length <= MOST_DESCENDANTS;
  const name = isSmall ? short(nameOf(element)) : short(element.getAttribute('aria-label'));
  const text = isSmall ? contentOf(element) : undefined;
  return {
    role: ownRole(element) ?? element.localName,
    name,
    text: text === '' ? text : text === name ? undefined : short(text),
    id: short(element.getAttribute('id')),
    testId: short(element.getAttribute(TEST_ID)),
    place: placeOf(element),
    state: !isVisible(element) ? 'hidden' : !isEnabled(element) ? 'disabled' : undefined,
  };
}

function contentOf(element: Element): string {
  if (controlOf(element) !== element || !element.matches('input, textarea, select')) return textOf(element);
  return isPasswordField(element) || element.matches('[type=hidden i]') ? '' : collapse(valueOf(element) ?? '');
}

/** It outlasts a new tag, and new kinds of element beside the ancestors, but not a sibling's sliding into a gap. */
function placeOf(element: Element): string {
  const ancestors = lineage(element)
    .slice(1)
    .map((each) => {
      let rank = 0;
      for (let at = each.previousElementSibling; at; at = at.previousElementSibling)
        if (at.localName === each.localName) rank++;
      return `${each.localName}${rank}`;
    });
  const siblings = Array.from(element.parentNode?.children ?? []);
  let hash = 0;
  for (const sign of `${siblings.indexOf(element)}/${siblings.length} ${ancestors.join()}`)
    hash = (hash * 31 + sign.charCodeAt(0)) % 60_466_169;
  return hash.toString(36);
}
