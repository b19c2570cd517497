// Shows a finished run to a Mocha reporter. Mocha goes through the results as if they were tests, so that the reporter
// gets each event in the order that it expects, which workers running side by side could not give it.
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import Mocha from 'mocha';
import { withoutCommands } from '../log/workflow-commands.js';
import { messageOf, SetupError, withStack } from '../support/errors.js';
import { unknownName } from '../support/nearest.js';
import { mochawesomeContext } from './context.js';
import { groupBy } from './group.js';
import { runProblem, whereLabel } from './labels.js';
import type { RunResult, TestResult } from './model.js';
import { redactRun } from './redact.js';
import { failsRun } from './totals.js';

interface Listening extends Mocha.reporters.Base {
  /** allure-mocha's. */
  testAttachment?(name: string, content: Buffer, contentType: string): void;
}
type ReporterClass = new (runner: Mocha.Runner, options: Mocha.MochaOptions) => Listening;

export class MochaReporter {
  readonly #type: ReporterClass;
  readonly #options: Record<string, string | true> = {};
  readonly #results = new Map<unknown, TestResult>();

  /** Refuses a reporter that cannot be loaded, so make it before any test runs. `options` are `key=value`. */
  constructor(
    private readonly name: string,
    options: string[],
    private readonly folders: { root: string; out: string },
  ) {
    this.#type = loadReporter(name, folders.root);
    for (const option of options.flatMap((list) => list.split(/,(?=[\w.-]+=)/))) {
      const [, key = option, value] = /^([^=]+)=(.*)$/s.exec(option) ?? [];
      this.#options[key] = value ?? true;
    }
  }

