import { ignore } from '../../support/errors.js';
import { UnsupportedError } from '../channel.js';
import { CLIPBOARD_WRITE, emulationCommands } from '../chromium-emulation.js';
import { changePermissions, emulateInTarget, type Emulation } from '../emulation.js';
import { LOG_VISIT } from './browser-log.js';
import type { DevTools } from './channel.js';
import type { WebDriverContext } from './context.js';
import type { Wire } from './wire.js';

// chromedriver keeps the page's JSON object for its own use, and fails if the page changes that object's methods.
const SHIELD_DRIVER = `for (const name of Object.keys(window)) if (/^cdc_.*_JSON$/.test(name)) window[name] = { parse: JSON.parse, stringify: JSON.stringify };`;

/** Gives the current window the alias's size and the page scripts. */
export async function prepareWindow(context: WebDriverContext, handle: string, isPopup: boolean): Promise<void> {
  const { channel, wire, options, scripts, emulation } = context;
  const { devTools, session } = channel;
  if (devTools) {
    for (const [method, params] of emulationCommands(session.settings, !channel.lacks.has('resize'))) {
      await devTools(method, params).catch((error: Error) => {
        if (!/already in effect/.test(error.message)) throw error;
      });
    }
    for (const source of [SHIELD_DRIVER + LOG_VISIT, options.engine, ...options.pageScripts])
      await devTools('Page.addScriptToEvaluateOnNewDocument', { source });
    if (!isPopup) await grantPermissions(devTools, emulation);
    await scripts.installAll(devTools, handle);
    if (emulation) await emulateInTarget(devTools, emulation);
  } else if (!isPopup) {
    const { width, height } = session.settings.viewport;
    await channel
      .using('resize', () => resizeWindow(wire, width, height))
      .catch((error: Error) => {
        // A phone keeps its own size.
        if (!(error instanceof UnsupportedError)) throw error;
      });
  }
}

/** All of them end when any window that has asked for one closes. */
export async function grantPermissions(devTools: DevTools, emulation: Emulation = {}): Promise<void> {
  await devTools('Browser.setPermission', CLIPBOARD_WRITE).catch(ignore);
  await changePermissions(devTools, {}, emulation);
}

/** WebDriver sizes the window with its toolbars. */
export async function resizeWindow(wire: Wire, width: number, height: number): Promise<void> {
  const script = 'return [innerWidth, innerHeight]';
  const [innerWidth, innerHeight] = await wire.send<[number, number]>('POST', '/execute/sync', { script, args: [] });
  if (innerWidth === width && innerHeight === height) return;
  const outer = await wire.send<{ width: number; height: number }>('GET', '/window/rect');
  await wire.send('POST', '/window/rect', {
    width: width + outer.width - innerWidth,
    height: height + outer.height - innerHeight,
  });
}
