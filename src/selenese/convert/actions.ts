// Commands that act, as native calls. Each gives one or more, to be awaited in turn.
import { MODIFIERS } from '../../channel/keys.js';
import { windowSizeIn } from '../ide/window-size.js';
import type { Row } from '../model.js';
import { keyOf, substitute } from '../variables.js';
import { quote } from './code.js';
import { optionIn } from './locators.js';
import type { Method } from './method.js';
import { notNative } from './values.js';

type Action = (method: Method, row: Row) => string | string[];

const on =
  (verb: string): Action =>
  (method, { target }) =>
    `${method.element(target)}.${verb}()`;

const at = (verb: string): Action =>
  function (method, { target, value }) {
    const [, x, y] = /^\s*(?:(-?[\d.]+)\s*,\s*(-?[\d.]+)\s*)?$/.exec(value) ?? notNative();
    return `${method.element(target)}.${verb}(${x ? `{ position: { x: ${Number(x)}, y: ${Number(y)} } }` : ''})`;
  };

const button =
  (verb: 'down' | 'up', move: Action): Action =>
  (method, row) => [move(method, row) as string, `${method.window}.mouse.${verb}()`];

/** Only the page can tell whether it is a file field, in which typing uploads. */
function refuseUpload({ target, value }: Row): void {
  if (
    /^([A-Z]:\\|\/|\.\.?[\\/]).*\.\w+$|^[\w ./-]+\.(png|jpe?g|gif|pdf|csv|txt|docx?|xlsx?|zip)$/i.test(value) ||
    /type=.?file|upload/i.test(target)
  )
    notNative();
}

const sendKeys: Action = (method, row) => {
  refuseUpload(row);
  const pieces = row.value.split(/(\$\{KEY_\w+\})/).filter(Boolean);
  const keys = pieces.map((piece) => (/^\$\{KEY_\w+\}$/.test(piece) ? keyOf(substitute(piece, {})) : undefined));
  if (pieces.length === 0 || keys.some((key) => key?.startsWith('${'))) notNative();
  const held = keys.filter((key) => key !== undefined && MODIFIERS.includes(key));
  if (held.length > 0) {
    const last = keys.at(-1) ?? pieces.at(-1)!;
    const isChord =
      held.length === keys.length - 1 &&
      !MODIFIERS.includes(last) &&
      (keys.at(-1) !== undefined || /^[a-z\d]$/.test(last));
    return isChord ? `${method.element(row.target)}.press(${quote([...held, last].join('+'))})` : notNative();
  }
  // A key may move the focus, so what follows it goes wherever that is.
  return pieces.map((piece, index) => {
    const receiver = keys.slice(0, index).some(Boolean) ? method.window : method.element(row.target);
    return keys[index] ? `${receiver}.press(${quote(keys[index])})` : `${receiver}.type(${method.text(piece)})`;
  });
};

const open: Action = (method, { target }) => {
  // In a table, it loads the page into the selected frame.
  if (method.dialect !== 'ide' && method.selected.frames.length > 0) notNative();
  method.selected = { ...method.selected, frames: [] };
  const { pages } = method.group.file;
  if (!pages || !method.isOnMainPage) return `${method.window}.open(${method.text(target)})`;
  const isFixed = !target.includes('{');
  method.page = isFixed
    ? pages.atPath(target)
    : pages.named(target.replace(/\$\{[^{}]*\}|^\w+:\/\/[^/]*|\?.*/g, ' ').trim() || 'Home');
  if (isFixed) method.group.pass.pageUses.add(method.page.className);
  return `${method.window}.open(${isFixed ? `${method.page.className}.path` : method.text(target)})`;
};

const COMMON: Record<string, Action> = {
  open,
  click: on('click'),
  clickAt: at('click'),
  doubleClick: on('doubleClick'),
  doubleClickAt: at('doubleClick'),
  check: on('check'),
  uncheck: on('uncheck'),
  mouseOver: on('hover'),
  mouseMoveAt: at('hover'),
  sendKeys,
  type(method, row) {
    refuseUpload(row);
    return row.value.includes('${KEY_') ? notNative() : `${method.element(row.target)}.fill(${method.text(row.value)})`;
  },
  select: (method, { target, value }) => `${method.element(target)}.select(${optionIn(method, value)})`,
  submit: (method, { target }) =>
    `${method.element(target)}.evaluate((element) => element.closest('form')!.requestSubmit())`,
  dragAndDropToObject: (method, { target, value }) => `${method.element(target)}.dragTo(${method.element(value)})`,
  close(method, { target }) {
    const { window } = method.selected;
    const isSelected = target === '' || (window !== undefined && method.group.pass.handles.get(target) === window);
    return method.dialect === 'ide' || isSelected ? `${method.window}.close()` : notNative();
  },
};

const OF_IDE: Record<string, Action> = {
  // A table may press the button and never release it.
  mouseDown: button('down', on('hover')),
  mouseDownAt: button('down', at('hover')),
  mouseUp: button('up', on('hover')),
  mouseUpAt: button('up', at('hover')),
  editContent: (method, { target, value }) =>
    `${method.element(target)}.evaluate((element, html) => void (element.innerHTML = html), ${method.text(value)})`,
  setWindowSize(method, { target, value }) {
    const [width, height] = windowSizeIn(target, value) ?? notNative();
    return `${method.window}.resize(${width}, ${height})`;
  },
};

const OF_TABLES: Record<string, Action> = {
  typeKeys: sendKeys,
  contextMenu: on('rightClick'),
  contextMenuAt: at('rightClick'),
  mouseMove: on('hover'),
  focus: on('focus'),
  fireEvent: (method, row) => (/^(focus|blur)$/.test(row.value) ? on(row.value)(method, row) : notNative()),
  attachFile: (method, { target, value }) =>
    `${method.element(target)}.upload(${method.text(value.replace(/^file:\/\//, ''))})`,
  refresh: (method) => (method.selected.frames.length > 0 ? notNative() : `${method.window}.reload()`),
  goBack: (method) => `${method.window}.back()`,
  deleteAllVisibleCookies: (method) => `${method.window}.clearCookies()`,
};

export function actionFor({ dialect }: Method, command: string): Action | undefined {
  const name = dialect === 'ide' ? command : command.replace(/AndWait$/, '');
  return [COMMON, dialect === 'ide' ? OF_IDE : OF_TABLES].find((table) => Object.hasOwn(table, name))?.[name];
}
