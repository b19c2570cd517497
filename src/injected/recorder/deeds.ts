// Turns a person's input into deeds.
import { keyHandlersOf } from '../../support/key-handlers';
import { controlOf, labelsOf } from '../dom';
import { isPasswordField, isVisible, valueOf } from '../state';
import { controlAt, editorAround } from '../suggest/control';
import { collapse } from '../text';
import { watchEditors } from './editors';
import { watchHovers } from './hovers';
import { listen, type Tell } from './listen';
import { locate } from './locate';
import type { Located } from './messages';
import { targetOf } from './picker';
import { type Press, watchPointer } from './pointer';

const NOT_TEXT =
  'select, input:is([type=checkbox], [type=radio], [type=file], [type=button], [type=submit], [type=reset], [type=image])';

const BODY: Located = { suggestion: [{ locator: 'body' }], portable: 'css=body', name: 'body', fields: [] };

const passwords = new WeakSet<Element>();

/** Once a password field, always one: a page may offer to show what was typed. */
export function isSecret(element: Element): boolean {
  if (isPasswordField(element)) passwords.add(element);
  return passwords.has(element);
}

/** Gives the function that records the hovers which an element needs. */
export function watchInput(tell: Tell): (element: Element) => void {
  const finishEditor = watchEditors(tell);
  const hoversFor = watchHovers();
  const tellHovers = (element: Element) => {
    for (const each of hoversFor(element)) tell({ type: 'hover' }, locate(each));
  };
  const latestPress = watchPointer(tell, (element) => {
    document.querySelectorAll('input').forEach(isSecret);
    tellHovers(element);
  });
  listen('focusin', (element) => isSecret(element));
  const located = watchTyping(tell, latestPress);
  watchChoices(tell, latestPress);

  let isEnterDown = false;
  listen('keyup', () => (isEnterDown = false));
  listen('keydown', (element, event) => {
    const chord = chordOf(element, event);
    const editor = editorAround(element);
    isEnterDown = event.key === 'Enter';
    if (!chord || (editor && !/^ControlOrMeta\+(Enter|s)$/.test(chord))) return;
    finishEditor();
    tell({ type: 'press', value: chord }, element === document.body ? BODY : located(editor ?? element));
  });
  // The space bar clicks a button.
  listen('click', (element, { detail }) => {
    if (detail === 0 && !isEnterDown && element.matches('button, summary, input:is([type=button], [type=submit])'))
      tell({ type: 'click' }, locate(controlAt(element)));
  });
  return tellHovers;
}

/** Gives the function that locates a field as it was before the typing, which may change it. */
function watchTyping(tell: Tell, latestPress: () => Press | undefined): (field: Element) => Located {
  const listening = watchKeyListeners();
  let current: { field: Element; located: Located; hadText: boolean; press?: Press } | undefined;
  const visit = (field: Element) => {
    const press = latestPress();
    if (current?.field !== field || current.press !== press) {
      const located =
        press?.element === field ? press.located : locate(field, (field as HTMLElement).isContentEditable);
      current = { field, located, hadText: Boolean(valueOf(field)), press };
    }
    return current;
  };
  listen('beforeinput', (element) => editorAround(element) ?? visit(element));
  listen('input', (element) => {
    const value = valueOf(element);
    if (value === undefined || element.matches(NOT_TEXT) || editorAround(element)) return;
    const { located, hadText } = visit(element);
    const takesKeys = element.matches(
      'textarea, input:not([type*=date], [type=time], [type=month], [type=week], [type=range], [type=color])',
    );
    const byKeys = takesKeys && (listening.has(element) || keyHandlersOf(element).length > 0);
    tell({ type: 'fill', value: isSecret(element) ? undefined : value, byKeys, hadText }, located);
  });
  return (field) => visit(field).located;
}

/** No page can ask an element for its listeners, so they are noted as they are added. */
function watchKeyListeners(): WeakSet<EventTarget> {
  const listening = new WeakSet<EventTarget>();
  const add = EventTarget.prototype.addEventListener;
  EventTarget.prototype.addEventListener = function (this: EventTarget | undefined, ...args) {
    if (this && /^key(down|up|press)$/.test(args[0])) listening.add(this);
    add.apply(this, args);
  };
  return listening;
}

function watchChoices(tell: Tell, latestPress: () => Press | undefined): void {
  const changed = (event: Event, element = targetOf(event)) => {
    const [input, press] = [element as HTMLInputElement | undefined, latestPress()];
    if (!input) return;
    const isPressed =
      press !== undefined &&
      (controlOf(press.element) === input || press.element.parentElement === input.parentElement);
    if (input.files?.length) {
      // What opened the file chooser takes the files as well.
      const values = Array.from(input.files, ({ name }) => name);
      return tell({ type: 'upload', values }, press && !isVisible(input) ? press.located : locate(input));
    }
    // A widget may pass a click on to its hidden field by script.
    if (!event.isTrusted && !input.matches(':focus') && !(isPressed && press.element.matches('label'))) return;
    if (element!.matches('select')) {
      const values = Array.from(element.selectedOptions, ({ label }) => collapse(label));
      tell({ type: 'select', values }, isPressed && press.element === element ? press.located : locate(element));
    } else if (input.type === 'checkbox' || input.type === 'radio') {
      const face = isVisible(input) ? input : (labelsOf(input)[0] ?? input);
      tell({ type: input.checked ? 'check' : 'uncheck' }, locate(face));
    }
  };
  addEventListener('change', changed, true);
  // A file field that is in no document tells no window of its change.
  const { click } = HTMLElement.prototype;
  HTMLInputElement.prototype.click = function (this: HTMLInputElement) {
    if (!this.isConnected && this.type === 'file')
      this.addEventListener('change', (event) => changed(event, this), { once: true });
    click.call(this);
  };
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
