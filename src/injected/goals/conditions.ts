import { preview, startTag } from '../describe';
import { controlOf, focusedElement } from '../dom';
import type { Condition } from '../protocol';
import { isChecked, isEnabled, isMixed, isPasswordField, isVisible, valueOf, whyHidden } from '../state';
import { collapse, matcher, quote, shownText, textOf } from '../text';
import { type Look, never, notYet, type Progress, reached, withOne } from './look';

export function check(condition: Condition, negated: boolean, look: Look): Progress {
  const verdict = (holds: boolean, found: string) => (holds !== negated ? reached() : notYet(found));
  const { elements } = look;
  switch (condition.is) {
    case 'title':
      return verdict(matcher(condition.wanted)(collapse(document.title)), `found  ${quote(document.title)}`);
    case 'url':
      return verdict(matcher(condition.wanted, 'exact')(location.href), `found  ${quote(location.href)}`);
    case 'count':
      if (elements.length === 0 && condition.wanted > 0 && !negated) return withOne(look, reached);
      return verdict(elements.length === condition.wanted, `found  ${elements.length}`);
    case 'toggled':
      return verdict(
        elements.every(
          (each) => !isMixed(each) && (condition.wanted === 'either' || isChecked(each) === condition.wanted),
        ),
        'it was clicked, and its state did not change',
      );
    case 'texts': {
      const texts = elements.map(shownText);
      const holds =
        texts.length === condition.wanted.length && condition.wanted.every((each, at) => matcher(each)(texts[at]!));
      return verdict(holds, `found  [${texts.slice(0, 30).map(quote).join(', ')}]`);
    }
    case 'visible': {
      if (!negated) break;
      const shown = elements.find(isVisible);
      return shown ? notYet(`${preview(shown)} is visible`) : reached();
    }
  }
  // Every other condition, negated or not, is about one element: a mistyped locator must not pass.
  return withOne(look, (element): Progress => {
    switch (condition.is) {
      case 'visible':
        return verdict(isVisible(element), `it is hidden (${whyHidden(element)})`);
      case 'enabled':
        return verdict(isEnabled(element), negated ? 'it is enabled' : 'it is disabled');
      case 'focused':
        return verdict(
          focusedElement() === controlOf(element),
          `the focus is on ${startTag(focusedElement() ?? element)}`,
        );
      case 'checked': {
        const checked = isChecked(element);
        if (checked === undefined) return never(`${startTag(element)} is not a check box, radio button or switch`);
        return verdict(checked, checked ? 'it is checked' : 'it is not checked');
      }
      case 'value': {
        const value = valueOf(element);
        if (value === undefined) return never(`${startTag(element)} has no value; compare its text instead`);
        const found = isPasswordField(element) ? `a password of ${value.length} characters` : quote(value);
        return verdict(matcher(condition.wanted, 'exact')(value), `found  ${found}`);
      }
      case 'attribute': {
        const value = element.getAttribute(condition.name);
        if (value === null) return verdict(false, `it has no attribute ${condition.name}`);
        return verdict(condition.wanted === undefined || matcher(condition.wanted)(value), `found  ${quote(value)}`);
      }
      case 'text':
      case 'containsText': {
        if (element.matches('textarea, input:not([type=button], [type=submit], [type=reset])')) {
          return never(`${startTag(element)} has a value, not text; use .to.have.value(…)`);
        }
        const text = shownText(element);
        const hidden = text === '' && textOf(element);
        const found = hidden
          ? `it is hidden (${whyHidden(element)}), with the text ${quote(hidden)}`
          : `found  ${quote(text)}`;
        return verdict(matcher(condition.wanted, condition.is === 'text' ? 'whole' : 'part')(text), found);
      }
    }
  });
}
