// A project may have a Mocha of its own, which is then the one to extend.
import { existsSync, readFileSync, realpathSync } from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import type Mocha from 'mocha';
import { SetupError } from '../support/errors.js';

// The first with root hooks, --parallel and files that load as ES modules.
const OLDEST_MOCHA = 8;

/** The folder of the project's Mocha, or else of ours. */
export function mochaFolder(root: string): string {
  const from = (base: string) => path.dirname(createRequire(base).resolve('mocha/package.json'));
  try {
    return from(path.join(root, 'package.json'));
  } catch {
    return from(import.meta.url);
  }
}

/** The script that the project's `mocha` command runs. */
export function mochaScript(root: string): string {
  const folder = mochaFolder(root);
  const manifest = readFileSync(path.join(folder, 'package.json'), 'utf8');
  const { version, bin } = JSON.parse(manifest) as { version: string; bin: { mocha: string } };
  if (parseInt(version) < OLDEST_MOCHA)
    throw new SetupError(
      `selenaut mocha needs Mocha ${OLDEST_MOCHA} or later, and this project has ${version}. Update it with: npm install --save-dev mocha@10\n  Or keep it, and use page objects through launch(), as under any other runner.`,
    );
  return path.join(folder, bin.mocha);
}

/** The copy that this process was started as, whether by its command or as a worker of `--parallel`. */
export function runningMocha(): typeof Mocha {
  const [, script = ''] = process.argv;
  const inside = existsSync(script) && /^(.*[\\/]mocha)[\\/](bin|lib)[\\/]/.exec(realpathSync(script));
  const folder = inside ? inside[1]! : mochaFolder(process.cwd());
  const loaded = createRequire(import.meta.url)(path.join(folder, 'index.js')) as
    typeof Mocha | { default: typeof Mocha };
  return typeof loaded === 'function' ? loaded : loaded.default;
}

/** Whether this process is a worker of `--parallel`. The variable alone may be inherited from an outer Mocha. */
export function isMochaWorker(): boolean {
  return process.env.MOCHA_WORKER_ID !== undefined && /worker\.c?js$/.test(process.argv[1] ?? '');
}

/**
 * Gives a function that says whether Mocha was started with `--pass-on-failing-test-suite`. Its options do not tell,
 * since its constructor passes the flag on as a call without an argument, which stores false.
 */
export function watchPassOnFailure(mocha: typeof Mocha): () => boolean {
  const prototype = mocha.prototype as { passOnFailingTestSuite?(passes?: boolean): unknown };
  const original = prototype.passOnFailingTestSuite;
  let isSet = false;
  if (original)
    prototype.passOnFailingTestSuite = function (passes) {
      isSet = passes !== false;
      return original.call(this, passes);
    };
  return () => isSet;
}

export function isParallel({ options }: Mocha): boolean {
  return Boolean(options.parallel) && (options.jobs ?? 2) > 1;
}
