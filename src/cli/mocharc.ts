// Mocha's configuration in a project, which `init` must respect and `run` does not follow.
import { execFileSync } from 'node:child_process';
import { createRequire } from 'node:module';
import path from 'node:path';
import { packagePath } from '../support/package.js';
import { isFile, readTextFile } from '../support/text-file.js';

type Options = Record<string, unknown>;

// In the order in which Mocha looks for them.
const NAMES = ['cjs', 'js', 'mjs', 'yaml', 'yml', 'jsonc', 'json'].map((extension) => `.mocharc.${extension}`);
const LOAD_MS = 10_000;

const require = createRequire(import.meta.url);

export function findMocharc(folder: string): string | undefined {
  return NAMES.find((name) => isFile(path.join(folder, name)));
}

/** Empty if there is none, or it cannot be read: saying so is up to npm. */
export function readManifest(folder: string): Options {
  try {
    return { ...(JSON.parse(readTextFile(path.join(folder, 'package.json'))) as Options) };
  } catch {
    return {};
  }
}

/** What to tell the user if Mocha would load files, such as root hooks, that `selenaut run` does not. */
export function ignoredHooksNotice(root: string): string | undefined {
  const name = findMocharc(root);
  const sources: [string, unknown][] = [['The "mocha" section of package.json', readManifest(root).mocha]];
  if (name) sources.unshift([name, readMocharc(path.join(root, name))]);
  for (const [source, options] of sources) {
    const files = filesLoadedBy(options, root);
    if (files.length > 0)
      return `${source} loads ${files.join(', ')}, which selenaut run does not. To run the suite with its hooks, use npx selenaut mocha.`;
  }
  return undefined;
}

function filesLoadedBy(options: unknown, root: string): string[] {
  const { require: required, r, file } = (options ?? {}) as Options;
  const isOurs = (entry: string) =>
    entry === 'selenaut/mocha' || path.resolve(root, entry) === packagePath('dist', 'mocha.js');
  return [required, r, file].flat().filter((entry): entry is string => typeof entry === 'string' && !isOurs(entry));
}

/** A file that cannot be read is no reason to stop a run that does not use it. */
function readMocharc(file: string): unknown {
  try {
    if (/\.jsonc?$/.test(file))
      return (require('jsonc-parser') as { parse(text: string): unknown }).parse(readTextFile(file));
    return loadWithMocha(file);
  } catch {
    return undefined;
  }
}

/** In a process of its own, since a script may print, set variables or exit. */
function loadWithMocha(file: string): unknown {
  const script = `const [, loader, file] = process.argv;
    const options = require(loader).loadConfig(file);
    process.stdout.write('\\n' + JSON.stringify(options), () => process.exit());`;
  const args = ['--eval', script, require.resolve('mocha/lib/cli/config.cjs'), file];
  const output = execFileSync(process.execPath, args, { encoding: 'utf8', stdio: 'pipe', timeout: LOAD_MS });
  return JSON.parse(output.split('\n').at(-1)!);
}
