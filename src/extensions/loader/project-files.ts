// Which files are the user's, what module system they use, and what their imports mean.
import { existsSync } from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import type * as GetTsconfig from 'get-tsconfig';
import { packagePath } from '../../support/package.js';
import { isFile, readTextFile } from '../../support/text-file.js';

const EXTENSIONS = ['.ts', '.js', '.mts', '.mjs', '.cts', '.cjs', '.json'];
const OWN_BUILD = packagePath('dist') + path.sep;

const packageTypes = new Map<string, boolean>();
let tsconfig: { options: object; matchPaths?: ((specifier: string) => string[]) | null } | undefined;

export function isProjectScript(file: string): boolean {
  if (/\.[cm]?ts$/.test(file)) return true;
  return (
    /\.[cm]?js$/.test(file) &&
    !file.startsWith(OWN_BUILD) &&
    !path.relative(process.cwd(), file).split(path.sep).includes('node_modules')
  );
}

export function isEsm(file: string): boolean {
  return /\.m[jt]s$/.test(file) || (!/\.c[jt]s$/.test(file) && isInEsmPackage(path.dirname(file)));
}

function isInEsmPackage(folder: string): boolean {
  if (!packageTypes.has(folder)) {
    const manifest = path.join(folder, 'package.json');
    const parent = path.dirname(folder);
    packageTypes.set(
      folder,
      existsSync(manifest)
        ? /"type"\s*:\s*"module"/.test(readTextFile(manifest))
        : parent !== folder && isInEsmPackage(parent),
    );
  }
  return packageTypes.get(folder)!;
}

/** The project's tsconfig.json, for the options that change what code means. */
export function projectTsconfig(): NonNullable<typeof tsconfig> {
  if (tsconfig) return tsconfig;
  const file = path.resolve('tsconfig.json');
  const text = existsSync(file) ? readTextFile(file, 'tsconfig.json') : '';
  const matters = /"(extends|paths|baseUrl|experimentalDecorators|useDefineForClassFields)"/.test(text);
  if (!matters) return (tsconfig = { options: {} });
  const { parseTsconfig, createPathsMatcher } = createRequire(import.meta.url)('get-tsconfig') as typeof GetTsconfig;
  // It reads only UTF-8 by itself, so it gets the text through its cache.
  const config = parseTsconfig(file, new Map([[`readFileSync:${file}:utf8`, text]]));
  const { experimentalDecorators, useDefineForClassFields } = config.compilerOptions ?? {};
  return (tsconfig = {
    options: { experimentalDecorators, useDefineForClassFields },
    matchPaths: createPathsMatcher({ path: file, config }),
  });
}

/** The file that an import means by TypeScript's rules, or `undefined` to leave it to Node. */
export function resolveImport(specifier: string, importer: string): string | undefined {
  // Specs must share the copy that runs them, wherever that is installed.
  if (specifier === 'selenaut') return packagePath('dist', 'index.js');
  if (specifier.startsWith('node:') || !isProjectScript(importer)) return undefined;
  const isRelative = /^\.\.?(\/|$)/.test(specifier);
  const bases = isRelative
    ? [path.resolve(path.dirname(importer), specifier)]
    : (projectTsconfig().matchPaths?.(specifier) ?? []);
  const candidates = bases.flatMap((base) => [
    base.replace(/\.([cm]?)js$/, '.$1ts'),
    base,
    ...EXTENSIONS.map((extension) => base + extension),
    ...EXTENSIONS.map((extension) => path.join(base, `index${extension}`)),
  ]);
  return candidates.find(isFile);
}
