// Which files are the user's, what module system they use, and what their imports mean.
import { existsSync } from 'node:fs';
import path from 'node:path';
import { packagePath } from '../../support/package.js';
import { isFile, readTextFile } from '../../support/text-file.js';
import { sharedPackages } from './shared-packages.js';
import { tsconfigsFor } from './tsconfig.js';

const EXTENSIONS = ['.ts', '.tsx', '.js', '.jsx', '.mts', '.mjs', '.cts', '.cjs', '.json'];
/** An import may name the file that its source would be compiled to. */
const SOURCES: Record<string, string[]> = {
  '.js': ['.ts', '.tsx', '.js', '.jsx'],
  '.jsx': ['.tsx', '.ts', '.jsx', '.js'],
  '.mjs': ['.mts', '.mjs'],
  '.cjs': ['.cts', '.cjs'],
};
const OWN_BUILD = packagePath('dist') + path.sep;

const packageTypes = new Map<string, boolean>();

/** Node cannot run these as they are. */
export function needsCompiling(file: string): boolean {
  return /\.([cm]?ts|[jt]sx)$/.test(file);
}

export function isProjectScript(file: string): boolean {
  if (needsCompiling(file)) return true;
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

/** The file that an import means by TypeScript's rules, or `undefined` to leave it to Node. */
export function resolveImport(specifier: string, importer: string): string | undefined {
  if (sharedPackages.has(specifier)) return sharedPackages.get(specifier);
  if (specifier.startsWith('node:') || !isProjectScript(importer)) return undefined;
  const isRelative = /^\.\.?(\/|$)/.test(specifier);
  const bases = isRelative
    ? [path.resolve(path.dirname(importer), specifier)]
    : tsconfigsFor(importer).flatMap((config) => config.matchPaths(specifier));
  // As in `./pages/` or `..`, which mean the folder even if a file has its name.
  const isFolder = /(^|\/)\.{0,2}$/.test(specifier);
  return bases.flatMap((base) => [...(isFolder ? [] : filesFor(base)), ...indexesOf(base)]).find(isFile);
}

function filesFor(base: string): string[] {
  const written = path.extname(base);
  const stem = base.slice(0, base.length - written.length);
  return [...(SOURCES[written] ?? [written]).map((each) => stem + each), ...EXTENSIONS.map((each) => base + each)].map(
    (file) => path.normalize(file),
  );
}

function indexesOf(folder: string): string[] {
  return EXTENSIONS.map((extension) => path.join(folder, `index${extension}`));
}