  async report(unredacted: RunResult): Promise<void> {
    const run = redactRun(unredacted);
    let runner: Mocha.Runner | undefined;
    let fail: (error: unknown) => void;
    const listen = (runner: Mocha.Runner, options: Mocha.MochaOptions) => this.#listen(run, runner, options, fail);
    const reporter = function (runner: Mocha.Runner, options: Mocha.MochaOptions) {
      return listen(runner, options);
    } as unknown as Mocha.ReporterConstructor;
    const mocha = new Mocha({ reporter, reporterOptions: this.#options, fullTrace: true });
    this.#results.clear();
    this.#addSuites(mocha.suite, run);
    try {
      await new Promise((resolve, reject) => {
        fail = reject;
        runner = mocha.run(resolve);
      });
    } catch (error) {
      throw new SetupError(`The reporter ${this.name} failed: ${messageOf(error)}`);
    } finally {
      runner?.dispose();
    }
  }

  #addSuites(root: Mocha.Suite, run: RunResult): void {
    const tests = run.tests.toSorted((a, b) => a.order - b.order);
    const isLabelled = new Set(tests.map(whereLabel)).size > 1;
    for (const group of groupBy(tests, (test) => [test.file, test.className, test.variant, test.browser])) {
      const [first] = group;
      const suite = Mocha.Suite.create(root, first.suiteTitle + (isLabelled ? ` [${whereLabel(first)}]` : ''));
      suite.file = path.resolve(this.folders.root, first.file);
      for (const result of group) {
        const { title, status, durationMs, attempts } = result;
        const test = addTest(suite, title, durationMs, failsRun(result, run) ? errorOf(result) : undefined);
        test.pending = status === 'skipped' || status === 'quarantined';
        // Where mochawesome and mocha-junit-reporter look.
        Object.assign(test, {
          context: mochawesomeContext(attempts),
          attachments: this.#files(result).map(([file]) => file),
        });
        this.#results.set(test, result);
      }
    }
    // Without a failing test, a run that broke off would look green.
    const problem = runProblem(run);
    if (problem === undefined) return;
    const suite = Object.assign(Mocha.Suite.create(root, 'Selenaut'), { file: path.join(this.folders.root, 'run') });
    addTest(suite, 'run', 0, withStack(new Error(problem), `Error: ${problem}`));
  }

  #listen(run: RunResult, runner: Mocha.Runner, options: Mocha.MochaOptions, fail: (error: unknown) => void) {
    const start = new Date(run.startedAt);
    runner.once('end', () => Object.assign(runner.stats!, { start, duration: run.durationMs }));
    const reporter = new this.#type(runner, options);
    runner.on('test', (test) => {
      for (const [file, name, type] of this.#files(this.#results.get(test)))
        reporter.testAttachment?.(name, readFileSync(file), type);
    });
    const emit = runner.emit.bind(runner) as (...args: unknown[]) => boolean;
    runner.emit = (event: string, ...args: unknown[]) => {
      try {
        return atTime(timeOf(this.#results.get(args[0]), event), () => emit(event, ...args));
      } catch (error) {
        // Mocha would blame the test.
        fail(error);
        return true;
      }
    };
    return reporter;
  }

  #files(test: TestResult | undefined): [file: string, name: string, type: string][] {
    const attachments = test?.attempts.flatMap((attempt) => attempt.attachments) ?? [];
    return attachments.map((each) => [path.join(this.folders.out, each.path), each.name, each.contentType]);
  }
}

function loadReporter(name: string, root: string): ReporterClass {
  const own = Mocha.reporters as unknown as Record<string, ReporterClass>;
  const builtIn = Object.keys(own).filter((key) => /^[a-z]/.test(key) && !['base', 'html'].includes(key));
  if (builtIn.includes(name)) return own[name]!;
  const require = createRequire(path.join(root, 'package.json'));
  const resolve = (specifier: string, from = require) => {
    try {
      return from.resolve(specifier);
    } catch {
      return undefined;
    }
  };
  // mochawesome comes with Selenaut, but pnpm does not let the project see it.
  const ours = name === 'mochawesome' ? resolve(name, createRequire(import.meta.url)) : undefined;
  const file = resolve(name) ?? ours ?? resolve(path.resolve(root, name));
  if (!file)
    throw new SetupError(`${unknownName('reporter', name, builtIn)} Another must be a file or an installed package.`);
  try {
    const exported = require(file) as ReporterClass | { default?: ReporterClass };
    const type = typeof exported === 'function' ? exported : exported.default;
    if (typeof type === 'function') return type;
    throw new Error('it exports no class.');
  } catch (error) {
    throw new SetupError(`The reporter ${name} could not be loaded: ${messageOf(error).split('\n')[0]}`);
  }
}

function addTest(suite: Mocha.Suite, title: string, duration: number, error: Error | undefined): Mocha.Test {
  const test = new Mocha.Test(title, () => {});
  test.run = (done) => {
    test.duration = duration;
    done(error);
  };
  suite.addTest(test);
  return Object.assign(test.slow(10_000), { file: suite.file });
}

function errorOf({ attempts }: TestResult): Error {
  const { errors = [], status } = attempts.findLast((attempt) => attempt.status !== 'passed') ?? {};
  const message = withoutCommands(errors.map((each) => each.message).join('\n\n'));
  // Reporters tell a failed check from a broken test by the name.
  const name = status === 'failed' && !/^\w+Error: /.test(message) ? 'AssertionError' : 'Error';
  const error = Object.assign(new Error(message), { name }, errors[0]?.diff);
  return withStack(error, `${name}: ${message}\n${errors[0]?.stack ?? ''}`);
}

function timeOf(test: TestResult | undefined, event: string): number | undefined {
  const began = test?.attempts[0]?.startedAt;
  return began === undefined ? undefined : Date.parse(began) + (event === 'test' ? 0 : test!.durationMs);
}

/** Some reporters, allure-mocha among them, time a test by the clock. */
function atTime<T>(time: number | undefined, work: () => T): T {
  const { now } = Date;
  if (time !== undefined) Object.assign(Date, { now: () => time });
  try {
    return work();
  } finally {
    Object.assign(Date, { now });
  }
}
