import type { PageBot } from './bot.js';
import { withPageBuiltIns } from './built-ins.js';
import { drag, pointIn, triggerEvent, triggerKeyEvent, triggerMouseEvent } from './events.js';
import { findOption } from './locators.js';
import type { PageState } from './protocol.js';
import { call, SeleniumError } from './shared.js';

export type Method = (this: { browserbot: PageBot }, target: string, value: string) => unknown;

const on = <E extends HTMLElement = HTMLElement>(
  act: (element: E, value: string, bot: PageBot, locator: string) => void,
): Method =>
  function (locator, value) {
    act(this.browserbot.findElement(locator) as E, value ?? '', this.browserbot, locator);
  };
const mouse = (type: string, button = 0) => on((element) => triggerMouseEvent(element, type, true, 0, 0, button));
const mouseAt = (type: string, button = 0) =>
  on((element, at) => triggerMouseEvent(element, type, true, ...pointIn(element, at), button));
const key = (type: string) => on((element, sequence) => triggerKeyEvent(element, type, sequence));
const hold = (name: keyof PageState['modifiers'], isDown: boolean) => () => void (call.state.modifiers[name] = isDown);
const toggle = (checked: boolean) =>
  on<HTMLInputElement>((element) => {
    if (element.checked === undefined) throw SeleniumError('The element is not a toggle-button');
    element.checked = checked;
  });
const dragBy = on((element, movement) => drag(element, ...(movement.split(',').map(Number) as [number, number])));
const meaningless = () => undefined;

function wholeNumber(text: string): number {
  if (!/^\s*-?\d+(\.\d+)?\s*$/.test(text)) throw SeleniumError(`${JSON.stringify(text)} is not a number`);
  return parseInt(text);
}

function deleteCookie(name: string, paths: string[], domains: string[]): void {
  for (const path of paths)
    for (const domain of domains)
      document.cookie = `${name}=; max-age=0${path && `; path=${path}`}${domain && `; domain=${domain}`}`;
}

/** Every path and domain from which the page can see a cookie. */
function cookieScopes(): [string[], string[]] {
  const [folders, labels] = [location.pathname.split('/'), location.hostname.split('.')];
  const paths = folders.map((_, at) => folders.slice(0, at + 1).join('/')).flatMap((path) => [path, `${path}/`]);
  return [paths, ['', ...labels.map((_, at) => labels.slice(at).join('.'))]];
}

const option = (options: string | undefined, name: string) => new RegExp(`${name}=([^\\s,]+)`).exec(options ?? '')?.[1];
// Core dropped the last slash, so that a cookie is found again under either spelling.
const cookiePath = (path = '') => path.replace(/(?<=.)\/$/, '');

