// What Node asks of the page on behalf of its own commands.
import type { Method } from './actions.js';
import { triggerEvent } from './events.js';
import { call, frameElements, SeleniumError } from './shared.js';

let changedAt: number | undefined;

export const INTERNALS: Record<string, Method> = {
  /** For each level, the frame element's index. A step of -1 goes up. */
  pathToFrame(locator) {
    const [, index] = /^index=(\d+)$/.exec(locator) ?? [];
    if (index && !frameElements(window)[Number(index)]) throw SeleniumError(`There is no frame at index ${index}`);
    if (index) return [Number(index)];
    const found = this.browserbot.findElement(locator) as HTMLElement | Window;
    const isWindow = (found as Window).window === found;
    const holder = isWindow ? found : (found as HTMLElement).ownerDocument.defaultView!;
    const own = isWindow ? -1 : frameElements(holder).indexOf(found as HTMLIFrameElement);
    if (own >= 0) return [...pathTo(holder), own];
    // Any other element stands for the frame that holds it.
    const path = pathTo(holder);
    if (path.length === 0 && !isWindow) throw SeleniumError(`Element ${locator} is not a frame`);
    return path;
  },

  focusForKeys(locator, text) {
    const field = this.browserbot.findElement(locator) as HTMLInputElement;
    if (field.type === 'password') call.reply.secrets.push(text.replace(/[\ue000-\ue05d]/g, ''));
    if (field.type === 'file') return 'file';
    const hadFocus = field.ownerDocument.activeElement === field;
    field.focus();
    if (
      field.ownerDocument.activeElement !== field &&
      field.localName !== 'body' &&
      field.matches('input, textarea, select')
    )
      throw SeleniumError(`Element ${locator} does not take the keyboard focus`);
    if (!hadFocus && typeof field.selectionStart === 'number')
      field.setSelectionRange(field.value.length, field.value.length);
    return 'keys';
  },

  hold(locator) {
    Object.assign(window, { __selenautHeld: this.browserbot.findElement(locator) });
  },

  editContent(locator, html) {
    const element = this.browserbot.findElement(locator);
    if (!element.isContentEditable) throw SeleniumError(`Element ${locator} is not editable`);
    element.innerHTML = html;
    triggerEvent(element, 'input');
  },

  /** The first call begins the watch. */
  msSinceChange() {
    if (changedAt === undefined) {
      const changes = { childList: true, characterData: true, subtree: true };
      new MutationObserver(() => (changedAt = performance.now())).observe(document, changes);
    }
    return performance.now() - (changedAt ??= performance.now());
  },

  // eslint-disable-next-line @typescript-eslint/no-base-to-string
  toText: (script) => String(call.evaluate(script) ?? ''),
};

function pathTo(inner: Window): number[] {
  const chain = (from: Window): Window[] => (from === from.parent ? [from] : [...chain(from.parent), from]);
  const [here, there] = [chain(window), chain(inner)];
  const shared = here.filter((each, depth) => there[depth] === each).length;
  const down = there
    .slice(shared)
    .map((each) => frameElements(each.parent).findIndex((frame) => frame.contentWindow === each));
  return [...here.slice(shared).map(() => -1), ...down];
}
