// By looking again and again, which also works on network drives and with editors that replace a file to save it.
import { statSync } from 'node:fs';
import path from 'node:path';
import { globSync } from 'tinyglobby';
import { type RunPlan, type Settings, webServersOf } from '../../config/settings.js';
import { extensionFiles } from '../../extensions/load.js';
import { consultedTsconfigs, forgetTsconfigs } from '../../extensions/loader/tsconfig.js';
import { specFiles } from '../schedule/spec-files.js';
import { dependenciesOf } from './dependencies.js';

export interface Change {
  /** From the project root. */
  specs: string[];
  /** A spec file is gone. */
  hasFewer: boolean;
  /** The configuration, a tsconfig.json or an extension has changed, so browsers cannot be kept. */
  needsRestart: boolean;
}

/** The files that a run depends on, as they were when they were last looked at. */
export class Watched {
  readonly #dependencies = new Map<string, string[]>();
  #stamps = new Map<string, string>();
  #specs: string[] = [];

  constructor(
    private readonly plan: RunPlan,
    private readonly named: string[],
  ) {
    forgetTsconfigs();
    this.changes();
  }

  /** Tests may write files that they name, such as a saved state. What they wrote must not start them again. */
  excuseWrites(): void {
    const configuration = [this.plan.file, ...consultedTsconfigs()];
    for (const file of this.#stamps.keys())
      if (!configuration.includes(file) && !/\.([cm]?[jt]sx?|x?html?|side|css)$/.test(file))
        this.#stamps.set(file, stampOf(file));
  }

  /** Since the last call. */
  changes(): Change {
    const { root, file, variants, out } = this.plan;
    const stamps = new Map<string, string>();
    const hasChanged = (each: string) =>
      (stamps.get(each) ?? stamps.set(each, stampOf(each)).get(each)) !== this.#stamps.get(each);
    const isAffected = (entry: string) => {
      if (this.#dependencies.get(entry)?.filter(hasChanged).length === 0) return false;
      this.#dependencies.set(entry, [...dependenciesOf(entry, root)]);
      this.#dependencies.get(entry)!.forEach(hasChanged);
      return true;
    };
    const all = (list: (settings: Settings) => string[]) => [
      ...new Set(variants.flatMap(({ settings }) => orNone(() => list(settings)))),
    ];
    const served = all((settings) =>
      webServersOf(settings)
        .flatMap((server) => ('static' in server ? server.static : []))
        .flatMap((cwd) => globSync('**', { cwd, absolute: true, ignore: '**/node_modules/**' }))
        .map((each) => path.normalize(each)),
    );
    const shared = all(({ extensions, userExtensions }) =>
      [...extensions, ...userExtensions].flatMap((entry) => extensionFiles(entry, root)),
    );
    const isSiteChanged = served.filter((each) => !each.startsWith(out + path.sep) && hasChanged(each)).length > 0;
    const present = new Set(all((settings) => specFiles({ ...settings, tasks: {} }, this.named)));
    const specs = [...present].filter((spec) => isAffected(path.resolve(root, spec)) || isSiteChanged);
    const hasFewer = this.#specs.some((spec) => !present.has(spec));
    this.#specs = [...present];
    const configuration = [...shared.filter(isAffected), ...(file ? [file].filter(hasChanged) : [])];
    // One that is consulted for the first time has not changed.
    const tsconfigs = consultedTsconfigs().filter((each) => hasChanged(each) && this.#stamps.has(each));
    const needsRestart = configuration.length > 0 || tsconfigs.length > 0;
    this.#stamps = stamps;
    return { specs, hasFewer, needsRestart };
  }
}

function stampOf(file: string): string {
  const stats = statSync(file, { throwIfNoEntry: false });
  return `${stats?.mtimeMs} ${stats?.size}`;
}

function orNone(list: () => string[]): string[] {
  try {
    return list();
  } catch {
    // As while a file is being renamed.
    return [];
  }
}
