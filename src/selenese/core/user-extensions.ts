import { readdirSync, statSync } from 'node:fs';
import path from 'node:path';
import { Script } from 'node:vm';
import { messageOf, SetupError } from '../../support/errors.js';
import { relativePath } from '../../support/stack.js';
import { readLegacyText } from '../read/decode.js';

export interface UserExtension {
  /** Relative to the project root. */
  file: string;
  source: string;
}

const loaded = new Map<string, UserExtension[]>();

/** `entries` are files and folders, in order. */
export function readUserExtensions(entries: string[], root: string): UserExtension[] {
  const key = JSON.stringify(entries);
  if (!loaded.has(key))
    loaded.set(
      key,
      entries.flatMap(filesOf).map((file) => read(file, relativePath(root, file))),
    );
  return loaded.get(key)!;
}

function filesOf(entry: string): string[] {
  if (!statSync(entry).isDirectory()) return [entry];
  return (readdirSync(entry, { recursive: true }) as string[])
    .filter((name) => name.endsWith('.js'))
    .sort()
    .map((name) => path.join(entry, name));
}

function read(absolute: string, file: string): UserExtension {
  const source = readLegacyText(absolute, file);
  checkSyntax(source, file);
  return { file, source };
}

/** Compiles the script without running it. */
export function checkSyntax(source: string, file: string): void {
  try {
    new Script(source, { filename: file });
  } catch (error) {
    throw new SetupError(`${/^.*:\d+/.exec((error as Error).stack ?? '')?.[0] ?? file}: ${messageOf(error)}`);
  }
}

/** The function that the page calls to run the sources, with Core's objects around them. See page/scope.ts. */
export function loaderSource(sources: string[]): string {
  const evaluator = 'return function (__script, __locals) { with (__locals) return eval(__script); };';
  return `function (__around) { with (__around) return (function () { ;${sources.join('\n;')}\n;${evaluator} }).call(__around); }`;
}

export function topLevelNames(sources: string[]): string[] {
  return [
    ...new Set(
      sources.flatMap((source) => [...source.matchAll(/^(?:var|let) +([A-Za-z_$][\w$]*)/gm)].map(([, name]) => name!)),
    ),
  ];
}
