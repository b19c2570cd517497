// Which tsconfig.json or jsconfig.json speaks for a file, found as editors find it.
import { createRequire } from 'node:module';
import path from 'node:path';
import type * as GetTsconfig from 'get-tsconfig';
import { messageOf, SetupError } from '../../support/errors.js';
import { relativePath } from '../../support/stack.js';
import { isFile, readTextFile } from '../../support/text-file.js';

export interface Tsconfig {
  options: GetTsconfig.TsConfigJson.CompilerOptions;
  /** The files of the projects that it refers to. */
  references: string[];
  includes(file: string): boolean;
  /** Where `paths` and `baseUrl` say that an import may be. */
  matchPaths(specifier: string): string[];
}

const NAMES = ['tsconfig.json', 'jsconfig.json'];
const MATTERS = /"(extends|references|paths|baseUrl|experimentalDecorators|useDefineForClassFields|jsx\w*)"/;
// Below ES2022, TypeScript assigns a class's fields in its constructor, and drops those without a value.
const TARGET_THAT_ASSIGNS = /"es([356]|201\d|202[01])"/i;

const parsed = new Map<string, Tsconfig>();
const byFile = new Map<string, Tsconfig[]>();
const consulted = new Set<string>();

/**
 * The first is the file's own. The others may lend it aliases, since `tsc` also compiles a file that no project
 * includes, with the options of the project that imports it.
 */
export function tsconfigsFor(file: string): Tsconfig[] {
  if (!byFile.has(file)) byFile.set(file, search(file));
  return byFile.get(file)!;
}

/** Every file that has been read or looked for, there or not. */
export function consultedTsconfigs(): string[] {
  return [...consulted];
}

export function forgetTsconfigs(): void {
  parsed.clear();
  byFile.clear();
}

function search(file: string): Tsconfig[] {
  const above = foldersAbove(file).flatMap(configsIn);
  const atRoot = configsIn(process.cwd());
  // Most projects need not wait for the parser to load.
  const texts = [...above, ...atRoot].map(textOf);
  if (!texts.some((text) => MATTERS.test(text) || TARGET_THAT_ASSIGNS.test(text))) return [];
  for (const each of above) {
    const owner = withReferences(each).find((config) => config.includes(file));
    if (owner) return [owner, ...atRoot.map(parse)];
  }
  return [...above.slice(0, 1), ...atRoot].flatMap((each) => withReferences(each));
}

function foldersAbove(file: string): string[] {
  const folder = path.dirname(file);
  return folder === file || path.basename(folder) === 'node_modules' ? [] : [folder, ...foldersAbove(folder)];
}

function configsIn(folder: string): string[] {
  return NAMES.map((name) => path.join(folder, name)).filter(exists);
}

function exists(file: string): boolean {
  consulted.add(file);
  return isFile(file);
}

function withReferences(file: string, seen = new Set<string>()): Tsconfig[] {
  if (seen.has(file)) return [];
  seen.add(file);
  const config = parse(file);
  // A project that a build generates may not be there yet.
  return [config, ...config.references.filter(exists).flatMap((each) => withReferences(each, seen))];
}

function parse(file: string): Tsconfig {
  if (!parsed.has(file)) parsed.set(file, read(file));
  return parsed.get(file)!;
}

function read(file: string): Tsconfig {
  const tools = createRequire(import.meta.url)('get-tsconfig') as typeof GetTsconfig;
  try {
    const config = withBases(file, tools);
    const options = { ...(path.basename(file) === 'jsconfig.json' && { allowJs: true }), ...config.compilerOptions };
    if (TARGET_THAT_ASSIGNS.test(`"${options.target}"`)) options.useDefineForClassFields ??= false;
    const found = { path: file.replaceAll(path.sep, '/'), config: { ...config, compilerOptions: options } };
    const matchFile = tools.createFilesMatcher(found);
    return {
      options,
      references: (config.references ?? [])
        .map((reference) => path.resolve(path.dirname(file), reference.path))
        .map((each) => (each.endsWith('.json') ? each : path.join(each, 'tsconfig.json'))),
      includes: (each) => matchFile(each.replaceAll(path.sep, '/')) !== undefined,
      matchPaths: tools.createPathsMatcher(found) ?? (() => []),
    };
  } catch (error) {
    if (error instanceof SetupError) throw error;
    throw new SetupError(`${relativePath(process.cwd(), file)} cannot be used: ${messageOf(error)}`);
  }
}

function withBases(file: string, { parseTsconfig }: typeof GetTsconfig): GetTsconfig.TsConfigJsonResolved {
  try {
    return parseTsconfig(file, new Texts());
  } catch (error) {
    if (path.dirname(file) === process.cwd() || !/not found/.test(messageOf(error))) throw error;
    // An application's packages are often not installed where its tests run. Editors go on without the base too.
    return parseTsconfig(file, new Texts((text) => text.replace(/"extends"(?=\s*:)/g, '"extendsMissing"')));
  }
}

/** get-tsconfig reads only UTF-8 by itself, so it gets each text through its cache. */
class Texts extends Map<string, string> {
  constructor(private readonly edit = (text: string) => text) {
    super();
  }

  override get(key: string): string | undefined {
    const file = /^readFileSync:(.*):utf8$/s.exec(key)?.[1];
    return file && exists(path.resolve(file)) ? this.edit(textOf(file)) : super.get(key);
  }
}

function textOf(file: string): string {
  return readTextFile(file, relativePath(process.cwd(), file));
}
