import { statSync } from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import type * as Dotenv from 'dotenv';
import { readTextFile } from '../support/text-file.js';
import { noteSecrets } from './sensitive.js';

/** Copies the project's `.env` into `process.env`, where specs see it too. What is already set wins. */
export function loadEnvFile(root: string): void {
  const file = path.join(root, '.env');
  const stats = statSync(file, { throwIfNoEntry: false });
  // A folder of this name is a Python environment.
  if (!stats || stats.isDirectory()) return;
  const dotenv = createRequire(import.meta.url)('dotenv') as typeof Dotenv;
  for (const [name, value] of Object.entries(dotenv.parse(readTextFile(file, '.env')))) {
    process.env[name] ??= value;
    noteSecrets(name, [value, process.env[name]]);
  }
}
