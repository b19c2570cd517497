// The oldest Firefox that Selenaut supports. Debian has it beside the current one, and only one can be installed.
import { execFile } from 'node:child_process';
import { existsSync, mkdirSync, mkdtempSync, readdirSync, renameSync, rmSync } from 'node:fs';
import path from 'node:path';
import { promisify } from 'node:util';
import { ROOT } from './project.js';

export const OLDEST_FIREFOX = 140;

const FOLDER = path.join(ROOT, `.cache/firefox-${OLDEST_FIREFOX}`);
const BINARY = path.join(FOLDER, 'usr/lib/firefox-esr/firefox-esr');

const run = promisify(execFile);

/** Gives its program, which is unpacked at the first call. The installed Firefox has brought the libraries. */
export async function oldFirefox() {
  if (existsSync(BINARY)) return BINARY;
  const version = (await listedVersion()) ?? (await run('apt-get', ['update']).then(listedVersion));
  if (!version) throw new Error(`apt offers no firefox-esr ${OLDEST_FIREFOX}. Unpack its package into ${FOLDER}.`);
  mkdirSync(path.dirname(FOLDER), { recursive: true });
  const cwd = mkdtempSync(`${FOLDER}-`);
  try {
    await run('apt-get', ['download', `firefox-esr=${version}`], { cwd });
    await run('dpkg', ['-x', readdirSync(cwd)[0], 'files'], { cwd });
    // In one step, so that a run that is cut short leaves no half of it.
    rmSync(FOLDER, { recursive: true, force: true });
    renameSync(path.join(cwd, 'files'), FOLDER);
  } finally {
    rmSync(cwd, { recursive: true, force: true });
  }
  return BINARY;
}

async function listedVersion() {
  const { stdout } = await run('apt-cache', ['madison', 'firefox-esr']);
  return new RegExp(`\\| (${OLDEST_FIREFOX}\\.\\S+) \\|`).exec(stdout)?.[1];
}
