import { readdirSync, statSync } from 'node:fs';
import path from 'node:path';
import { Script } from 'node:vm';
import { messageOf, SetupError } from '../../support/errors.js';
import { relativePath } from '../../support/stack.js';
import { readLegacyText } from '../read/decode.js';
import type { SourceFacts } from '../page/protocol.js';
import { assignedNames } from '../patterns.js';
import type { Methods } from './forms.js';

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
  const source = readLegacyText(absolute, file).text;
  checkSyntax(source, file);
  return { file, source };
}

/** They run only in a browser, so without one their text is all there is to go by. */
export function methodsNamedIn(extensions: UserExtension[]): Methods {
  const names = extensions.flatMap(({ source }) => [
    ...source.matchAll(/\b((?:do|get|is|assert)[A-Z]\w*)["'\]\s]*(?:=(?!=)|:)/g),
  ]);
  return Object.fromEntries(names.map(([, name]) => [name!, 1]));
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

export function factsOf(sources: string[]): SourceFacts {
  const source = sources.join('\n');
  return {
    topLevel: [...new Set([...source.matchAll(/^(?:var|let) +([A-Za-z_$][\w$]*)/gm)].map(([, name]) => name!))],
    assigned: assignedNames(source),
    touchesBuiltIns:
      /\b(?:Object|Array|String|Number|Boolean|Function|Date|RegExp|Math|JSON)\.(?:prototype\b|\w+\s*=(?!=))/.test(
        source,
      ),
  };
}
