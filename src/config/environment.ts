import { existsSync, statSync } from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import type * as Dotenv from 'dotenv';
import { looksSecret } from '../log/secret-names.js';
import { readTextFile } from '../support/text-file.js';
import { noteSecrets } from './sensitive.js';

// The machine's variables are not all the project's, and hiding every "none" would only blur the reports.
const SHORTEST_SECRET = 6;

/** Copies the project's `.env` into `process.env`, where specs see it too. What is already set wins. */
export function loadEnvFile(root: string): void {
  noteSecretsOfEnvironment();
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

/** CI servers pass their secrets this way. Some variables, such as SSH_KEY, only name the file that holds one. */
function noteSecretsOfEnvironment(): void {
  for (const [name, value = ''] of Object.entries(process.env)) {
    if (value.length < SHORTEST_SECRET || !looksSecret(name)) continue;
    if (!(path.isAbsolute(value) && existsSync(value))) noteSecrets(name, value);
  }
}
