// What elements show, in few words.
import { STATES } from '../aria/states';
import { controlOf } from '../dom';
import { readValue } from '../editor/value';
import { formState } from '../form/state';
import { isPasswordField, isVisible } from '../state';
import { nameOf, roleOf } from '../strategies/role';
import { CONTROLS } from '../suggest/control';
import { TABLES } from '../table/grid';
import { tableState } from '../table/state';
import { collapse, shownText } from '../text';
import type { Reading } from './format';

const MOST_SAMPLES = 3;
const MOST_JUDGED = 5000;
// Node shortens it further, after it has hidden the secrets in it.
const LONGEST_TEXT = 4000;

export function readingOf(matches: Element[]): Reading {
  const shown = matches.filter((each, at) => at >= MOST_JUDGED || isVisible(each));
  const counts = { count: matches.length, shownCount: shown.length };
  const [first] = shown;
  if (!first) return counts;
  if (shown.length > 1) return { ...counts, samples: shown.slice(0, MOST_SAMPLES).map(wordsOf) };
  if (first.matches('iframe, frame')) return { ...counts, role: 'frame' };
  const table = first.matches(TABLES) ? tableState(first) : undefined;
  if (table) {
    const { headers, rows } = table;
    return { ...counts, table: { headers, rowCount: rows.length, firstRows: rows.slice(0, MOST_SAMPLES) } };
  }
  if (first.matches('form, [role=form]')) return { ...counts, form: valuesIn(first) };

  const control = controlOf(first);
  const role = roleOf(control) ?? (control.matches('input') ? 'textbox' : undefined);
  const states = ['disabled', 'checked', 'expanded', 'pressed', 'selected'].filter(
    (state) => STATES[state]!.read(control, role ?? '') === 'true',
  );
  const hasValue = !control.matches('button, input:is([type=checkbox], [type=radio], [type=submit], [type=button])');
  const value = hasValue ? valueOrNone(control) : undefined;
  return {
    ...counts,
    role: role === 'generic' || role === 'none' || role === 'paragraph' ? undefined : role,
    text: wordsOf(first),
    value: isPasswordField(control) ? undefined : value?.slice(0, LONGEST_TEXT),
    states: [...states, ...(isPasswordField(control) ? [value ? 'filled' : 'empty'] : [])],
  };
}

export function wordsOf(element: Element): string {
  const name = element.matches(CONTROLS) ? nameOf(element) : '';
  const words = name || (element.matches('input, textarea') ? '' : shownText(element));
  // An icon font's characters say nothing.
  return collapse(words.slice(0, LONGEST_TEXT).replace(/\p{Co}/gu, ''));
}

/** An editor that is not ready refuses to be read. */
function valueOrNone(control: Element): string | undefined {
  try {
    return readValue(control);
  } catch {
    return undefined;
  }
}

function valuesIn(form: Element): Reading['form'] {
  return formState(form, [])
    .fields.filter(({ isShown }) => isShown)
    .map(({ path, value, options, isSecret }) => {
      const chosen = options.filter(({ isChosen }) => isChosen).map(({ label }) => label);
      return [path.join('.'), isSecret && value ? '***' : (value ?? chosen.join(', '))];
    });
}
