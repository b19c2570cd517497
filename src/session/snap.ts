// Ubuntu's Firefox and Chromium are snaps. What is on PATH only starts them, and each has a /tmp of its own.
import { mkdirSync, readFileSync, realpathSync, statSync } from 'node:fs';
import os from 'node:os';
import path from 'node:path';

/** `binary` is the program inside the snap. Only the snap's own driver can start it. */
const SNAPS = [
  { name: 'firefox', binary: '/snap/firefox/current/usr/lib/firefox/firefox', driver: '/snap/bin/geckodriver' },
  {
    name: 'chromium',
    binary: '/snap/chromium/current/usr/lib/chromium-browser/chrome',
    driver: '/snap/bin/chromium.chromedriver',
  },
];
const LONGEST_WRAPPER = 20_000;

/** The snap that this program starts, if it is one. */
export function snapOf(file: string | undefined): (typeof SNAPS)[number] | undefined {
  const snap = SNAPS.find(({ name }) => file?.includes(name));
  return snap && startsSnap(file!, snap.name) ? snap : undefined;
}

function startsSnap(file: string, name: string): boolean {
  if (file.startsWith('/snap/')) return true;
  try {
    if (path.basename(realpathSync(file)) === 'snap') return true;
    const exec = new RegExp(`^\\s*exec /snap/bin/${name}\\b`, 'm');
    return statSync(file).size < LONGEST_WRAPPER && exec.test(readFileSync(file, 'utf8'));
  } catch {
    return false;
  }
}

/** Where to put the profile and the downloads, so that both the browser and this process see them. */
export function temporaryFolderFor(binary: string | undefined): string {
  const snap = snapOf(binary);
  if (!snap) return os.tmpdir();
  const shared = path.join(os.homedir(), 'snap', snap.name, 'common');
  mkdirSync(shared, { recursive: true });
  return shared;
}
