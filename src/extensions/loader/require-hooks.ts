import Module from 'node:module';
import { compile } from './compile.js';
import { isProjectScript, resolveImport } from './project-files.js';

type Compiling = NodeJS.Module & { _compile(code: string, file: string, format: string): void };

// Node 20 has no public way to hook into require().
interface Internals {
  _extensions: Record<string, (module: Compiling, file: string) => void>;
  _resolveFilename(specifier: string, parent?: NodeJS.Module, ...rest: unknown[]): string;
}

/** By file: the classes that it is to export beside its own exports. */
export const exposedClasses = new Map<string, string[]>();

export function hookRequire(onCompiled: (code: string) => void): void {
  const internals = Module as unknown as Internals;
  const resolve = internals._resolveFilename.bind(internals);
  internals._resolveFilename = (specifier, parent, ...rest) =>
    (parent?.filename && resolveImport(specifier, parent.filename)) || resolve(specifier, parent, ...rest);

  // Node gives this handler every extension that has none of its own.
  const loadScript = internals._extensions['.js']!;
  internals._extensions['.js'] = (module, file) => {
    if (!isProjectScript(file)) return loadScript(module, file);
    const code = compile(file, 'cjs', exposedClasses.get(file));
    onCompiled(code);
    module._compile(code, file, 'commonjs');
  };
}
