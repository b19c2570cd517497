// Without contexts, the next test gets a clean browser by clearing every origin that this one visited.
import type { Protocol } from 'devtools-protocol';
import { InfrastructureError } from '../../support/errors.js';
import { clearChromiumData } from '../chromium-data.js';
import { CLEAR_STORAGE } from '../clear-storage.js';
import { drainBrowserLog } from './browser-log.js';
import type { WebDriverContext } from './context.js';
import type { WebDriverTab } from './tab.js';

const VISIT_MS = 10_000;
// Past this, a new browser is quicker. Safari also refuses more than 100 changes of address in a row.
const MOST_FOLDERS = 50;

const FRAME_ORIGINS = `[...document.querySelectorAll('iframe[src], frame[src]')].map((frame) => new URL(frame.src).origin).join(' ')`;

export async function cleanUp(context: WebDriverContext): Promise<void> {
  const { channel, wire } = context;
  if (context.options.persistent) return channel.close();
  await wire.at(undefined, () => wire.send('DELETE', '/actions')).catch(unlessLost);
  const open = await context.tabs();
  for (const tab of open) if (tab.awaitsDocumentSince) await tab.close().catch(unlessLost);
  const tabs = open.filter((tab) => !tab.awaitsDocumentSince);
  for (const tab of tabs) await noteOrigins(context, tab).catch(unlessLost);
  // What such a frame stores is kept apart for the site around it, where no command of the standard reaches.
  if (context.hadForeignFrame) return channel.close();
  const folderCount = [...context.folders.values()].reduce((sum, { size }) => sum + size, 0);
  if (!channel.devTools && folderCount > MOST_FOLDERS) return channel.close();
  // A new window has no history and no session storage, and closing the old ones stops their scripts.
  if (!channel.devTools) await clearByVisiting(context, tabs);
  await context.openSpare();
  for (const tab of await context.tabs())
    if (!tab.awaitsDocumentSince) await wire.at(tab.place, () => wire.send('DELETE', '/window')).catch(unlessLost);
  wire.forgetPlace();
  if (!channel.lacks.has('console')) await drainBrowserLog(context);
  const { devTools } = channel;
  if (devTools)
    await wire.at({ handle: channel.spare!, frames: [] }, () =>
      clearChromiumData(devTools, webOrigins(context), unlessLost),
    );
}

async function noteOrigins(
  { channel: { devTools }, wire, visited }: WebDriverContext,
  tab: WebDriverTab,
): Promise<void> {
  if (devTools) {
    const { entries } = (await wire.at(tab.place, () =>
      devTools('Page.getNavigationHistory', {}),
    )) as Protocol.Page.GetNavigationHistoryResponse;
    for (const { url } of entries) if (URL.canParse(url)) visited.add(new URL(url).origin);
  }
  for (const origin of (await tab.mainFrame.run(FRAME_ORIGINS)).split(' ')) visited.add(origin);
}

function webOrigins({ visited }: WebDriverContext): string[] {
  return [...visited].filter((origin) => origin.startsWith('http'));
}

async function clearByVisiting(context: WebDriverContext, tabs: WebDriverTab[]): Promise<void> {
  const { wire } = context;
  const clearCookies = (tab: WebDriverTab) => wire.at(tab.place, () => wire.send('DELETE', '/cookie'));
  // Cookies with a path can be deleted only from a page under it.
  const clearUnder = async (tab: WebDriverTab, origin: string) => {
    for (const folder of context.folders.get(origin) ?? []) {
      if (folder === '/') continue;
      await tab.mainFrame.run(`history.replaceState(null, '', ${JSON.stringify(origin + folder)}) ?? 'moved'`);
      await clearCookies(tab);
    }
  };
  for (const tab of tabs) await clearCookies(tab).catch(unlessLost);
  const cleaner = await context.newTab();
  for (const tab of tabs) await tab.close();
  for (const origin of webOrigins(context)) {
    await cleaner
      .visitBlank(origin, VISIT_MS)
      .then(() => cleaner.mainFrame.run(CLEAR_STORAGE))
      .then(() => clearCookies(cleaner))
      .then(() => clearUnder(cleaner, origin))
      // A site that does not answer now cannot be cleared, so the browser is not used again.
      .catch(() => context.channel.close());
  }
}

function unlessLost(error: Error): void {
  if (error instanceof InfrastructureError) throw error;
}
