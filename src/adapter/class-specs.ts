// Lets class specs run beside a suite's own files.
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import type Mocha from 'mocha';
import type { RunPlan } from '../config/settings.js';
import { addClassSuites } from '../runner/collect/interface.js';
import { relativePath } from '../support/stack.js';
import { isFile } from '../support/text-file.js';
import type { TestRecorder } from './test-recorder.js';
import type { PlainMocha } from '../runner/plain-mocha.js';

const IMPORTS_SELENAUT = /(from|require\()\s*['"]selenaut['"]/;
const HAS_CLASS = /\bextends\s+\w/;

export class ClassSpecs {
  #executor?: PlainMocha;

  constructor(
    private readonly mocha: typeof Mocha,
    private readonly plan: RunPlan,
    private readonly recorder: TestRecorder,
  ) {
    const prepare = (instance: Mocha) => this.#prepare(instance);
    const { loadFilesAsync } = mocha.prototype;
    mocha.prototype.loadFilesAsync = async function (this: Mocha, ...args) {
      await prepare(this);
      return loadFilesAsync.apply(this, args);
    };
  }

  async stop(): Promise<void> {
    const executor = this.#executor;
    this.#executor = undefined;
    await executor?.stop();
  }

  /** A suite that has none loads nothing of this. */
  async #prepare({ files, suite }: Mocha): Promise<void> {
    const texts = new Map(files.filter(isFile).map((file) => [file, readFileSync(file, 'utf8')]));
    const ours = [...texts].flatMap(([file, text]) => (IMPORTS_SELENAUT.test(text) ? [file] : []));
    if (ours.length === 0 && ![...texts.values()].some((text) => HAS_CLASS.test(text))) return;
    const [modules, { isTestClass, suitesIn }, plain] = await Promise.all([
      import('../extensions/modules.js'),
      import('../runner/collect/classes.js'),
      import('../runner/plain-mocha.js'),
    ]);
    // require() cannot load a module that import() is still loading.
    await modules.loadSelenaut();
    if (ours.some((file) => /\.[cm]?tsx?$/.test(file)) && !hasTypeScriptLoader()) {
      modules.enableRequire();
      modules.enableImport();
    }
    const { plan, recorder } = this;
    const executor = (this.#executor ??= new plain.PlainMocha(recorder.asMochaHost()));
    suite.on('require', (exported: unknown, path: string) => {
      const file = relativePath(plan.root, path);
      const isSpec = ours.includes(path) || Object.values(exported ?? {}).some(isTestClass);
      if (isSpec) addClassSuites(this.mocha, suite, suitesIn(exported, file, plan.root), path, executor);
    });
  }
}

function hasTypeScriptLoader(): boolean {
  const flags = [...process.execArgv, process.env.NODE_OPTIONS].join(' ');
  return '.ts' in createRequire(import.meta.url).extensions || /--(experimental-)?loader|--import/.test(flags);
}