export const ACTIONS: Record<string, Method> = {
  doClick: on((element, _, bot) => bot.clickElement(element)),
  doDoubleClick: on((element, _, bot) => bot.doubleClickElement(element)),
  doContextMenu: on((element, _, bot) => bot.contextMenuOnElement(element)),
  doContextMenuAt: on((element, at, bot) => bot.contextMenuOnElement(element, ...pointIn(element, at))),
  doClickAt: on((element, at, bot) => {
    for (const type of ['mousemove', 'mousedown', 'mouseup'])
      triggerMouseEvent(element, type, true, ...pointIn(element, at));
    bot.clickElement(element, ...pointIn(element, at));
  }),
  doDoubleClickAt: on((element, at, bot) => {
    for (const type of ['mousemove', 'mousedown', 'mouseup'])
      triggerMouseEvent(element, type, true, ...pointIn(element, at));
    bot.doubleClickElement(element, ...pointIn(element, at));
  }),
  doMouseOver: mouse('mouseover'),
  doMouseOut: mouse('mouseout'),
  doMouseMove: mouse('mousemove'),
  doMouseMoveAt: mouseAt('mousemove'),
  doMouseDown: mouse('mousedown'),
  doMouseDownAt: mouseAt('mousedown'),
  doMouseDownRight: mouse('mousedown', 2),
  doMouseDownRightAt: mouseAt('mousedown', 2),
  doMouseUp: mouse('mouseup'),
  doMouseUpAt: mouseAt('mouseup'),
  doMouseUpRight: mouse('mouseup', 2),
  doMouseUpRightAt: mouseAt('mouseup', 2),
  doDragAndDrop: dragBy,
  doDragdrop: dragBy,
  doDragAndDropToObject: on((element, locator, bot) => {
    const destination = bot.findElement(locator);
    const [from, to] = [element.getBoundingClientRect(), destination.getBoundingClientRect()];
    drag(
      element,
      to.x + to.width / 2 - from.x - from.width / 2,
      to.y + to.height / 2 - from.y - from.height / 2,
      destination,
    );
  }),
  doKeyDown: key('keydown'),
  doKeyPress: key('keypress'),
  doKeyUp: key('keyup'),
  doAltKeyDown: hold('altKey', true),
  doAltKeyUp: hold('altKey', false),
  doControlKeyDown: hold('ctrlKey', true),
  doControlKeyUp: hold('ctrlKey', false),
  doMetaKeyDown: hold('metaKey', true),
  doMetaKeyUp: hold('metaKey', false),
  doShiftKeyDown: hold('shiftKey', true),
  doShiftKeyUp: hold('shiftKey', false),
  doType: on<HTMLInputElement>((field, value, bot, locator) => {
    const text = String(value);
    // Selenium IDE recorded an upload as typing the file's path.
    if (field.type === 'file') call.reply.deferred.push(['doAttachFile', locator, text]);
    else bot.replaceText(field, call.state.modifiers.shiftKey ? text.toUpperCase() : text);
  }),
  // Synthetic key events no longer type anything, so these are real.
  doTypeKeys: (locator, text) => void call.reply.deferred.push(['doSendKeys', locator, text]),
  doFireEvent: on((element, type) => triggerEvent(element, type, !/^(focus|blur)$/.test(type))),
  doFocus: on((element) => element.focus()),
  doCheck: toggle(true),
  doUncheck: toggle(false),
  doSelect: on<HTMLSelectElement>((select, locator, bot) => bot.selectOption(select, findOption(select, locator))),
  doAddSelection: on<HTMLSelectElement>((select, locator, bot) => bot.changeSelection(select, locator, true)),
  doRemoveSelection: on<HTMLSelectElement>((select, locator, bot) => bot.changeSelection(select, locator, false)),
  doRemoveAllSelections: on<HTMLSelectElement>((select, _, bot) => bot.changeSelection(select, undefined, false)),
  doSubmit: on((element) => {
    const form = element.closest('form');
    if (!form) throw SeleniumError('The element is not a form, and not in one');
    // A field named "submit" hides the form's own method.
    if (triggerEvent(form, 'submit')) (Object.getPrototypeOf(form) as HTMLFormElement).submit.call(form);
  }),
  doSetCursorPosition: on<HTMLInputElement>((field, position) => {
    const at = wholeNumber(position) < 0 ? field.value.length : wholeNumber(position);
    field.focus();
    field.setSelectionRange(at, at);
  }),
  doAssignId: on((element, id) => (element.id = id)),
  doHighlight: on((element) => element.animate({ backgroundColor: ['yellow', 'yellow'] }, 200)),
  doRefresh: () => location.reload(),
  doGoBack: () => history.back(),
  doOpenWindow: (url, name) => void window.open(url && new URL(url, call.state.baseUrl || location.href).href, name),
  doWindowFocus: () => window.focus(),
  doRunScript: (script) => void withPageBuiltIns(() => (0, eval)(script) as unknown),
  doStore: (value, name) => void (call.state.storedVars[name] = value),
  doEcho: (message) => void call.reply.logs.push(['info', String(message)]),
  doSetContext: (message) => void call.reply.logs.push(['info', message]),
  doAddCollection: (name) => void (call.state.storedVars[name] = []),
  doAddToCollection: (name, value) => void ((call.state.storedVars[name] ??= []) as unknown[]).push(value),
  doPush: (value, name) => void ((call.state.storedVars[name] ??= []) as unknown[]).push(value),
  doSetTimeout: (ms) => void (call.state.timeout = ms === '' ? 30_000 : wholeNumber(ms)),
  doSetMouseSpeed: (pixels) => void (call.state.mouseSpeed = wholeNumber(pixels) < 0 ? 10 : wholeNumber(pixels)),
  doAddLocationStrategy(name, body) {
    call.evaluate(`(function () {${body}\n})`);
    call.state.strategies[name] = body;
  },
  doCreateCookie(pair, options) {
    const [, name, value] = /^\s*([^\s=;,]+)=([^;]*)$/.exec(pair) ?? [];
    if (!name) throw SeleniumError('A cookie is written as name=value');
    const attributes = {
      'max-age': option(options, 'max_age'),
      path: cookiePath(option(options, 'path')),
      domain: option(options, 'domain'),
    };
    document.cookie = [
      `${name}=${value}`,
      ...Object.entries(attributes).flatMap(([each, set]) => (set ? [`${each}=${set}`] : [])),
    ].join('; ');
  },
  doDeleteCookie(name, options = '') {
    const path = option(options, 'path') ?? (options.includes('=') ? '' : options);
    if (option(options, 'recurse') === 'true') deleteCookie(name.trim(), ...cookieScopes());
    else deleteCookie(name.trim(), [path, cookiePath(path)], [option(options, 'domain') ?? '']);
  },
  doDeleteAllVisibleCookies() {
    for (const pair of document.cookie.split('; ')) deleteCookie(pair.split('=')[0]!, ...cookieScopes());
  },
  doAllowNativeXpath: meaningless,
  doIgnoreAttributesWithoutValue: meaningless,
  doSetBrowserLogLevel: meaningless,
  doUseXpathLibrary: meaningless,
  doWindowMaximize: meaningless,
};
