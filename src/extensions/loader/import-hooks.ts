// Node runs these in a thread of their own.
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
      (sharedPackages.has(specifier) ? '' : (/\?generation=\d+$/.exec(context.parentURL!)?.[0] ?? '')),
    shortCircuit: true,
    ...(file.endsWith('.json') && { importAttributes: { type: 'json' } }),
  };
};

export const load: LoadHook = (url, context, next) => {
  const file = url.startsWith('file:') ? fileURLToPath(url) : '';
  if (!isProjectScript(file)) return next(url, context);
  if (isEsm(file) || /\.(ts|[jt]sx)$/.test(file))
    return { format: 'module', source: compile(file, 'esm'), shortCircuit: true };
  return needsCompiling(file) ? { format: 'commonjs', shortCircuit: true } : next(url, context);
};
