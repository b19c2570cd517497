// How to install a program on the user's own system.
import { readFileSync } from 'node:fs';
import type { BrowserName } from '../config/settings.js';

type Program = Exclude<BrowserName, 'safari'> | 'java';
type Packages = Partial<Record<Program, string>>;

export interface System {
  platform: NodeJS.Platform;
  /** The text of /etc/os-release. */
  osRelease?: string;
}

/** By platform or Linux distribution: the command, and what it installs for each program. */
const INSTALLERS: Record<string, [command: string, packages: Packages]> = {
  win32: [
    'winget install',
    { chrome: 'Google.Chrome', edge: 'Microsoft.Edge', firefox: 'Mozilla.Firefox', java: 'Microsoft.OpenJDK.21' },
  ],
  darwin: [
    'brew install --cask',
    { chrome: 'google-chrome', edge: 'microsoft-edge', firefox: 'firefox', java: 'temurin' },
  ],
  debian: [
    'sudo apt-get install',
    {
      chrome: 'chromium chromium-driver chromium-headless-shell',
      firefox: 'firefox-esr',
      webkit: 'webkit2gtk-driver xvfb',
      java: 'default-jre-headless',
    },
  ],
  // Its Chromium is a snap, which cannot see the folders that a test shares with its browser.
  ubuntu: [
    'sudo apt-get install',
    { firefox: 'firefox', webkit: 'webkit2gtk-driver xvfb', java: 'default-jre-headless' },
  ],
  fedora: [
    'sudo dnf install',
    { chrome: 'chromium chromedriver', firefox: 'firefox', java: 'java-latest-openjdk-headless' },
  ],
  alpine: ['apk add', { chrome: 'chromium chromium-chromedriver', firefox: 'firefox', java: 'openjdk21-jre-headless' }],
  arch: ['sudo pacman -S', { chrome: 'chromium', firefox: 'firefox', java: 'jre-openjdk-headless' }],
};
const DOWNLOADS: Record<Program, string> = {
  chrome: 'https://www.google.com/chrome/',
  edge: 'https://www.microsoft.com/edge/download',
  firefox: 'https://www.mozilla.org/firefox/',
  webkit: 'https://webkitgtk.org/',
  java: 'https://adoptium.net/',
};
const DRIVER_DOWNLOADS: Packages = {
  chrome: 'https://googlechromelabs.github.io/chrome-for-testing/',
  edge: 'https://developer.microsoft.com/microsoft-edge/tools/webdriver/',
  firefox: 'https://github.com/mozilla/geckodriver/releases',
};

export const thisSystem: System = {
  platform: process.platform,
  get osRelease() {
    try {
      return readFileSync('/etc/os-release', 'utf8');
    } catch {
      return undefined;
    }
  },
};

export function installAdvice(program: BrowserName | 'java', system = thisSystem): string {
  if (program === 'safari') return 'Safari runs on macOS only, after: safaridriver --enable';
  if (program === 'webkit' && system.platform !== 'linux') return 'WebKitGTK runs on Linux only: use a Grid';
  const command = commandFor(program, system);
  return command ? `Install it (${command})` : `Install it from ${DOWNLOADS[program]}`;
}

export function driverAdvice(browser: BrowserName, system = thisSystem): string {
  const page = browser === 'safari' ? undefined : DRIVER_DOWNLOADS[browser];
  // Linux distributions pack Chromium's driver to match their Chromium.
  const isPacked = browser === 'chrome' && system.platform === 'linux' && commandFor(browser, system);
  return page && !isPacked ? `Get the one for your browser's version from ${page}` : installAdvice(browser, system);
}

function commandFor(program: Program, { platform, osRelease = 'ID=debian' }: System): string | undefined {
  const namesIn = (key: string) => new RegExp(`^${key}=["']?([\\w -]*)`, 'm').exec(osRelease)?.[1]?.split(' ') ?? [];
  const names = platform === 'linux' ? [...namesIn('ID'), ...namesIn('ID_LIKE')] : [platform];
  const [command, packages] = INSTALLERS[names.find((name) => Object.hasOwn(INSTALLERS, name)) ?? ''] ?? [];
  return packages?.[program] && `${command} ${packages[program]}`;
}
