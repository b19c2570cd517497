// Before Node 26, these run in a thread of their own. They never wait, so they also suit the main thread.
import type { InitializeHook, LoadHook, ResolveHook } from 'node:module';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { compile } from './compile.js';
import { isEsm, isProjectScript, needsCompiling, resolveImport } from './project-files.js';
import { sharedPackages } from './shared-packages.js';

export const initialize: InitializeHook<typeof sharedPackages> = (ofMainThread) => {
  for (const [name, file] of ofMainThread) sharedPackages.set(name, file);
};

export const resolve: ResolveHook = (specifier, context, next) => {
  const file = context.parentURL?.startsWith('file:')
    ? resolveImport(specifier, fileURLToPath(context.parentURL))
    : undefined;
  if (!file) return next(specifier, context);
  // TypeScript lets JSON be imported without saying so.
  return {
    url:
      pathToFileURL(file).href +
      (sharedPackages.has(specifier) ? '' : (/\?generation=\d+/.exec(context.parentURL!)?.[0] ?? '')),
    shortCircuit: true,
    ...(file.endsWith('.json') && { importAttributes: { type: 'json' } }),
  };
};

export const load: LoadHook = (url, context, next) => {
  const file = url.startsWith('file:') ? fileURLToPath(url) : '';
  if (!isProjectScript(file)) return next(url, context);
  const exposed = decodeURIComponent(new URL(url).hash.slice(1)).match(/[^,]+/g) ?? [];
  if (isEsm(file) || /\.(ts|[jt]sx)$/.test(file))
    return { format: 'module', source: compile(file, 'esm', exposed), shortCircuit: true };
  return needsCompiling(file) ? { format: 'commonjs', shortCircuit: true } : next(url, context);
};

/** On the main thread, hooks also hear of require(), which is left to require-hooks.ts. */
export const inThreadHooks: { resolve: ResolveHook; load: LoadHook } = {
  resolve: (specifier, context, next) =>
    isRequire(context) ? next(specifier, context) : resolve(specifier, context, next),
  load: (url, context, next) => (isRequire(context) ? next(url, context) : load(url, context, next)),
};

function isRequire({ conditions }: { conditions?: Iterable<string> }): boolean {
  return [...(conditions ?? [])].includes('require');
}
