// What would spoil an action although the driver does not refuse it. Looking changes nothing in the page.
import type { CdpTab } from '../../channel/cdp/tab.js';
import { ELEMENT_KEY } from '../../channel/webdriver/wire.js';
import { ignore } from '../../support/errors.js';
import { bundle } from '../../support/package.js';
import type { KeptBrowser } from './kept-browser.js';

/** Says why a click would be lost, if it would. */
export async function obstacleToClick(browser: KeptBrowser, id: string): Promise<string | undefined> {
  const found = await look(browser, 'beforeClick', id);
  return typeof found === 'string' ? found : undefined;
}

/** Whether the page would keep the field's old value, since WebDriver's `clear` sends `change` and no `input`. */
export async function wouldMissClear(browser: KeptBrowser, id: string): Promise<boolean> {
  const hasFramework = await look(browser, 'beforeClear', id);
  if (hasFramework !== false) return hasFramework === true;
  const heard = (await eventsHeardAt(browser, id).catch(ignore)) ?? [];
  return heard.includes('input') && !heard.includes('change');
}

async function look(browser: KeptBrowser, name: string, id: string): Promise<unknown> {
  const script = `return (${bundle('obstacle')})().${name}(arguments[0])`;
  return browser.send('POST', '/execute/sync', { script, args: [{ [ELEMENT_KEY]: id }] }).catch((error: Error) => {
    // The look has dismissed that dialog. Any other error is left for the action itself to meet.
    if (error.name === 'UnexpectedAlertOpenError') throw error;
  });
}

/** Only DevTools can list an element's listeners. chromedriver's ids name the frame and the node as DevTools does. */
async function eventsHeardAt(browser: KeptBrowser, id: string): Promise<string[]> {
  const [, frameId, node] = /^f\.(\w+)\.d\.\w+\.e\.(\d+)$/.exec(id) ?? [];
  const tabs = frameId && ((await browser.userContext?.context.tabs()) as CdpTab[] | undefined);
  if (!tabs) return [];
  // A frame of the page's own process has no target of its own.
  const own = tabs.flatMap(({ targets }) => targets.get(frameId) ?? [])[0];
  const { send } = own ?? (browser.tab(await browser.send('GET', '/window')) as CdpTab).main;
  const { objectId } = (await send('DOM.resolveNode', { backendNodeId: Number(node) })).object;
  const { listeners } = await send('DOMDebugger.getEventListeners', { objectId: objectId! });
  return listeners.map(({ type }) => type);
}
