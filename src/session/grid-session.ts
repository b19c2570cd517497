import type { WebDriver } from 'selenium-webdriver';
import type { BrowserSettings, GridSettings } from '../config/settings.js';
import { ignore, InfrastructureError, messageOf, SetupError } from '../support/errors.js';
import { seconds, within } from '../support/time.js';
import { type Capabilities, capabilitiesFor } from './capabilities.js';
import { gridDownloads, uploadToGrid } from './download-folders.js';
import type { Endpoint } from './endpoint.js';
import { gridEndpoint, readGridStatus } from './grid-status.js';
import { createDriver, firstLine, reportedCapabilities, sendCommand } from './selenium.js';
import type { Session } from './session.js';

// Grid ends a session that has been silent for its --session-timeout, and does not count traffic on sockets.
const KEEP_ALIVE_MS = 4000;
const QUIT_MS = 15_000;
const MOST_REFUSALS = 3;

/** The Grid works, but kept a request waiting for the whole of `queueTimeout`. */
export class GridFullError extends SetupError {}

export async function startGridSession(
  browser: BrowserSettings,
  grid: GridSettings,
  name: string,
  adjust = (capabilities: Capabilities) => capabilities,
): Promise<Session> {
  const { nodes = [] } = await readGridStatus(grid);
  const wanted = capabilitiesFor(browser, { binary: browser.binary, profile: browser.profile });
  // Asking for downloads that a node does not manage would rule that node out.
  const slots = nodes
    .flatMap((node) => node.slots)
    .filter(({ stereotype }) => stereotype.browserName === wanted.browserName);
  const hasDownloads = slots.length > 0 && slots.every(({ stereotype }) => stereotype['se:downloadsEnabled'] === true);
  const endpoint = gridEndpoint(grid);
  const capabilities = adjust({ 'se:name': name, ...(hasDownloads && { 'se:downloadsEnabled': true }), ...wanted });
  const driver = await queueForSession(endpoint, capabilities, browser.alias, grid);
  const session = await adoptDriver(browser, driver, endpoint);
  return { ...session, stop: () => session.stop().finally(() => endpoint.close()) };
}

/** A session on a driver whose browser may be on another machine. */
export async function adoptDriver(browser: BrowserSettings, driver: WebDriver, grid?: Endpoint): Promise<Session> {
  const capabilities = await reportedCapabilities(driver);
  // Reading the timeouts does not touch the page, so it neither meets a dialog nor changes what a test sees.
  let isPinging = false;
  const keepAlive = setInterval(() => {
    if (isPinging) return;
    isPinging = true;
    void sendCommand(driver, 'GET', '/timeouts')
      .catch(ignore)
      .finally(() => (isPinging = false));
  }, KEEP_ALIVE_MS).unref();
  return {
    settings: browser,
    driver,
    capabilities,
    grid,
    downloads: capabilities['se:downloadsEnabled'] === true ? gridDownloads(driver) : undefined,
    upload: (file) =>
      uploadToGrid(driver, file).catch((error: Error) => {
        // A bare driver has no such command, and shares our files.
        if (/^Un(knownCommand|supportedOperation|knownMethod)Error$/.test(error.name)) return file;
        throw error;
      }),
    async stop() {
      clearInterval(keepAlive);
      await within(QUIT_MS, driver.quit().catch(ignore), ignore);
    },
  };
}

/** Ends a session whose owner cannot. */
export async function endGridSession(grid: GridSettings, id: string): Promise<void> {
  const endpoint = gridEndpoint(grid);
  await endpoint.send({ method: 'DELETE', path: `/session/${id}` }, QUIT_MS).catch(ignore);
  endpoint.close();
}

async function queueForSession(
  endpoint: Endpoint,
  capabilities: Capabilities,
  alias: string,
  grid: GridSettings,
): Promise<WebDriver> {
  const deadline = Date.now() + grid.queueTimeout;
  for (let refusals = 0; ;) {
    const request = createDriver(endpoint, capabilities);
    try {
      return await within(deadline - Date.now(), request, () => {
        // The Grid may still grant the request, and that slot must not stay taken.
        request.then((late) => late.quit()).catch(ignore);
        throw new GridFullError(
          `Grid "${grid.name}" had no free slot for browser "${alias}" within ${seconds(grid.queueTimeout)} ("queueTimeout").`,
        );
      });
    } catch (error) {
      if (error instanceof SetupError) throw error;
      // Grid's own queue may be shorter than ours, and it may hand the request to a node that has just died.
      if (/request timed out/i.test(messageOf(error))) continue;
      const isPassing =
        error instanceof InfrastructureError ||
        /java\.(net|io)\.|ConnectException|Unable to find node/i.test(messageOf(error));
      if (isPassing && ++refusals < MOST_REFUSALS) continue;
      throw new SetupError(`Grid "${grid.name}" could not start browser "${alias}":\n  ${firstLine(error)}`);
    }
  }
}
