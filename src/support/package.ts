import { readFileSync } from 'node:fs';
import path from 'node:path';
import { fileURLToPath } from 'node:url';

const packageRoot = fileURLToPath(new URL('../..', import.meta.url));

/** A path inside the installed `selenaut` package. */
export function packagePath(...parts: string[]): string {
  return path.join(packageRoot, ...parts);
}

export function packageVersion(): string {
  return (JSON.parse(readFileSync(packagePath('package.json'), 'utf8')) as { version: string }).version;
}

const bundles = new Map<string, string>();

/** Code or styles for a page, as scripts/build.js has bundled them. */
export function bundle(name: string): string {
  if (!bundles.has(name)) bundles.set(name, readFileSync(packagePath('dist', `${name}.txt`), 'utf8'));
  return bundles.get(name)!;
}
