// The commands of Katalon Recorder and SideeX that Core lacks, or has in another way.
import { windowScreenshot } from '../../browser/actions/screenshot.js';
import type { Tab } from '../../channel/channel.js';
import { Mismatch } from '../model.js';
import { NODE_METHODS, type NodeMethod } from './node-methods.js';
import type { CoreSession } from './session.js';
import { selectWindow, waitForNewPage } from './windows.js';

const nothing = () => undefined;

/** They wait for pages anyway, so that none comes is no failure. */
export async function allowForNewPage({ link }: CoreSession): Promise<void> {
  await waitForNewPage(link, link.userContext.settings.timeout).catch((error: unknown) => {
    if (!(error instanceof Mismatch)) throw error;
  });
}

/** `find` is asked until it gives the window. Without it, the window is named as in Core. */
export function awaitWindow(session: CoreSession, id: string, find?: () => Promise<Tab | undefined>): Promise<void> {
  const { link, waits } = session;
  const select = async () => {
    if (!find) return selectWindow(link, id);
    const tab = await find();
    if (!tab) throw new Error('There is no such window');
    [link.tab, link.frames] = [tab, []];
  };
  return waits.repeat(select, (error) =>
    (error as Error).message.startsWith('There is no such') ? waits.elementMs : 0,
  );
}

const selectNumbered: NodeMethod = (session, id) => {
  const number = /^win_ser_(local|\d+)$/.exec(id)?.[1];
  return awaitWindow(
    session,
    id,
    number ? async () => (await session.waits.windows())[Number(number) || 0] : undefined,
  );
};

/** There it goes to the tool's own list, under a name that is no path. */
const screenshot = (fullPage: boolean): NodeMethod =>
  async function ({ link }, name) {
    if (/[\\/]|\.png$/i.test(name)) return windowScreenshot(link.wait(), { path: name, fullPage });
    link.userContext.test?.attach(name || 'screenshot', await windowScreenshot(link.wait(), { fullPage }));
  };

/** Also UI.Vision's. */
export const RECORDER_METHODS: Record<string, NodeMethod> = {
  doSelectWindow: selectNumbered,
  doWaitForPageToLoad: allowForNewPage,
  doCaptureScreenshot: screenshot(false),
  doCaptureEntirePageScreenshot: screenshot(true),
  doEditContent: ({ link }, locator, html) => link.call('editContent', [locator, html]),
};

function cellOf(location: string): [file: string, row: number, column: string] {
  const [file = '', row = '', column = '', ...rest] = location.split(',').map((part) => part.trim());
  if (!/^\d{1,4}$/.test(row) || column === '' || rest.length > 0)
    throw new Error('a cell is written as data.csv,0,name');
  return [file, Number(row), column];
}

const append: NodeMethod = ({ data }, file, list) => {
  const [rows, values] = [data.rows(file), list.split(',')];
  const columns = Object.keys(rows[0] ?? {});
  if (columns.length !== values.length)
    throw new Error(`${file} has ${columns.length} columns, and this gives ${values.length} values`);
  rows.push(Object.fromEntries(columns.map((column, at) => [column, values[at]])));
};

export const KATALON_METHODS: Record<string, NodeMethod> = {
  async doClose(session, id) {
    if (id.startsWith('win_ser_')) await selectNumbered(session, id, '');
    await session.link.tab.close();
  },
  async doRunScript(session, script, variable) {
    if (variable === '' && !/\breturn\b/.test(script)) return session.link.call('doRunScript', [script]);
    const result = await session.link.runFunction(script);
    if (variable !== '') session.variables[variable] = result;
  },
  doUpload: NODE_METHODS.doAttachFile!,
  doChooseCancelOnNextPrompt: ({ dialogs }) => void (dialogs.next.prompt = { accept: false }),
  doShowElement: ({ link }, locator) => link.call('doHighlight', [locator]),
  doDragAndDropToObjectByJqueryUI: ({ link }, locator, other) => link.call('doDragAndDropToObject', [locator, other]),
  doAjaxWait: nothing,
  doDomWait: nothing,
  doPageWait: nothing,
  doPrePageWait: nothing,
  doWaitPreparation: nothing,

  /** A whole file is stored as a list for each column, and its `length`. */
  doStoreCsv(session, location, variable) {
    if (!location.includes(',')) {
      const rows = session.data.rows(location);
      const columns = Object.keys(rows[0] ?? {}).map((column) => [column, rows.map((row) => row[column])] as const);
      return void (session.variables[variable] = { ...Object.fromEntries(columns), length: rows.length });
    }
    const [file, row, column] = cellOf(location);
    const value = session.data.rows(file)[row]?.[column];
    if (value === undefined) throw new Error(`${file} has no column "${column}" in row ${row}, counted from 0`);
    session.variables[variable] = value;
  },
  doWriteToCSV({ data }, location, value) {
    const [file, row, column] = cellOf(location);
    const rows = data.rows(file, true);
    const blank = Object.fromEntries([...Object.keys(rows[0] ?? {}), column].map((each) => [each, '']));
    for (let at = 0; at < Math.max(rows.length, row + 1); at++) rows[at] = { ...blank, ...rows[at] };
    rows[row]![column] = value;
  },
  doAppendToCSV: append,
  doAppendToJSON: append,
};
