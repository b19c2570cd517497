// Loads the user's TypeScript and JavaScript, as ESM or CommonJS, with no build step.
import Module, { createRequire, register } from 'node:module';
import { pathToFileURL } from 'node:url';
import { ignore, messageOf, SetupError } from '../support/errors.js';
import { packagePath } from '../support/package.js';
import { formatFrames, relativePath, userFrames } from '../support/stack.js';
import { EXPOSED } from './loader/compile.js';
import { inThreadHooks } from './loader/import-hooks.js';
import { isEsm } from './loader/project-files.js';
import { exposedClasses, hookRequire } from './loader/require-hooks.js';
import { sharedPackages } from './loader/shared-packages.js';

const MOCHA_GLOBALS = ['describe', 'context', 'it', 'before', 'after', 'beforeEach', 'afterEach'];

let hasRequireHooks = false;
let hasImportHooks = false;
let generation = 0;

export function enableRequire(): void {
  if (hasRequireHooks) return;
  hasRequireHooks = true;
  process.setSourceMapsEnabled(true);
  hookRequire((code) => code.includes('import(') && enableImport());
}

/** Before Node 26 it starts a thread, so it is put off until a file needs it. */
export function enableImport(): void {
  if (hasImportHooks) return;
  hasImportHooks = true;
  // Node 26 warns about register(). Earlier ones have registerHooks() too, but fail there on some CommonJS files.
  if (parseInt(process.versions.node) >= 26)
    return (Module as unknown as { registerHooks(hooks: object): void }).registerHooks(inThreadHooks);
  register(pathToFileURL(packagePath('dist', 'extensions', 'loader', 'import-hooks.js')), { data: sharedPackages });
}

/** The whole package, whose features register themselves. */
export async function loadSelenaut(): Promise<void> {
  await import(pathToFileURL(packagePath('dist', 'index.js')).href);
}

/** Gives the module's exports, whichever module system it uses. */
export async function loadModule(file: string, root: string, fragment = ''): Promise<Record<string, unknown>> {
  // require() cannot load a module that import() is still loading.
  await loadSelenaut();
  enableRequire();
  try {
    const required = isEsm(file) ? undefined : requireUnlessAsync(file);
    if (required) return required;
    enableImport();
    const url = pathToFileURL(file).href + (generation > 0 ? `?generation=${generation}` : '') + fragment;
    return (await import(url)) as Record<string, unknown>;
  } catch (error) {
    throw describeLoadError(error, file, root);
  }
}

/** Classes that a file does not export, by name, from a copy of it. If it is a spec, its tests are not declared. */
export async function loadClasses(file: string, root: string, names: string[]): Promise<Record<string, unknown>> {
  const { cache } = createRequire(import.meta.url);
  const original = cache[file];
  const nothing: unknown = new Proxy(ignore, { get: () => nothing });
  const globals = MOCHA_GLOBALS.map((name) => [name, Reflect.get(globalThis, name) as unknown] as const);
  for (const [name] of globals) Reflect.set(globalThis, name, nothing);
  delete cache[file];
  exposedClasses.set(file, names);
  try {
    return (await loadModule(file, root, `#${names.join()}`))[EXPOSED] as Record<string, unknown>;
  } finally {
    exposedClasses.delete(file);
    delete cache[file];
    if (original) cache[file] = original;
    for (const [name, value] of globals) Reflect.set(globalThis, name, value);
  }
}

/** Node never forgets an imported module, so from now on the user's files go by new URLs. */
export function forgetModules(): void {
  generation++;
  const { cache } = createRequire(import.meta.url);
  for (const file of Object.keys(cache))
    if (!/[\\/]node_modules[\\/]/.test(file) && !file.startsWith(packagePath('dist'))) delete cache[file];
}

function requireUnlessAsync(file: string): Record<string, unknown> | undefined {
  try {
    const exported = createRequire(file)(file) as Record<string, unknown> | undefined;
    return exported?.__esModule ? exported : { ...exported, default: exported };
  } catch (error) {
    if (
      /Top-level await/.test(messageOf(error)) ||
      (error as NodeJS.ErrnoException)?.code === 'ERR_REQUIRE_ASYNC_MODULE'
    )
      return undefined;
    throw error;
  }
}

export function describeLoadError(error: unknown, file: string, root: string): SetupError {
  if (error instanceof SetupError) return error;
  const fromRoot = (text: string) =>
    text
      .replaceAll(`${pathToFileURL(root).href}/`, '')
      .replaceAll(`${root}/`, '')
      .replaceAll(`${root}\\`, '');
  const message = fromRoot(messageOf(error)).replace(/\nRequire stack:.*/s, '');
  const compileErrors = /^(?:Transform|Parse) (?:failed|error)[^\n]*\n(.*)/s.exec(message)?.[1];
  const name = relativePath(root, file);
  if (compileErrors)
    return new SetupError(`${name} does not compile:\n${compileErrors.replaceAll(' ERROR:', '').replace(/^/gm, '  ')}`);
  const where = formatFrames(userFrames((error as Error)?.stack, root).slice(0, 1));
  return new SetupError(`${name} could not be loaded:\n  ${message}${where && `\n${where}`}`);
}
