// esbuild cannot emit decorator metadata, so a file that needs it goes through the project's TypeScript first.
import { createRequire } from 'node:module';
import type TypeScript from 'typescript';
import { SetupError } from '../../support/errors.js';
import { resolveInProject } from '../../support/project-package.js';
import { relativePath } from '../../support/stack.js';

const require = createRequire(import.meta.url);

export function typeScriptVersion(): string | undefined {
  const manifest = resolveInProject('typescript/package.json');
  return manifest && (require(manifest) as { version: string }).version;
}

/** An ES module with a source map, and with its JSX still in it. */
export function emitWithMetadata(file: string, source: string, useDefineForClassFields = true): string {
  const ts = loadTypeScript(file);
  const compilerOptions = {
    target: ts.ScriptTarget.ESNext,
    module: ts.ModuleKind.ESNext,
    jsx: ts.JsxEmit.Preserve,
    experimentalDecorators: true,
    emitDecoratorMetadata: true,
    useDefineForClassFields,
    inlineSourceMap: true,
  };
  return ts.transpileModule(source, { fileName: file, compilerOptions }).outputText;
}

function loadTypeScript(file: string): typeof TypeScript {
  const main = resolveInProject('typescript');
  const ts = main ? (require(main) as Partial<typeof TypeScript>) : undefined;
  if (ts?.transpileModule) return ts as typeof TypeScript;
  const lack = main ? `TypeScript ${typeScriptVersion()} has no transpileModule` : 'the project has no TypeScript';
  throw new SetupError(
    `${relativePath(process.cwd(), file)} has decorators and its tsconfig sets emitDecoratorMetadata, but ${lack} ` +
      'to emit it with. Run npm install --save-dev typescript@6, or turn the option off.',
  );
}

/**
 * Seeing one file, TypeScript keeps the import of every type that metadata names, and Node refuses the import of an
 * interface. So a name that `withoutMetadata` does not import is read from the module's namespace, on the same line.
 */
export function withOptionalTypeImports(code: string, withoutMetadata: string): string {
  const clauses = withoutMetadata.match(/^import\b[^"]*/gm) ?? [];
  const values = new Set(clauses.flatMap((clause) => clause.split(/[\s{},]+/)));
  const namedImports = /^import (\S+, )?\{ (.*) \} from ("[^"]*"|'[^']*');/gm;
  return code.replace(namedImports, (line, first: string | undefined, list: string, from: string, at: number) => {
    const names = list.split(', ');
    const types = names.filter((name) => !values.has(name.split(' as ').at(-1)!));
    if (types.length === 0) return line;
    return [
      `import ${first ?? ''}{ ${names.filter((name) => !types.includes(name)).join(', ')} } from ${from};`,
      `import * as __types${at} from ${from};`,
      `const { ${types.join(', ').replaceAll(' as ', ': ')} } = __types${at};`,
    ].join(' ');
  });
}
