import { spawn } from 'node:child_process';
import { within } from '../support/time.js';

// An opener that is still running by then has become the browser.
const OPENING_MS = 2000;

/** In the user's own browser. False if that has failed. */
export function openInBrowser(url: string): Promise<boolean> {
  const opener = process.env.BROWSER || { darwin: 'open', win32: 'explorer' }[process.platform as string] || 'xdg-open';
  const child = spawn(opener, [url], { detached: true, stdio: 'ignore' });
  const ended = new Promise<boolean>((resolve) =>
    child.on('error', () => resolve(false)).on('exit', (code) => resolve(code === 0 || opener === 'explorer')),
  );
  return within(OPENING_MS, ended, () => true);
}
