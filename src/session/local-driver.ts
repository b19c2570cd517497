import type { BrowserSettings } from '../config/settings.js';
import { messageOf, SetupError } from '../support/errors.js';
import { isChromium } from './capabilities.js';
import { crashFolder } from './crash-handlers.js';
import { driverAdvice, installAdvice } from './install-advice.js';
import { freePort, isListening } from './ports.js';
import { type GroupOptions, ProcessGroup } from './process-group.js';
import { driverName, findDriver, findProgram } from './programs.js';
import { askSeleniumManager } from './selenium-manager.js';
import { driverClass } from './selenium.js';

const START_MS = 30_000;
// A driver can lose its port. chromedriver picks one that is free on IPv6, and exits if it is taken on IPv4.
const PORT_TAKEN = /port not available|address (already )?in use/i;
const PORT_TRIES = 10;

export interface LocalDriver {
  url: string;
  stop(): Promise<void>;
}

/** Windows reads TMP and TEMP, and Chromium on macOS a name of its own. */
export function temporaryFolderEnv(folder: string): NodeJS.ProcessEnv {
  return { TMPDIR: folder, TMP: folder, TEMP: folder, MAC_CHROMIUM_TMPDIR: folder };
}

export function browserEnv(browser: BrowserSettings, scratch: string): NodeJS.ProcessEnv {
  // Whatever the browser leaves in its temporary folder goes with ours.
  return {
    ...process.env,
    ...temporaryFolderEnv(scratch),
    BREAKPAD_DUMP_LOCATION: crashFolder(scratch),
    ...(browser.timeZone && { TZ: browser.timeZone }),
  };
}

export async function startDriver(
  browser: BrowserSettings,
  binary: string | undefined,
  scratch: string,
): Promise<LocalDriver> {
  const program = findDriver(browser) ?? (await fetchDriver(browser, binary));
  const display =
    browser.name === 'webkit' && (browser.headless || !process.env.DISPLAY) ? await startDisplay(browser) : undefined;
  const env = {
    ...browserEnv(browser, scratch),
    ...(display && { DISPLAY: display.name, GDK_BACKEND: 'x11', NO_AT_BRIDGE: '1' }),
  };

  for (let tries = 1; ; tries++) {
    try {
      const { port, group } = await launch(browser, program, { env, scratch });
      const stop = async () => void (await Promise.all([group.stop(), display?.group.stop()]));
      return { url: `http://127.0.0.1:${port}`, stop };
    } catch (error) {
      if (tries < PORT_TRIES && PORT_TAKEN.test(messageOf(error))) continue;
      await display?.group.stop();
      throw error;
    }
  }
}

async function launch(browser: BrowserSettings, program: string, options: GroupOptions) {
  // A driver that picks its own port cannot be mistaken for another process that listens there.
  const asked = isChromium(browser) ? 0 : await freePort();
  const args = browser.name === 'safari' ? ['--port', String(asked)] : [`--port=${asked}`];
  if (browser.name === 'firefox') args.push('--websocket-port=0');
  const group = new ProcessGroup(program, args, { ...options, keepsScratchIfNotReady: true });
  driverClass();
  const port = await group.ready(`Browser "${browser.alias}": ${program}`, START_MS, async (output) => {
    if (asked === 0) return /started successfully on port (\d+)/.exec(output)?.[1];
    return (await isListening(asked)) ? asked : undefined;
  });
  return { port, group };
}

/** WebKitGTK has no headless mode. */
export async function startDisplay({ viewport }: BrowserSettings): Promise<{ name: string; group: ProcessGroup }> {
  const xvfb = findProgram('Xvfb');
  if (!xvfb) throw new SetupError(`WebKit needs Xvfb to run without a window.\n  ${installAdvice('webkit')}.`);
  const screen = `${viewport.width + 200}x${viewport.height + 300}x24`;
  const group = new ProcessGroup(xvfb, ['-displayfd', '1', '-nolisten', 'tcp', '-screen', '0', screen], {
    graceMs: 1000,
  });
  return { name: `:${await group.ready('Xvfb', START_MS, (output) => /^(\d+)\n/m.exec(output)?.[1])}`, group };
}

async function fetchDriver(browser: BrowserSettings, binary: string | undefined): Promise<string> {
  const advice = `Browser "${browser.alias}": ${driverName(browser.name)} is not on PATH.\n  ${driverAdvice(browser.name)}, or set "driver".`;
  if (!isChromium(browser) || !binary) throw new SetupError(advice);
  const { driver, reason } = await askSeleniumManager(browser.name, binary);
  if (!driver) throw new SetupError(`${advice}\n  Selenium Manager could not fetch one either: ${reason}`);
  return driver;
}
