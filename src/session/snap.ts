// Ubuntu's Firefox is a snap. What is on PATH only starts it, and it has a /tmp of its own.
import { mkdirSync, readFileSync, realpathSync, statSync } from 'node:fs';
import os from 'node:os';
import path from 'node:path';

/** The paths that geckodriver's manual gives. */
export const SNAP = { firefox: '/snap/firefox/current/usr/lib/firefox/firefox', geckodriver: '/snap/bin/geckodriver' };
const LONGEST_WRAPPER = 20_000;

export function isSnapFirefox(file: string | undefined): boolean {
  if (!file?.includes('firefox')) return false;
  if (file.startsWith('/snap/')) return true;
  try {
    if (path.basename(realpathSync(file)) === 'snap') return true;
    return statSync(file).size < LONGEST_WRAPPER && /^\s*exec \/snap\/bin\/firefox\b/m.test(readFileSync(file, 'utf8'));
  } catch {
    return false;
  }
}

/** Where to put the profile and the downloads, so that both the browser and this process see them. */
export function temporaryFolderFor(binary: string | undefined): string {
  if (!isSnapFirefox(binary)) return os.tmpdir();
  const shared = path.join(os.homedir(), 'snap', 'firefox', 'common');
  mkdirSync(shared, { recursive: true });
  return shared;
}
