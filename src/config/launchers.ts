import { unknownName } from '../support/nearest.js';
import { SetupError } from '../support/errors.js';
import type { BrowserName, BrowserSettings } from './settings.js';

// In Selenium RC, *chrome was Firefox in its privileged mode.
const LAUNCHERS: Record<string, BrowserName | 'gone'> = {
  ...{
    googlechrome: 'chrome',
    firefox: 'firefox',
    firefox2: 'firefox',
    firefox3: 'firefox',
    firefoxproxy: 'firefox',
    firefoxchrome: 'firefox',
    pifirefox: 'firefox',
    chrome: 'firefox',
  },
  ...{
    safari: 'safari',
    safariproxy: 'safari',
    iexplore: 'gone',
    iexploreproxy: 'gone',
    piiexplore: 'gone',
    iehta: 'gone',
    opera: 'gone',
    konqueror: 'gone',
  },
};
const BY_PATH: [RegExp, BrowserName][] = [
  [/firefox/i, 'firefox'],
  [/edge/i, 'edge'],
  [/minibrowser/i, 'webkit'],
  [/chrom|brave|opera|vivaldi|headless.shell/i, 'chrome'],
];

/** `*firefox`, `*googlechrome PATH` or `*custom PATH ARGS`, as an adjustment of the built-in alias. */
export function launcherSettings(launcher: string, builtIn: (name: BrowserName) => BrowserSettings): BrowserSettings {
  const [, kind = '', rest = ''] = /^\*(\S*)\s*(.*)$/s.exec(launcher) ?? [];
  // A path may hold spaces, as under Program Files, so it runs up to the first switch.
  const [, quoted, bare, switches = ''] = /^(?:"([^"]*)"|(.*?))(?:\s+(-.*))?$/s.exec(rest) ?? [];
  const binary = (quoted ?? bare) || undefined;
  const name =
    kind === 'custom'
      ? BY_PATH.find(([pattern]) => pattern.test(binary?.split(/[\\/]/).at(-1) ?? ''))?.[1]
      : Object.hasOwn(LAUNCHERS, kind)
        ? LAUNCHERS[kind]
        : undefined;
  if (name === 'gone')
    throw new SetupError(
      `The browser of *${kind} has no WebDriver that Selenaut can use. Try *googlechrome, *firefox or edge.`,
    );
  if (!name && kind === 'custom')
    throw new SetupError(
      `${launcher}: the path must name a Chrome, Chromium, Edge or Firefox program. Declare any other under "browsers".`,
    );
  if (!name)
    throw new SetupError(
      unknownName(
        'launcher',
        `*${kind}`,
        ['custom', ...Object.keys(LAUNCHERS)].map((each) => `*${each}`),
      ),
    );
  const base = builtIn(name);
  const args = (switches.match(/(?:"[^"]*"|\S)+/g) ?? []).map((arg) => arg.replaceAll('"', ''));
  return { ...base, alias: launcher, binary: binary ?? base.binary, args: [...base.args, ...args] };
}
