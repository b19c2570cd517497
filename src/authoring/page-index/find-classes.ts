// Finds and loads the project's page objects: those of `pages.files`, of the specs, and of all that specs import.
import path from 'node:path';
import { globSync } from 'tinyglobby';
import type { Settings } from '../../config/settings.js';
import { loadClasses, loadModule } from '../../extensions/modules.js';
import { Component } from '../../pages/component.js';
import { Page } from '../../pages/page.js';
import { specFiles } from '../../runner/schedule/spec-files.js';
import { dependenciesOf } from '../../runner/watch/dependencies.js';
import { messageOf } from '../../support/errors.js';
import { relativePath } from '../../support/stack.js';
import { isFile, readTextFile } from '../../support/text-file.js';
import { type ClassSource, parseModule } from '../source/module.js';

export type ProjectSettings = Pick<Settings, 'root' | 'baseUrl' | 'specs' | 'tasks' | 'pages'>;

export type Constructor = new (...args: never[]) => object;

export interface PageObjectClass {
  name: string;
  kind: 'page' | 'component';
  type: Constructor;
  /** Absolute. */
  file: string;
  /** Absent if only its own file can use it. */
  exportedAs?: 'name' | 'default';
  source: ClassSource;
}

export interface FoundClasses {
  classes: PageObjectClass[];
  /** Absolute: the files of `pages.files` first, and then all others that were looked at. */
  files: string[];
  /** What the files of `pages.files` export. */
  exports: [name: string, value: unknown][];
  /** By absolute path, why a file could not be read or loaded. */
  problems: Map<string, string>;
}

const SCRIPT = /(?<!\.d)\.([cm]?[jt]s|[jt]sx)$/;
const EXTENDS = /\bclass\s+([\p{L}\d_$]+)[^{]*?\bextends\s+(?:\w+\.)?([\p{L}\d_$]+)/gu;

export interface FindOptions {
  /** A file that counts as one of `pages.files`. */
  also?: string;
  /** Leaves out the classes that only their own file can use, for which that is run a second time. */
  onlyExported?: boolean;
}

/** By absolute path: those of `pages.files`, the specs, and all scripts with what these import. */
export function projectFiles(settings: ProjectSettings, also?: string): Record<'own' | 'specs' | 'files', string[]> {
  const { root, pages } = settings;
  const matched = globSync(pages.files, { cwd: root, ignore: '**/node_modules/**' });
  const own = [
    ...new Set([
      ...matched.sort().map((file) => path.resolve(root, file)),
      ...(also !== undefined && isFile(also) ? [also] : []),
    ]),
  ];
  const specs = specFiles(settings, []).map((each) => path.resolve(root, each));
  const all = new Set<string>();
  for (const file of [...own, ...specs]) if (SCRIPT.test(file)) dependenciesOf(file, root, all);
  return { own, specs, files: [...new Set([...own, ...all])].filter((file) => SCRIPT.test(file)) };
}

export async function findClasses(
  settings: ProjectSettings,
  { also, onlyExported }: FindOptions = {},
): Promise<FoundClasses> {
  const { root } = settings;
  const { own, specs, files } = projectFiles(settings, also);
  const found: FoundClasses = { classes: [], files, exports: [], problems: new Map() };
  const texts = new Map<string, string>();
  const attempt = async (file: string, work: () => unknown) => {
    try {
      await work();
    } catch (error) {
      found.problems.set(file, messageOf(error));
    }
  };
  for (const file of files) await attempt(file, () => texts.set(file, readTextFile(file, relativePath(root, file))));
  const likely = likelyNames([...texts.values()]);
  for (const [file, text] of texts) {
    // Loading a file runs it, so of the others only those are loaded that declare such a class.
    const isSpec = specs.includes(file) || /\.(spec|test)\./.test(path.basename(file));
    const isOwn = own.includes(file) && !isSpec;
    const declares = [...text.matchAll(EXTENDS)].some(([, name]) => likely.has(name!));
    if (isOwn || (declares && !(isSpec && onlyExported)))
      await attempt(file, () => addFile(found, { file, text, root, isOwn, isSpec, likely, onlyExported }));
  }
  return found;
}

/** Those that extend `Page` or `Component`, however indirectly, as far as the text tells. */
function likelyNames(texts: string[]): Set<string> {
  const pairs = texts.flatMap((text) => [
    ...[...text.matchAll(EXTENDS)].map(([, name, base]) => [name!, base!] as const),
    ...[...text.matchAll(/\b(\w+) as (\w+)\s*[,}]/g)].map(([, base, name]) => [name!, base!] as const),
  ]);
  const names = new Set(['Page', 'Component', 'Form', 'Table']);
  for (const known of names) for (const [name, base] of pairs) if (base === known) names.add(name);
  return names;
}

interface FileFacts extends Pick<FindOptions, 'onlyExported'> {
  file: string;
  text: string;
  root: string;
  /** It is one of `pages.files`. */
  isOwn: boolean;
  isSpec: boolean;
  likely: Set<string>;
}

async function addFile(
  found: FoundClasses,
  { file, text, root, isOwn, isSpec, likely, onlyExported }: FileFacts,
): Promise<void> {
  const sources = parseModule(text, relativePath(root, file)).classes.filter(({ base }) => base !== undefined);
  // A spec is loaded only as a copy, or its tests would be declared in the wrong place.
  const exported = isSpec ? {} : await loadModule(file, root);
  const isExported = (name: string) => exported[name] ?? (exported.default as Constructor | undefined)?.name === name;
  const isLocal = ({ name, statement }: ClassSource) =>
    likely.has(name) && !isExported(name) && statement.type !== 'ExpressionStatement';
  const local = onlyExported ? [] : sources.filter(isLocal).map(({ name }) => name);
  const hidden = local.length > 0 ? await loadClasses(file, root, local) : {};
  if (isOwn) found.exports.push(...Object.entries(exported));
  for (const source of sources) {
    const { name } = source;
    const isDefault = (exported.default as Constructor | undefined)?.name === name && !exported[name];
    const type = (hidden[name] ?? exported[isDefault ? 'default' : name]) as Constructor | undefined;
    const kind =
      type?.prototype instanceof Page ? 'page' : type?.prototype instanceof Component ? 'component' : undefined;
    const exportedAs = hidden[name] ? undefined : isDefault ? 'default' : 'name';
    if (kind) found.classes.push({ name, kind, type: type!, file, exportedAs, source });
  }
}
