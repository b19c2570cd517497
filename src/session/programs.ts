// Where browsers and drivers are installed.
import { accessSync, constants, statSync } from 'node:fs';
import path from 'node:path';
import type { BrowserName, BrowserSettings } from '../config/settings.js';
import { SetupError } from '../support/errors.js';
import { installAdvice, type System, thisSystem } from './install-advice.js';
import { snapOf } from './snap.js';

export interface Machine extends System {
  env: NodeJS.ProcessEnv;
  isProgram(file: string): boolean;
}

interface Known {
  commands: string[];
  linux?: string[];
  darwin?: string[];
  /** Under Program Files or the user's local application data. */
  win32?: string[];
  driver: string;
}

const KNOWN: Record<BrowserName, Known> = {
  chrome: {
    commands: ['google-chrome', 'google-chrome-stable', 'chromium', 'chromium-browser', 'chrome'],
    linux: ['/opt/google/chrome/chrome', '/usr/lib/chromium/chromium', '/snap/bin/chromium'],
    darwin: ['Google Chrome.app/Contents/MacOS/Google Chrome', 'Chromium.app/Contents/MacOS/Chromium'],
    win32: ['Google\\Chrome\\Application\\chrome.exe', 'Chromium\\Application\\chrome.exe'],
    driver: 'chromedriver',
  },
  edge: {
    commands: ['microsoft-edge', 'microsoft-edge-stable', 'msedge'],
    linux: ['/opt/microsoft/msedge/msedge'],
    darwin: ['Microsoft Edge.app/Contents/MacOS/Microsoft Edge'],
    win32: ['Microsoft\\Edge\\Application\\msedge.exe'],
    driver: 'msedgedriver',
  },
  firefox: {
    commands: ['firefox', 'firefox-esr'],
    linux: ['/usr/lib/firefox/firefox', '/opt/firefox/firefox', '/snap/bin/firefox'],
    darwin: ['Firefox.app/Contents/MacOS/firefox'],
    win32: ['Mozilla Firefox\\firefox.exe'],
    driver: 'geckodriver',
  },
  safari: { commands: [], driver: 'safaridriver' },
  webkit: { commands: [], driver: 'WebKitWebDriver' },
};
const HEADLESS_SHELLS = ['chrome-headless-shell', 'chromium-headless-shell'];
const USUAL_FOLDERS = ['/usr/local/bin', '/usr/bin', '/opt/homebrew/bin', '/snap/bin'];

const thisMachine: Machine = {
  platform: process.platform,
  get osRelease() {
    return thisSystem.osRelease;
  },
  env: process.env,
  isProgram(file) {
    try {
      accessSync(file, constants.X_OK);
      return statSync(file).isFile();
    } catch {
      return false;
    }
  },
};

/** `command` is a path, or a name to look for on PATH and in the usual folders. */
export function findProgram(command: string, machine = thisMachine): string | undefined {
  const isWindows = machine.platform === 'win32';
  const paths = isWindows ? path.win32 : path.posix;
  if (paths.isAbsolute(command)) return machine.isProgram(command) ? command : undefined;
  const folders = [...(machine.env.PATH ?? '').split(paths.delimiter), ...(isWindows ? [] : USUAL_FOLDERS)];
  const file = isWindows && !/\.exe$/i.test(command) ? `${command}.exe` : command;
  return folders
    .filter(Boolean)
    .map((folder) => paths.join(folder, file))
    .find((each) => machine.isProgram(each));
}

/** `undefined` for Safari and WebKit, whose drivers know where they are. */
export function findBrowser(browser: BrowserSettings, machine = thisMachine): string | undefined {
  if (browser.binary) return findProgram(browser.binary, machine) ?? missing(browser, 'binary', browser.binary);
  const known = KNOWN[browser.name];
  if (known.commands.length === 0) return undefined;
  const { env, platform } = machine;
  // The shell starts and opens contexts several times faster, but has no windows, profiles or extensions.
  const suitsShell =
    browser.name === 'chrome' &&
    browser.headless &&
    !browser.profile &&
    !browser.args.some((arg) => arg.includes('load-extension'));
  const inFolders = (folders: (string | undefined)[], files: string[] = [], separator: string) =>
    folders.flatMap((folder) => (folder ? files.map((file) => folder + separator + file) : []));
  const places =
    platform === 'win32'
      ? inFolders([env.PROGRAMFILES, env['PROGRAMFILES(X86)'], env.LOCALAPPDATA], known.win32, '\\')
      : platform === 'darwin'
        ? inFolders(['/Applications', env.HOME && `${env.HOME}/Applications`], known.darwin, '/')
        : (known.linux ?? []);
  for (const each of [...(suitsShell ? HEADLESS_SHELLS : []), ...known.commands, ...places]) {
    const found = findProgram(each, machine);
    if (found) return found;
  }
  throw new SetupError(
    `Browser "${browser.alias}": ${browser.name} is not installed; none of ${known.commands.join(', ')} is on PATH or in the usual places.\n  ${installAdvice(browser.name, machine)}, or set "binary".`,
  );
}

export function findDriver(browser: BrowserSettings, machine = thisMachine): string | undefined {
  if (browser.driver) return findProgram(browser.driver, machine) ?? missing(browser, 'driver', browser.driver);
  const snap = snapInUse(browser, machine);
  const ofSnap = snap && findProgram(snap.driver, machine);
  return ofSnap ?? findProgram(KNOWN[browser.name].driver, machine);
}

/** What to tell a driver. Inside a snap, it cannot run the script that starts that snap. */
export function binaryForDriver(binary: string | undefined, machine = thisMachine): string | undefined {
  const snap = snapOf(binary);
  return (snap && findProgram(snap.binary, machine)) ?? binary;
}

function snapInUse(browser: BrowserSettings, machine: Machine): ReturnType<typeof snapOf> {
  try {
    return snapOf(findBrowser(browser, machine));
  } catch {
    // Whoever needs the browser reports that it is missing.
    return undefined;
  }
}

export function driverName(name: BrowserName): string {
  return KNOWN[name].driver;
}

function missing(browser: BrowserSettings, key: string, value: string): never {
  throw new SetupError(`Browser "${browser.alias}": its ${key} ${value} does not exist or is not executable.`);
}
