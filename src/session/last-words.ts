// A driver says only that the browser has exited, and throws away what the browser said. So it is started once more.
import { mkdtempSync } from 'node:fs';
import path from 'node:path';
import type { BrowserSettings } from '../config/settings.js';
import { ignore } from '../support/errors.js';
import { within } from '../support/time.js';
import { isChromium } from './capabilities.js';
import { chromiumArgs } from './chromium-args.js';
import { browserEnv } from './local-driver.js';
import { ProcessGroup } from './process-group.js';
import { temporaryFolderFor } from './snap.js';

const HAS_DIED = /exited|crashed|DevToolsActivePort|unexpectedly closed/i;
const DIES_WITHIN_MS = 3000;
const MENDS: [RegExp, string][] = [
  [
    /No usable sandbox|SUID sandbox helper/,
    'Ubuntu 23.10 and later let only a browser with an AppArmor profile use its sandbox. Install Google Chrome\'s package, which has one, or for a trusted application add "args": ["--no-sandbox"] to this browser.',
  ],
  [
    /error while loading shared libraries/,
    "Install the package that has this library, or your system's own package of the browser.",
  ],
  [
    /Missing X server|cannot open display|no DISPLAY/i,
    'There is no display. Leave out --headed, or run under xvfb-run.',
  ],
];

/** Lines to add to `problem`, which is the driver's message. Empty if the browser has not died by itself. */
export async function lastWordsOf(
  browser: BrowserSettings,
  binary: string | undefined,
  problem: string,
): Promise<string> {
  if (!binary || !isChromium(browser) || !HAS_DIED.test(problem)) return '';
  const scratch = mkdtempSync(path.join(temporaryFolderFor(binary), 'selenaut-'));
  const args = [
    ...chromiumArgs(browser, true),
    `--user-data-dir=${scratch}`,
    '--remote-debugging-port=0',
    'about:blank',
  ];
  const group = new ProcessGroup(binary, args, { env: browserEnv(browser, scratch), scratch });
  const closed = new Promise((resolve) => group.child.once('close', resolve));
  await within(DIES_WITHIN_MS, closed, ignore);
  const words = group.hasExited ? group.lastWords() : '';
  await group.stop();
  const mend = MENDS.find(([pattern]) => pattern.test(words))?.[1];
  return words && `\n  The browser itself said:${words.replaceAll('\n', '\n  ')}${mend ? `\n  ${mend}` : ''}`;
}
