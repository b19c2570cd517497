// Judged by the sources, not by a run: a run leaves out skipped tests, other jobs, other browsers and other systems.
import { existsSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { globSync } from 'tinyglobby';
import type { Settings } from '../config/settings.js';
import { extensionFiles } from '../extensions/load.js';
import { dependenciesOf } from '../runner/watch/dependencies.js';
import { safeFileName } from '../support/file-name.js';
import { relativePath } from '../support/stack.js';
import { stemOf } from './baseline.js';
import { type NamesInSource, namesInSource } from './names-in-source.js';

export interface Finding {
  file: string;
  /** If not, it is kept because nothing can be told. */
  isUnused: boolean;
  reason: string;
}

const SCRIPT = /\.[cm]?[jt]sx?$/;
const BASELINE = /\.\d+x\d+[^/]*\.png$/;

/** Leaves out the baselines that are in use. */
export function unusedBaselines({ root, snapshots, extensions }: Settings): Finding[] {
  const glob = (pattern: string, cwd: string) =>
    globSync(pattern, { cwd, ignore: '**/node_modules/**', followSymbolicLinks: false }).sort();
  const baselines = existsSync(snapshots) ? glob('**/*.png', snapshots).filter((file) => BASELINE.test(file)) : [];
  if (baselines.length === 0) return [];
  const scripts = glob('**/*.{js,jsx,mjs,cjs,ts,tsx,mts,cts}', root).map((file) => path.join(root, file));
  const sources = new Sources(root);

  const owners = [...new Set(baselines.map((file) => path.posix.dirname(file)))];
  const specs = new Map(owners.map((owner) => [owner, specOf(owner, root)]));
  const reached = new Set([...specs.values()].flatMap((spec) => (spec ? sources.reachedFrom(spec) : [])));
  const helpers = [...scripts, ...scriptsOfAddOns(root)].filter(
    (file) => !/\.(spec|test|d)\.\w+$/.test(file) && sources.mentions(file),
  );
  // A helper that no spec is seen to import may still be loaded, as by another job or by Mocha's --require.
  const forAll = [
    ...extensions.flatMap((entry) => extensionFiles(entry, root)),
    ...helpers.filter((file) => !reached.has(file)),
  ].flatMap((file) => sources.reachedFrom(file));

  const judgeOrphan = (owner: string): Omit<Finding, 'file'> => {
    const stem = (file: string) => path.basename(file).replace(SCRIPT, '').toLowerCase();
    const namesake = scripts.find((file) => stem(file) === stem(owner));
    if (namesake) return kept(`${owner} may have become, or be built from, ${relativePath(root, namesake)}`);
    if (relativePath(root, snapshots).startsWith('..') || path.isAbsolute(relativePath(root, snapshots)))
      return kept(`${owner} may be another project's`);
    return { isUnused: true, reason: `${owner} is gone` };
  };
  const judge = (baseline: string): Omit<Finding, 'file'> | undefined => {
    const owner = path.posix.dirname(baseline);
    if (!SCRIPT.test(owner)) return kept('it belongs to no script');
    const spec = specs.get(owner);
    if (!spec) return judgeOrphan(owner);
    const names = [...sources.reachedFrom(spec), ...forAll].map((file) => sources.namesIn(file));
    const ofHelpers = helpers.map((file) => sources.namesIn(file));
    if ([...names, ...ofHelpers].some((each) => mayName(each, path.posix.basename(baseline)))) return undefined;
    const [doubt] = names.flatMap(({ doubts }) => doubts);
    return doubt ? kept(doubt) : { isUnused: true, reason: `${owner} does not name it` };
  };
  return baselines.flatMap((baseline) => {
    const verdict = judge(baseline);
    return verdict ? [{ file: path.join(snapshots, baseline), ...verdict }] : [];
  });
}

/** Of the installed packages that depend on Selenaut. */
function scriptsOfAddOns(root: string): string[] {
  const manifests = globSync('node_modules/{*,@*/*}/package.json', { cwd: root, absolute: true });
  return manifests
    .filter(
      (file) => /"selenaut"\s*:/.test(readFileSync(file, 'utf8')) && path.basename(path.dirname(file)) !== 'selenaut',
    )
    .flatMap((file) =>
      globSync('**/*.{js,mjs,cjs,ts}', { cwd: path.dirname(file), absolute: true, ignore: '**/node_modules/**' }),
    )
    .map((file) => path.normalize(file));
}

function kept(reason: string): Omit<Finding, 'file'> {
  return { isUnused: false, reason };
}

/** In a baseline's path, `_` stands for `..`. */
function specOf(owner: string, root: string): string | undefined {
  const candidates = [owner, owner.replace(/(?<=^(_\/)*)_(?=\/)/g, '..')].map((each) => path.resolve(root, each));
  return SCRIPT.test(owner) ? candidates.find((file) => existsSync(file)) : undefined;
}

/** Whatever the browser, size and system. Some file systems ignore case, and some change how accents are stored. */
function mayName({ texts, starts }: NamesInSource, fileName: string): boolean {
  const plain = (text: string) => text.normalize('NFC').toLowerCase().replace(/^_/, '');
  const beginnings = [
    ...texts.map((text) => `${stemOf(text)}.`),
    ...starts.map((start) => safeFileName(start).replace(/^unnamed$/, '')),
  ];
  return beginnings.some((beginning) => plain(fileName).startsWith(plain(beginning)));
}

/** Reads each file once. */
class Sources {
  readonly #names = new Map<string, NamesInSource>();
  readonly #reached = new Map<string, string[]>();

  constructor(private readonly root: string) {}

  namesIn(file: string): NamesInSource {
    if (!this.#names.has(file)) this.#names.set(file, namesInSource(file, relativePath(this.root, file)));
    return this.#names.get(file)!;
  }

  mentions(file: string): boolean {
    return readFileSync(file, 'latin1').replaceAll('\0', '').includes('matchScreenshot');
  }

  /** The file, and the scripts that it imports, however indirectly. */
  reachedFrom(file: string): string[] {
    if (!this.#reached.has(file))
      this.#reached.set(
        file,
        [...dependenciesOf(file, this.root)].filter((each) => SCRIPT.test(each)),
      );
    return this.#reached.get(file)!;
  }
}
