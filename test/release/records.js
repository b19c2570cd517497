import { readdirSync, readFileSync } from 'node:fs';
import path from 'node:path';

const folder = path.join(import.meta.dirname, 'records');

/** What scripts/record-release.js wrote at each release, by version. */
export const RECORDS = Object.fromEntries(
  readdirSync(folder).map((name) => [
    path.basename(name, '.json'),
    JSON.parse(readFileSync(path.join(folder, name), 'utf8')),
  ]),
);
