import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import type * as Esbuild from 'esbuild';
import { relativePath } from '../../support/stack.js';
import { readTextFile } from '../../support/text-file.js';
import { emitWithMetadata, typeScriptVersion, withOptionalTypeImports } from './decorator-metadata.js';
import { resolveImport } from './project-files.js';
import { tsconfigsFor } from './tsconfig.js';

const require = createRequire(import.meta.url);
const CACHE = path.join('node_modules', '.cache', 'selenaut');

/** The export that has a file's `exposed` classes. */
export const EXPOSED = '__selenautClasses';

/** JavaScript that this Node can run, with a source map. It also exports the file's own classes that are `exposed`. */
export function compile(file: string, format: 'esm' | 'cjs', exposed: string[] = []): string {
  const written = patchedSource(file) ?? readTextFile(file, relativePath(process.cwd(), file));
  const holder =
    format === 'esm' || /^\s*(import|export)\s/m.test(written)
      ? `export const ${EXPOSED}`
      : `module.exports.${EXPOSED}`;
  const source = exposed.length > 0 ? `${written}\n;${holder} = { ${exposed.join()} };` : written;
  const meta = { url: pathToFileURL(file).href, filename: file, dirname: path.dirname(file) };
  const options: Esbuild.TransformOptions = {
    sourcefile: file,
    loader: loaderFor(file),
    format,
    platform: 'node',
    target: 'node20',
    sourcemap: 'inline',
    sourcesContent: false,
    // Classes are known by name.
    keepNames: true,
    tsconfigRaw: { compilerOptions: compilerOptionsFor(file) },
    define:
      format === 'cjs'
        ? Object.fromEntries(Object.entries(meta).map(([key, value]) => [`import.meta.${key}`, JSON.stringify(value)]))
        : {},
  };
  const { version } = require('esbuild/package.json') as { version: string };
  const metadata = wantsMetadata(file) && { typescript: typeScriptVersion() };
  const stamp = `//${hash(JSON.stringify([version, options, metadata, source]))}\n`;
  const cached = path.join(CACHE, `${hash(file + exposed.join())}.${format}`);
  const kept = existsSync(cached) ? readFileSync(cached, 'utf8') : '';
  if (kept.startsWith(stamp)) return kept.slice(stamp.length);

  const code = metadata ? transformWithMetadata(file, source, options) : transform(source, options);
  if (existsSync('node_modules')) keep(cached, stamp + code);
  return code;
}

/** `pages repair` tries its patch without touching the user's files. The variable names a JSON file of texts by path. */
function patchedSource(file: string): string | undefined {
  const list = process.env.SELENAUT_PATCHED;
  return list ? (JSON.parse(readFileSync(list, 'utf8')) as Record<string, string>)[file] : undefined;
}

function transform(source: string, options: Esbuild.TransformOptions): string {
  return (require('esbuild') as typeof Esbuild).transformSync(source, options).code;
}

function wantsMetadata(file: string): boolean {
  const { experimentalDecorators, emitDecoratorMetadata } = tsconfigsFor(file)[0]?.options ?? {};
  return Boolean(experimentalDecorators && emitDecoratorMetadata) && loaderFor(file) !== 'jsx';
}

/** esbuild goes first, to report faults as in any file, and to spare those without decorators TypeScript's slow start. */
function transformWithMetadata(file: string, source: string, options: Esbuild.TransformOptions): string {
  const plain = transform(source, options);
  if (!plain.includes('__decorateClass(')) return plain;
  const emitted = emitWithMetadata(file, source, tsconfigsFor(file)[0]?.options.useDefineForClassFields);
  const linkable = options.format === 'esm' ? withOptionalTypeImports(emitted, plain) : emitted;
  return transform(linkable, { ...options, loader: 'jsx' });
}

/** To `tsc`, any JavaScript file may hold JSX. */
function loaderFor(file: string): Esbuild.Loader {
  if (file.endsWith('.tsx')) return 'tsx';
  return file.endsWith('ts') ? 'ts' : 'jsx';
}

/** Only those that change what code means. */
function compilerOptionsFor(file: string): Esbuild.TsconfigRaw['compilerOptions'] {
  const options = tsconfigsFor(file)[0]?.options ?? {};
  const { experimentalDecorators, useDefineForClassFields, jsxFactory, jsxFragmentFactory, jsxImportSource } = options;
  const language = { experimentalDecorators, useDefineForClassFields };
  if (loaderFor(file) === 'ts') return language;
  // A file that is imported only for a constant must load without the view library, so that is imported only if it is there.
  const isClassic = options.jsx === 'react' || jsxFactory !== undefined;
  if (isClassic || !canImport(`${jsxImportSource ?? 'react'}/jsx-runtime`, file))
    return { ...language, jsx: 'react', jsxFactory, jsxFragmentFactory };
  return { ...language, jsx: 'react-jsx', jsxImportSource };
}

function canImport(specifier: string, importer: string): boolean {
  try {
    return Boolean(resolveImport(specifier, importer) ?? createRequire(importer).resolve(specifier));
  } catch (error) {
    // It may be there for import() alone.
    return (error as NodeJS.ErrnoException).code === 'ERR_PACKAGE_PATH_NOT_EXPORTED';
  }
}

function keep(file: string, text: string): void {
  try {
    mkdirSync(CACHE, { recursive: true });
    // Another worker may be reading it.
    writeFileSync(`${file}.${process.pid}`, text);
    renameSync(`${file}.${process.pid}`, file);
  } catch {
    // A read-only project just compiles every time.
  }
}

function hash(text: string): string {
  return createHash('sha256').update(text).digest('hex').slice(0, 32);
}
