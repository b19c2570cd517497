import { appendFileSync, mkdirSync } from 'node:fs';
import path from 'node:path';
import type { BrowserSettings } from '../config/settings.js';
import { SetupError } from '../support/errors.js';
import { type Capabilities, preferredChannel } from './capabilities.js';
import type { Prefs } from './firefox-prefs.js';
import { browserEnv } from './local-driver.js';
import { ProcessGroup } from './process-group.js';
import type { Session } from './session.js';

/** Without geckodriver, Firefox is driven through its own BiDi port. */
export async function startFirefoxAlone(
  browser: BrowserSettings,
  binary: string | undefined,
  capabilities: Capabilities,
  scratch: string,
): Promise<Pick<Session, 'capabilities' | 'bidiCapabilities' | 'stop'>> {
  if (preferredChannel(browser) !== 'bidi') {
    throw new SetupError(
      `Browser "${browser.alias}": the webdriver channel needs geckodriver, which is not on PATH. Install it, or use the bidi channel.`,
    );
  }
  const { 'moz:firefoxOptions': options, ...standard } = capabilities;
  const { args, prefs, env } = options as { args: string[]; prefs: Prefs; env?: Record<string, string> };
  const profile = path.join(scratch, 'profile');
  mkdirSync(profile, { recursive: true });
  const lines = Object.entries(prefs).map(
    ([name, value]) => `\nuser_pref(${JSON.stringify(name)}, ${JSON.stringify(value)});`,
  );
  appendFileSync(path.join(profile, 'user.js'), lines.join(''));

  const allArgs = [
    '--remote-debugging-port',
    '0',
    '-no-remote',
    ...(args.includes('-profile') ? [] : ['-profile', profile]),
    ...args,
  ];
  const quiet = { MOZ_CRASHREPORTER_DISABLE: '1', MOZ_REMOTE_SETTINGS_DEVTOOLS: '1' };
  const group = new ProcessGroup(binary!, allArgs, {
    env: { ...browserEnv(browser, scratch), ...quiet, ...env },
    scratch,
  });
  const url = await group.ready(
    `Browser "${browser.alias}": ${binary}`,
    60_000,
    (output) => /BiDi listening on (ws:\S+)\s/.exec(output)?.[1],
  );
  return { capabilities: { webSocketUrl: `${url}/session` }, bidiCapabilities: standard, stop: () => group.stop() };
}
