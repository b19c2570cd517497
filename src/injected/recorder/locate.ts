// All that Node needs to write code for an element.
import { isStable } from '../../support/generated';
import { lineage } from '../dom';
import { resolve } from '../query';
import { contextOf, wordsFor } from '../suggest/naming';
import { Suggester } from '../suggest/suggester';
import { wordingOf } from '../suggest/wording';
import { textOf } from '../text';
import { fieldsFor } from './fields';
import type { Located } from './messages';

/** `ignoresText` is for an element whose text is to be asserted or changed. */
export function locate(element: Element, ignoresText = false): Located {
  const suggester = new Suggester();
  return {
    suggestion: suggester.suggest(element, { ignoresText }),
    portable: portable(element, suggester, ignoresText),
    name: wordsFor(element, ignoresText),
    context: contextOf(element),
    fields: fieldsFor(element, ignoresText),
  };
}

function portable(element: Element, suggester: Suggester, ignoresText: boolean): string {
  const [first, ...rest] = suggester.suggest(element, { isCssOnly: true });
  const selector = first && rest.length === 0 && first.nth === undefined ? first.locator : undefined;
  if (selector?.match(/^css=#[\w-]+$/)) return `id=${element.getAttribute('id')}`;
  const text = !ignoresText && element.matches('a') && wordingOf(textOf(element)).exact;
  if (text && resolve([{ strategy: 'link', value: JSON.stringify(text) }]).length === 1) return `linkText=${text}`;
  return selector ?? `css=${cssPath(element)}`;
}

/** Selenium IDE cannot find a row by its text, so there a path is the last resort. */
function cssPath(element: Element): string {
  const parts: string[] = [];
  for (const each of lineage(element)) {
    const id = each.getAttribute('id');
    if (isStable(id) && each !== element) return [`#${CSS.escape(id)}`, ...parts].join(' > ');
    const twins = Array.from(each.parentNode!.children).filter((sibling) => sibling.localName === each.localName);
    parts.unshift(CSS.escape(each.localName) + (twins.length > 1 ? `:nth-of-type(${twins.indexOf(each) + 1})` : ''));
    if (!each.parentElement || each === document.body) break;
  }
  return parts.join(' > ');
}
