import type { Browser, Locator, PointerOptions } from '../index.js';
import type { QxWindow } from './framework.js';
import { askTable, type TableQuestion } from './table.js';

type Point = NonNullable<PointerOptions['position']>;

const MODIFIERS = {
  shiftKey: 'Shift',
  ctrlKey: 'Control',
  controlKey: 'Control',
  altKey: 'Alt',
  metaKey: 'Meta',
} as const;

function parse(options: string): Record<string, string> {
  const pairs = options.split(/,(?=\s*\w+=)/).filter((pair) => pair.trim() !== '');
  return Object.fromEntries(pairs.map((pair) => pair.split(/=(.*)/s).map((part) => part.trim()))) as Record<
    string,
    string
  >;
}

/** A table's accessor has one cell for its arguments, so there the second follows the locator after " ; ". */
function split(locator: string, argument: string): [string, string] {
  const at = locator.lastIndexOf(' ; ');
  return argument === '' && at >= 0 ? [locator.slice(0, at), locator.slice(at + 3)] : [locator, argument];
}

function click(element: Locator, options: Record<string, string>, position?: Point): Promise<void> {
  const modifiers = Object.entries(MODIFIERS).flatMap(([key, name]) => (options[key] === 'true' ? [name] : []));
  if (options.double === 'true') return element.doubleClick({ modifiers, position });
  const button =
    ({ right: 'right', 2: 'right', middle: 'middle', 1: 'middle' } as const)[options.button as 'right'] ?? 'left';
  return element.click({ modifiers, position, button });
}

const ask = (browser: Browser, locator: string, question: TableQuestion, options = '') =>
  browser.find(locator).evaluate(askTable, question, parse(options));

async function clickInTable(
  browser: Browser,
  locator: string,
  question: TableQuestion,
  options: string,
): Promise<void> {
  await click(browser.find(locator), parse(options), (await ask(browser, locator, question, options)) as Point);
}

async function fieldOf(widget: Locator): Promise<Locator> {
  return (await widget.evaluate((element) => element.matches('input, textarea')))
    ? widget
    : widget.find('input, textarea').first();
}

function runOnWidget(browser: Browser, locator: string, body: string): Promise<unknown> {
  const run = (element: HTMLElement, source: string): unknown => {
    const widget = (window as unknown as QxWindow).qx.ui.core.Widget.getWidgetByElement(element);
    const result = ((0, eval)(`(function () {${source}\n})`) as () => unknown).call(widget);
    // qooxdoo's own objects refer to each other without end.
    return typeof result === 'object' && result !== null && ('classname' in result || 'translate' in result)
      ? `${result as unknown as string}`
      : result;
  };
  return browser.find(locator).evaluate(run, body);
}

export const commands = {
  qxClick: (browser: Browser, locator: string, options = '') => click(browser.find(locator), parse(options)),
  qxClickAt: (browser: Browser, locator: string, options = '') => click(browser.find(locator), parse(options)),
  qxExecute: async (browser: Browser, locator: string) => void (await runOnWidget(browser, locator, 'this.execute();')),
  qxType: async (browser: Browser, locator: string, text = '') => (await fieldOf(browser.find(locator))).fill(text),
  qxTypeKeys: async (browser: Browser, locator: string, text = '') => (await fieldOf(browser.find(locator))).type(text),
  qxTableClick: (browser: Browser, locator: string, options = '') =>
    clickInTable(browser, locator, 'cellPoint', options),
  qxTableHeaderClick: (browser: Browser, locator: string, options = '') =>
    clickInTable(browser, locator, 'headerPoint', options),

  async qxEditTableCell(browser: Browser, locator: string, options = '') {
    const { type, value = type } = parse(options);
    if (value === undefined) throw new Error('qxEditTableCell needs the new text, as in row=0,col=1,type=text');
    await clickInTable(browser, locator, 'cellPoint', `${options},double=true`);
    await ask(browser, locator, 'editor');
    await browser.find(':focus').fill(value);
    await browser.press('Enter');
  },

  async qxDragAndDrop(browser: Browser, locator: string, movement = '') {
    const [x = NaN, y = NaN] = movement.split(',').map(Number);
    if (Number.isNaN(x + y)) throw new Error('qxDragAndDrop needs a movement, as in +70,-30');
    const widget = browser.find(locator);
    const middle = await widget.evaluate(({ offsetWidth, offsetHeight }) => ({
      x: offsetWidth / 2,
      y: offsetHeight / 2,
    }));
    // Measured from the page, since the widget itself may move with the pointer.
    const corner = await widget.evaluate((element) => ({
      x: element.getBoundingClientRect().x + scrollX,
      y: element.getBoundingClientRect().y + scrollY,
    }));
    await widget.dragTo('html', { to: { x: corner.x + middle.x + x, y: corner.y + middle.y + y } });
  },
  qxDragAndDropToObject: (browser: Browser, locator: string, destination = '') =>
    browser.find(locator).dragTo(destination),

  getQxTableValue(browser: Browser, locator: string, options = '') {
    const [table, cell] = split(locator, options);
    return ask(browser, table, 'value', cell);
  },
  getQxTableRowCount: (browser: Browser, locator: string) => ask(browser, locator, 'rowCount') as Promise<number>,
  getQxTableSelectedRowData: (browser: Browser, locator: string) =>
    ask(browser, locator, 'selectedRows') as Promise<string>,
  getQxObjectFunction(browser: Browser, locator: string, name = '') {
    const [widget, method] = split(locator, name);
    return runOnWidget(browser, widget, `return this[${JSON.stringify(method)}]();`);
  },
  getRunInContext: (browser: Browser, locator: string, script = '') => runOnWidget(browser, ...split(locator, script)),
  isQxEnabled: (browser: Browser, locator: string) =>
    runOnWidget(browser, locator, 'return this.isEnabled();') as Promise<boolean>,
};
