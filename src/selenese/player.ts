import path from 'node:path';
import { pathToFileURL } from 'node:url';
import type { TestInfo } from '../runner/definition.js';
import { withStack } from '../support/errors.js';
import { problemsOf } from './check.js';
import type { CoreSession } from './core/session.js';
import { placeOf } from './flow.js';
import type { IdeSession } from './ide/session.js';
import { type Dialect, dialectOf, Mismatch, type Row, type Script } from './model.js';
import { Playback, type Runner } from './playback.js';
import { beginTest, sessionOf } from './sessions.js';
import { seleneseStep } from './step.js';

const MOST_PROBLEMS = 10;

/** Runs one Selenese test. */
export class Player implements Runner {
  readonly core: CoreSession;
  readonly root: string;
  readonly dialect: Dialect;
  readonly #ide: IdeSession;

  constructor(
    private readonly testInfo: TestInfo,
    private readonly script: Script,
  ) {
    this.#ide = sessionOf(testInfo.context.browser);
    this.core = this.#ide.core;
    this.root = testInfo.context.config.root;
    this.dialect = dialectOf(script, testInfo.bench.settings.seleneseDialect);
  }

  async play(): Promise<void> {
    const { core, script, dialect, testInfo } = this;
    const { baseUrl, testTimeout } = testInfo.context.config;
    if (script.warning) testInfo.context.log.warn(script.warning);
    if (script.problem) throw bare(script.problem);
    beginTest(this.#ide, dialect);
    core.link.state.baseUrl = baseUrl ?? script.baseUrl ?? '';
    // Old suites are long and full of pauses, so the limit is for each command.
    core.onLongWait = (ms) => testInfo.setTimeout(testTimeout + ms);
    await this.check(script);
    await new Playback(this, script).play(await this.#firstRow());
    if (core.expectsFailure) throw this.fault(script.rows.at(-1)!, 'no command follows that could fail.');
  }

  async check(script: Script): Promise<void> {
    const { root, dialect } = this;
    const methods = dialect === 'ide' ? {} : await this.core.addedMethods();
    const problems = problemsOf({ ...script, dialect }, { root, methods });
    if (problems.length > 0) throw bare(problems.slice(0, MOST_PROBLEMS).join('\n'));
  }

  async command(row: Row): Promise<void> {
    const { core, dialect } = this;
    try {
      await this.step(row, () =>
        dialect === 'ide' ? this.#ide.run(row) : core.run(row.command, [row.target, row.value]),
      );
    } catch (error) {
      const isSoft =
        error instanceof Mismatch &&
        (dialect === 'ide' ? row.command.startsWith('verify') : await core.goesOnAfter(row.command));
      if (!isSoft) throw error;
      await this.testInfo.failSoftly(error);
    }
  }

  holds(row: Row): Promise<boolean> {
    return this.step(row, () => (this.dialect === 'ide' ? this.#ide : this.core).isTrue(row.target));
  }

  step<T>(row: Row, work: () => Promise<T>): Promise<T> {
    this.core.data.folder = path.dirname(row.file);
    const site = withStack(new Error(), `Error\n    at ${pathToFileURL(row.file).href}:${row.line}:1`);
    return seleneseStep([row.command, row.target, row.value], work, { where: placeOf(row, this.root), site });
  }

  fault(row: Row, cause: string): Error {
    return bare(`${placeOf(row, this.root)}: ${cause}`);
  }

  /** For --from-row. A new browser shows nothing, so the last `open` before that row runs too. */
  async #firstRow(): Promise<Row | undefined> {
    const { name, rows } = this.script;
    const { fromRow = 1 } = this.testInfo.bench.settings.debug;
    if (fromRow === 1) return undefined;
    if (fromRow > rows.length) throw bare(`--from-row: "${name}" has only ${rows.length} commands.`);
    this.testInfo.context.log.warn(`"${name}" starts at its command ${fromRow}, and leaves out those before.`);
    const open = rows.slice(0, fromRow - 1).findLast(({ command }) => /^open(AndWait)?$/.test(command));
    if (open) await this.command(open);
    return rows[fromRow - 1];
  }
}

function bare(message: string): Error {
  return withStack(new Error(message), '');
}
