// Turns a person's input into deeds.
import { closest, controlOf, focusedElement, labelsOf } from '../dom';
import { isPasswordField, isVisible, valueOf } from '../state';
import { collapse } from '../text';
import { locate } from './locate';
import type { Deed, Located } from './messages';
import { INTERACTIVE, targetOf } from './picker';

// What is done to these is recorded when they change.
const CHANGING = 'select, option, input:is([type=checkbox], [type=radio], [type=file], [type=range], [type=color])';
const NOT_TEXT =
  'select, input:is([type=checkbox], [type=radio], [type=file], [type=button], [type=submit], [type=reset], [type=image])';

const passwords = new WeakSet<Element>();

/** Once a password field, always one: a page may offer to show what was typed. */
export function isSecret(element: Element): boolean {
  if (isPasswordField(element)) passwords.add(element);
  return passwords.has(element);
}

export function watchInput(tell: (deed: Deed, target: Located) => void): void {
  // Taken before the page reacts, which may change the element or remove it.
  let latest: { element: Element; located: Located } | undefined;
  let isEnterDown = false;
  const located = (element: Element, afresh = false) => {
    if (latest?.element !== element || afresh)
      latest = { element, located: locate(element, (element as HTMLElement).isContentEditable) };
    return latest.located;
  };
  const listen = <K extends keyof WindowEventMap>(
    type: K,
    listener: (element: Element, event: WindowEventMap[K]) => void,
  ) =>
    addEventListener(
      type,
      (event) => {
        const element = targetOf(event);
        // Pickers and custom widgets change the focused field by script.
        if (element && (event.isTrusted || (/^(input|change)$/.test(type) && element === focusedElement())))
          listener(element, event);
      },
      true,
    );
  const clickable = (element: Element) => closest(element, `${INTERACTIVE}, [contenteditable]`) ?? element;

  listen('focusin', (element) => isSecret(element));
  listen('pointerdown', (element) => {
    document.querySelectorAll('input').forEach(isSecret);
    located(clickable(element), true);
  });
  for (const [event, type] of [
    ['click', 'click'],
    ['dblclick', 'doubleClick'],
    ['contextmenu', 'rightClick'],
  ] as const) {
    listen(event, (element, { detail }) => {
      const target = clickable(element);
      const control = controlOf(target);
      const follows = event === 'click' && detail === 0 && isEnterDown;
      if (!follows && !control.matches(`${CHANGING}, html`) && control === target) tell({ type }, located(target));
    });
  }
  listen('input', (element) => {
    const value = valueOf(element);
    if (value !== undefined && !element.matches(NOT_TEXT))
      tell(isSecret(element) ? { type: 'fillSecret' } : { type: 'fill', value }, located(element));
  });
  listen('change', (element) => {
    const input = element as HTMLInputElement;
    if (element.matches('select'))
      tell(
        {
          type: 'select',
          values: Array.from(element.selectedOptions, ({ label }) => collapse(label)),
        },
        located(element),
      );
    else if (input.type === 'checkbox' || input.type === 'radio')
      tell(
        { type: input.checked ? 'check' : 'uncheck' },
        locate(isVisible(input) ? input : (labelsOf(input)[0] ?? input)),
      );
  });
  addEventListener(
    'change',
    (event) => {
      const input = targetOf(event) as HTMLInputElement | undefined;
      if (input?.files?.length)
        tell({ type: 'upload', values: Array.from(input.files, ({ name }) => name) }, locate(input));
    },
    true,
  );
  listen('keyup', () => (isEnterDown = false));
  listen('keydown', (element, event) => {
    const chord = chordOf(element, event);
    isEnterDown = chord?.endsWith('Enter') === true;
    if (chord)
      tell(
        { type: 'press', value: chord },
        element === document.body ? { locator: 'body', portable: 'css=body', name: 'body' } : located(element),
      );
  });
}

/** Unless the key only edits a field, whose value is recorded instead. */
function chordOf(
  element: Element,
  { key, ctrlKey, altKey, metaKey, shiftKey, isComposing }: KeyboardEvent,
): string | undefined {
  const isNamed = /^(Enter|Escape|Tab|Backspace|Delete|Home|End|Page(Up|Down)|Arrow\w+|F\d+)$/.test(key);
  if (isComposing || (!isNamed && Array.from(key).length > 1)) return undefined;
  const isMultiline = element.matches('textarea') || (element as HTMLElement).isContentEditable;
  const isField = isMultiline || element.matches('select, input:not([type=button], [type=submit], [type=reset])');
  // Control with Alt is how some keyboards type a character.
  const isShortcut = (ctrlKey || metaKey) && !altKey;
  const isCommand =
    /^(Escape|Tab|F\d+)$/.test(key) ||
    (key === 'Enter' && (!isMultiline || isShortcut)) ||
    (/^Arrow(Up|Down)$/.test(key) && element.matches('[role=combobox]')) ||
    (isShortcut && !isNamed && !/^[acvxyz]$/i.test(key) && !isSecret(element));
  if (isField ? !isCommand : key === ' ' && element.matches('button, summary, input')) return undefined;
  const held = [
    (ctrlKey || metaKey) && 'ControlOrMeta',
    altKey && 'Alt',
    shiftKey && (isNamed || isShortcut) && 'Shift',
  ];
  return [...held, key === ' ' ? 'Space' : key].filter(Boolean).join('+');
}
