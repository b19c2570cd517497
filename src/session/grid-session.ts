import type { WebDriver } from 'selenium-webdriver';
import type { BrowserSettings, GridSettings } from '../config/settings.js';
import { ignore } from '../support/errors.js';
import { clearInterval, realNow, setInterval } from '../support/real-time.js';
import { within } from '../support/time.js';
import { type Capabilities, capabilitiesFor } from './capabilities.js';
import { gridDownloads, uploadToGrid } from './download-folders.js';
import type { Endpoint } from './endpoint.js';
import { queueForSession } from './grid-queue.js';
import { askGridStatus, gridEndpoint } from './grid-status.js';
import { createDriver, isUnknownCommand, reportedCapabilities, sendCommand } from './selenium.js';
import type { Session } from './session.js';
import { maxSessionAge } from './vendors.js';

// Grid ends a session that has been silent for its --session-timeout, and does not count traffic on sockets.
const KEEP_ALIVE_MS = 4000;
const QUIT_MS = 15_000;
// Of a session's life. The rest is for its start, and for the hooks and the clean-up of its last test.
const USABLE_SHARE = 0.9;

export async function startGridSession(
  browser: BrowserSettings,
  grid: GridSettings,
  name: string,
  adjust = (capabilities: Capabilities) => capabilities,
): Promise<Session> {
  const wanted = capabilitiesFor(browser, { binary: browser.binary, profile: browser.profile });
  const endpoint = gridEndpoint(grid);
  const driver = await queueForSession(grid, browser.alias, async () => {
    const { nodes = [] } = await askGridStatus(grid);
    // Asking for downloads that a node does not manage would rule that node out.
    const slots = nodes
      .flatMap((node) => node.slots)
      .filter(({ stereotype }) => stereotype.browserName === wanted.browserName);
    const hasDownloads =
      slots.length > 0 && slots.every(({ stereotype }) => stereotype['se:downloadsEnabled'] === true);
    const capabilities = { 'se:name': name, ...(hasDownloads && { 'se:downloadsEnabled': true }), ...wanted };
    return createDriver(endpoint, adjust(capabilities));
  });
  const session = await adoptDriver(browser, driver, endpoint);
  return { ...session, stop: () => session.stop().finally(() => endpoint.close()) };
}

/** A session on a driver whose browser may be on another machine. It is kept alive until it is stopped. */
export async function adoptDriver(browser: BrowserSettings, driver: WebDriver, grid?: Endpoint): Promise<Session> {
  const session = await sessionOn(browser, driver, grid);
  // Reading the timeouts does not touch the page, so it neither meets a dialog nor changes what a test sees.
  let isPinging = false;
  const keepAlive = setInterval(() => {
    if (isPinging) return;
    isPinging = true;
    void sendCommand(driver, 'GET', '/timeouts')
      .catch(ignore)
      .finally(() => (isPinging = false));
  }, KEEP_ALIVE_MS).unref();
  const stop = () => {
    clearInterval(keepAlive);
    return session.stop();
  };
  return { ...session, stop };
}

export async function sessionOn(browser: BrowserSettings, driver: WebDriver, grid?: Endpoint): Promise<Session> {
  const capabilities = await reportedCapabilities(driver);
  return {
    settings: browser,
    driver,
    capabilities,
    grid,
    expiresAt: realNow() + USABLE_SHARE * maxSessionAge(browser),
    downloads: capabilities['se:downloadsEnabled'] === true ? gridDownloads(driver) : undefined,
    upload: (file) =>
      uploadToGrid(driver, file).catch((error: Error) => {
        // A bare driver has no such command, and shares our files.
        if (isUnknownCommand(error)) return file;
        throw error;
      }),
    stop: () => within(QUIT_MS, driver.quit().catch(ignore), ignore),
  };
}

/** Ends a session whose owner cannot. */
export async function endGridSession(grid: GridSettings, id: string): Promise<void> {
  const endpoint = gridEndpoint(grid);
  await endpoint.send({ method: 'DELETE', path: `/session/${id}` }, QUIT_MS).catch(ignore);
  endpoint.close();
}
