import { cpSync, existsSync, mkdtempSync } from 'node:fs';
import { rm } from 'node:fs/promises';
import path from 'node:path';
import type { BrowserSettings } from '../config/settings.js';
import { ignore, messageOf, SetupError } from '../support/errors.js';
import { type Capabilities, capabilitiesFor, isWebKit } from './capabilities.js';
import { localDownloads } from './download-folders.js';
import { Endpoint } from './endpoint.js';
import { startFirefoxAlone } from './firefox-alone.js';
import { lastWordsOf } from './last-words.js';
import { startDriver } from './local-driver.js';
import { binaryForDriver, findBrowser, findDriver } from './programs.js';
import { createDriver, reportedCapabilities } from './selenium.js';
import type { Session } from './session.js';
import { temporaryFolderFor } from './snap.js';

const PROFILE_LOCKS = /^(Singleton\w+|DevToolsActivePort|\.?parent\.?lock|lock|WebDriverBiDiServer\.json)$/;

/** `adjust` lets a session factory change the capabilities. */
export async function startLocalSession(
  browser: BrowserSettings,
  adjust = (capabilities: Capabilities) => capabilities,
): Promise<Session> {
  const binary = findBrowser(browser);
  if (browser.profile && !existsSync(browser.profile)) {
    throw new SetupError(`Browser "${browser.alias}": its profile ${browser.profile} does not exist.`);
  }
  const scratch = mkdtempSync(path.join(temporaryFolderFor(binary), 'selenaut-'));
  try {
    const profile = browser.profile && path.join(scratch, 'profile');
    if (profile)
      cpSync(browser.profile!, profile, {
        recursive: true,
        filter: (file) => !PROFILE_LOCKS.test(path.basename(file)),
      });
    const downloads = path.join(scratch, 'downloads');
    const capabilities = adjust(capabilitiesFor(browser, { binary: binaryForDriver(binary), profile, downloads }));
    const common = {
      settings: browser,
      scratch,
      downloads: isWebKit(browser) ? undefined : localDownloads(downloads),
      upload: (file: string) => Promise.resolve(file),
    };
    const isAlone = browser.name === 'firefox' && !findDriver(browser);
    return {
      ...common,
      ...(await (isAlone ? startFirefoxAlone : startWithDriver)(browser, binary, capabilities, scratch)),
    };
  } catch (error) {
    // Windows may still hold its files, and that must not hide the cause.
    await rm(scratch, { recursive: true, force: true, maxRetries: 5 }).catch(ignore);
    throw error;
  }
}

async function startWithDriver(
  browser: BrowserSettings,
  binary: string | undefined,
  capabilities: Capabilities,
  scratch: string,
) {
  const local = await startDriver(browser, binary, scratch);
  const endpoint = new Endpoint(local.url);
  try {
    const driver = await createDriver(endpoint, capabilities);
    const stop = async () => {
      // Safari is not the driver's child. The others go with the process group, which is quicker than asking.
      if (browser.name === 'safari') await driver.quit().catch(ignore);
      endpoint.close();
      await local.stop();
    };
    return { driver, local: endpoint, capabilities: await reportedCapabilities(driver), stop };
  } catch (error) {
    await local.stop();
    const cause = messageOf(error).split('\n').slice(0, 3).join('\n  ');
    const words = await lastWordsOf(browser, binary, cause);
    throw new SetupError(
      `Browser "${browser.alias}" did not start${binary ? ` (${binary})` : ''}:\n  ${cause}${words}`,
    );
  }
}
