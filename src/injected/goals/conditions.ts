import { cutList } from '../../support/cut-list';
import { hasOutline, outlineLines, outlineOf, unknownWord } from '../aria/outline';
import { preview, startTag } from '../describe';
import { controlOf, focusedElement } from '../dom';
import type { Condition } from '../protocol';
import { readValue } from '../editor/value';
import { chosenValues, isChecked, isEnabled, isMixed, isPasswordField, isVisible, whyHidden } from '../state';
import { collapse, innerTextOf, matcher, quote, shownText, textOf } from '../text';
import { type Look, never, notYet, type Progress, reached, withOne } from './look';
import { isSameStyle, whyNoStyle } from './style';

const MOST_OUTLINE_LINES = 60;
const MOST_TEXTS = 30;
const FIELDS = 'input, textarea, select, [contenteditable], [role=textbox], [role=combobox], [aria-readonly]';

const quoteAll = (texts: string[], focus?: number) => `[${cutList(texts.map(quote), MOST_TEXTS, focus).join(', ')}]`;

export function watch(condition: Condition, negated: boolean, look: Look): Progress {
  const progress = check(condition, negated, look);
  if (!progress.ok) return reached(progress.found);
  return look.isFinal ? reached() : notYet('it holds');
}

export function check(condition: Condition, negated: boolean, look: Look): Progress {
  const verdict = (holds: boolean, ...found: string[]) => (holds !== negated ? reached() : notYet(...found));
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
      const unlike = condition.wanted.findIndex((each, at) => at >= texts.length || !matcher(each)(texts[at]!));
      const first = unlike < 0 ? condition.wanted.length : unlike;
      const holds = unlike < 0 && texts.length === first;
      const found = `found  ${quoteAll(texts, holds ? 0 : first)}`;
      if (holds || Math.max(texts.length, condition.wanted.length) <= MOST_TEXTS) return verdict(holds, found);
      const item = first < texts.length ? `is ${quote(texts[first]!)}` : 'is missing';
      return verdict(holds, found, `the first to differ is item ${first + 1}, which ${item}`);
    }
    case 'containsTexts': {
      const texts = elements.map(shownText);
      const wanted = condition.wanted.map((each) => matcher(each, 'part'));
      const found = texts.reduce((count, text) => (wanted[count]?.(text) ? count + 1 : count), 0);
      // Also with .not: a mistyped locator must not pass.
      if (elements.length === 0) return withOne(look, reached);
      const holds = found === wanted.length;
      if (holds || texts.length <= MOST_TEXTS) return verdict(holds, `found  ${quoteAll(texts)}`);
      const after = found > 0 ? ', after those before it' : '';
      return verdict(holds, `found  ${quoteAll(texts)}`, `no item has wanted text ${found + 1}${after}`);
    }
    case 'present':
      if (elements.length === 0) return negated ? reached() : withOne(look, reached);
      return verdict(true, `found  ${preview(elements[0]!)}`);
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
      case 'disabled':
        return verdict(!isEnabled(element), negated ? 'it is disabled' : 'it is enabled');
      case 'editable': {
        const field = controlOf(element) as HTMLElement;
        if (!field.isContentEditable && !field.matches(FIELDS)) return never(`${startTag(element)} is not a field`);
        const isLocked = field.matches('[readonly], [aria-readonly=true], [contenteditable=false]');
        const problem = !isEnabled(element) ? 'it is disabled' : isLocked ? 'it is read-only' : undefined;
        return verdict(!problem, problem ?? 'it is editable');
      }
      case 'class': {
        const { wanted } = condition;
        const classes = Array.from(element.classList);
        const names = typeof wanted === 'string' ? wanted.trim().split(/\s+/) : [wanted];
        const holds = names.every((name) => classes.some(matcher(name, 'exact')));
        return verdict(holds, `found  ${quote(classes.join(' '))}`);
      }
      case 'css': {
        const { property, wanted } = condition;
        const problem = whyNoStyle(property, wanted);
        if (problem) return never(problem);
        const computed = getComputedStyle(element).getPropertyValue(property).trim();
        return verdict(isSameStyle(property, wanted, computed), `found  ${quote(computed)}`);
      }
      case 'outline': {
        const problem = unknownWord(condition.wanted);
        if (problem) return never(problem);
        const nodes = outlineOf(element);
        if (hasOutline(nodes, condition.wanted) !== negated) return reached();
        return notYet('found', ...outlineLines(nodes, MOST_OUTLINE_LINES).map((line) => `  ${line}`));
      }
      case 'values':
      case 'containsValues': {
        const values = chosenValues(element);
        if (!values) return never(`${startTag(element)} is not a <select>`);
        const wanted = condition.wanted.map((each) => matcher(each, 'exact'));
        const hasNoOther =
          values.length === wanted.length && values.every((value) => wanted.some((fits) => fits(value)));
        const holds = wanted.every((fits) => values.some(fits)) && (condition.is === 'containsValues' || hasNoOther);
        return verdict(holds, `found  ${quoteAll(values)}`);
      }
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
        const value = readValue(element);
        if (value === undefined) return never(`${startTag(element)} has no value; compare its text instead`);
        const found = isPasswordField(element) ? `a password of ${value.length} characters` : quote(value);
        return verdict(matcher(condition.wanted, 'exact')(value), `found  ${found}`);
      }
      case 'attribute': {
        const value = element.getAttribute(condition.name);
        if (value === null) return verdict(false, `it has no attribute ${condition.name}`);
        return verdict(condition.wanted === undefined || matcher(condition.wanted)(value), `found  ${quote(value)}`);
      }
      case 'innerText': {
        const text = innerTextOf(element);
        return verdict(matcher(condition.wanted, 'exact')(text), `found  ${quote(text)}`);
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
