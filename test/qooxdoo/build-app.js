// Compiles app/ with the real qooxdoo. That takes minutes, so the result is kept for as long as app/ stays the same.
import { createHash } from 'node:crypto';
import { cpSync, existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { start } from '../support/project.js';

const SOURCE = path.join(import.meta.dirname, 'app');
const INPUTS = ['package-lock.json', 'Manifest.json', 'compile.json', 'source/class/fixture/Application.js'];

/** Gives the folder to serve. */
export async function buildApp() {
  const folder = path.join(
    process.env.XDG_CACHE_HOME ?? path.join(os.homedir(), '.cache'),
    'selenaut-tests',
    'qooxdoo',
  );
  const stampFile = path.join(folder, 'built-from');
  const stamp = INPUTS.reduce(
    (hash, file) => hash.update(readFileSync(path.join(SOURCE, file))),
    createHash('sha256'),
  ).digest('hex');
  if (!existsSync(stampFile) || readFileSync(stampFile, 'utf8') !== stamp) {
    cpSync(SOURCE, folder, { recursive: true });
    for (const name of ['resource', 'translation']) mkdirSync(path.join(folder, 'source', name), { recursive: true });
    for (const [command, ...args] of [
      ['npm', 'ci', '--ignore-scripts', '--no-audit', '--no-fund'],
      ['node_modules/.bin/qx', 'compile', '--no-download'],
    ]) {
      const { code, output } = await start(folder, command, args).done;
      if (code !== 0) throw new Error(`${command} failed:\n${output}`);
    }
    writeFileSync(stampFile, stamp);
  }
  return path.join(folder, 'compiled');
}
