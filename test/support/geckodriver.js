// Debian has no geckodriver, and conda-forge has. Users may have no micromamba, so only the extended tests use it.
import { execFile } from 'node:child_process';
import { existsSync, mkdirSync, mkdtempSync, realpathSync, renameSync, rmSync } from 'node:fs';
import path from 'node:path';
import { promisify } from 'node:util';
import { findProgram } from '../../src/session/programs.js';
import { ROOT } from './project.js';

const FOLDER = path.join(ROOT, '.cache/geckodriver');
const BINARY = path.join(FOLDER, 'geckodriver');
const isInstalled = findProgram('geckodriver') !== undefined;

export const CAN_HAVE_GECKODRIVER = isInstalled || existsSync(BINARY) || findProgram('micromamba') !== undefined;

/** Gives the variables under which Selenaut finds it. It is fetched at the first call. */
export async function withGeckodriver() {
  if (isInstalled) return {};
  if (!existsSync(BINARY)) {
    mkdirSync(FOLDER, { recursive: true });
    const draft = mkdtempSync(`${FOLDER}-`);
    try {
      const prefix = path.join(draft, 'conda');
      await promisify(execFile)('micromamba', ['create', '-y', '-p', prefix, '-c', 'conda-forge', 'geckodriver']);
      // In one step, since another test file may be doing the same.
      renameSync(realpathSync(path.join(prefix, 'bin/geckodriver')), BINARY);
    } finally {
      rmSync(draft, { recursive: true, force: true });
    }
  }
  return { PATH: `${FOLDER}${path.delimiter}${process.env.PATH}` };
}
