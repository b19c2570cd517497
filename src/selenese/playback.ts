// Follows a script's blocks, jumps and calls.
import { throwIfPhaseOver } from '../browser/steps/phase.js';
import { InfrastructureError, messageOf } from '../support/errors.js';
import type { CoreSession } from './core/session.js';
import { isLoop, type Link, linkFlow } from './flow.js';
import { withPresetAnswers } from './ide/dialog-answers.js';
import { beginLoop, type Loop, shadow } from './loops.js';
import { type Dialect, LIMITS, type Row, type Script } from './model.js';
import { parsePairs } from './patterns.js';
import { assignmentsIn } from './scripts.js';

/** What carries out single rows. */
export interface Runner {
  readonly core: CoreSession;
  readonly root: string;
  readonly dialect: Dialect;
  /** Throws if a command of the script is unknown or lacks its target. */
  check(script: Script): Promise<void>;
  command(row: Row): Promise<void>;
  holds(row: Row): Promise<boolean>;
  step<T>(row: Row, work: () => Promise<T>): Promise<T>;
  fault(row: Row, cause: string): Error;
}

// In place of the next row's index.
const [RETURN, EXIT] = [-1, -2];

/** One pass through a script, or through one call of a function in it. */
export class Playback {
  /** By the index of the row that opens each. */
  readonly #loops = new Map<number, Loop>();
  readonly #jumps = new Map<number, number>();

  constructor(
    private readonly runner: Runner,
    private readonly script: Script,
    private readonly depth = 0,
    private readonly rows = script.dialect === 'ide' ? withPresetAnswers(script.rows) : script.rows,
    private readonly links: Link[] = linkFlow(rows, runner.root),
  ) {}

  /** Gives `EXIT` if the whole test is to end. */
  play(first?: Row): Promise<number> {
    return this.#between(0, this.rows.length, first && this.rows.indexOf(first));
  }

  /** Gives the index at which it left these rows. */
  async #between(from: number, to: number, at = from): Promise<number> {
    while (at >= from && at < to) {
      this.runner.core.allow(0);
      at = await this.#follow(at);
    }
    return at;
  }

  /** Gives the index of the next row. */
  async #follow(at: number): Promise<number> {
    const { runner, rows, links } = this;
    const [row, { next, end, start }] = [rows[at]!, links[at]!];
    const isMeant = async () => row.target.trim() === '' || runner.holds(row);
    if (isLoop(row)) {
      this.#leave(at);
      return this.#again(at);
    }
    switch (row.flow) {
      case undefined:
        return runner.command(row).then(() => at + 1);
      case 'if':
        for (let clause = at; ; clause = links[clause]!.next!)
          if (clause === end || rows[clause]!.flow === 'else' || (await runner.holds(rows[clause]!))) return clause + 1;
      case 'elseIf':
      case 'else':
      case 'catch':
      case 'function':
        return end! + 1;
      case 'end':
      case 'repeatIf':
        return isLoop(rows[start!]!) ? this.#again(start!) : at + 1;
      case 'break':
        return (await isMeant()) ? this.#leave(start!) : at + 1;
      case 'continue':
        return (await isMeant()) ? links[start!]!.end! : at + 1;
      case 'goto':
      case 'gotoIf':
        return row.flow === 'goto' || (await runner.holds(row)) ? this.#jump(at, next!) : at + 1;
      case 'skipNext':
        return at + 1 + (await this.#skipCount(row));
      case 'try':
        return this.#try(at);
      case 'throw':
        return runner.step(row, async () => {
          throw new Error(String(await this.#valueOf(`((error) => String(error?.message ?? error))(${row.target}\n)`)));
        });
      case 'callFunction':
        return (await this.#callFunction(row, next!)) === EXIT ? EXIT : at + 1;
      case 'return':
        if (row.target !== '') await this.#store('_result', row);
        return RETURN;
      case 'exitTest':
        return EXIT;
      case 'call':
        return (await this.#callScript(row)) === EXIT ? EXIT : at + 1;
      default:
        return at + 1;
    }
  }

  /** A loop that was entered by a jump begins here. */
  async #again(start: number): Promise<number> {
    const { runner, rows, links } = this;
    const loop = this.#loops.get(start) ?? (await beginLoop(runner, rows[start]!, rows[links[start]!.end!]!));
    this.#loops.set(start, loop);
    return (await loop.next()) ? start + 1 : this.#leave(start);
  }

  #leave(start: number): number {
    this.#loops.get(start)?.leave?.();
    this.#loops.delete(start);
    return this.links[start]!.end! + 1;
  }

  #jump(from: number, to: number): number {
    const [row, count] = [this.rows[from]!, this.#jumps.get(from) ?? 0];
    if (count >= LIMITS.rounds)
      throw this.runner.fault(row, `"${row.command}" has gone round ${LIMITS.rounds} times, which is the limit.`);
    this.#jumps.set(from, count + 1);
    return to;
  }

  async #skipCount(row: Row): Promise<number> {
    const count = row.target === '' ? 1 : Number(await this.runner.step(row, () => this.#valueOf(row.target)));
    if (!(Number.isInteger(count) && count >= 0))
      throw this.runner.fault(row, `${row.target} is not a number of commands.`);
    return count;
  }

  /** What a `verify` or a wait has found wrong is no error, and fails the test all the same. */
  async #try(start: number): Promise<number> {
    const { rows, links } = this;
    const clauses = [links[start]!.next!, links[links[start]!.next!]!.next];
    const [catchAt, finallyAt] = ['catch', 'finally'].map((word) =>
      clauses.find((at) => rows[at ?? -1]?.flow === word),
    );
    // Each gives where it has jumped to, if it did not run to its end.
    const part = (at: number, recover?: (error: unknown) => Promise<number | undefined>) =>
      this.#between(at + 1, links[at]!.next!).then((to) => (to === links[at]!.next ? undefined : to), recover);
    const recover = async (error: unknown) => {
      throwIfPhaseOver();
      if (catchAt === undefined || !(await this.#catches(rows[catchAt]!, error))) throw error;
      return part(catchAt);
    };
    const [outcome] = await Promise.allSettled([part(start, recover)]);
    delete this.runner.core.variables._error;
    const last = finallyAt === undefined ? undefined : await part(finallyAt);
    if (last !== undefined) return last;
    if (outcome.status === 'rejected') throw outcome.reason;
    return outcome.value ?? links[start]!.end! + 1;
  }

  /** Its target is a part of the message, or a regular expression. */
  async #catches(row: Row, error: unknown): Promise<boolean> {
    if (error instanceof InfrastructureError) return false;
    // Without the line that names the row.
    const message = messageOf(error).replace(/^.*\n {2}/, '');
    const test = `((wanted, text) => (wanted instanceof RegExp ? wanted.test(text) : text.includes(wanted)))`;
    const { core } = this.runner;
    const fits = async () => core.evaluate(`${test}(${await core.expand(row.target)}\n, ${JSON.stringify(message)})`);
    if (row.target !== '' && !(await this.runner.step(row, fits))) return false;
    core.variables._error = { message };
    return true;
  }

  /** Its arguments are its own, and all other variables are shared. */
  async #callFunction(row: Row, start: number): Promise<number> {
    const { runner, script, rows, links } = this;
    const values = await runner.step(row, async () => {
      const given: Record<string, unknown> = {};
      for (const [name, expression] of assignmentsIn(await runner.core.expand(row.value)))
        given[name] = await runner.core.evaluate(`(${expression}\n)`);
      return given;
    });
    const restore = shadow(runner.core, Object.keys(values));
    Object.assign(runner.core.variables, values);
    return new Playback(runner, script, this.#deeper(row), rows, links)
      .#between(start + 1, links[start]!.end!)
      .finally(restore);
  }

  async #callScript(row: Row): Promise<number> {
    const { runner } = this;
    const { core } = runner;
    const callee = row.callee ?? row.findCallee!(await core.expand(row.target));
    if (!row.callee) await runner.check(callee);
    const values = runner.dialect === 'ide' ? {} : parsePairs(await core.expand(row.value));
    Object.assign(core.variables, values);
    return new Playback(runner, callee, this.#deeper(row)).play();
  }

  #deeper(row: Row): number {
    if (this.depth >= LIMITS.calls) throw this.runner.fault(row, `calls are nested more than ${LIMITS.calls} deep.`);
    return this.depth + 1;
  }

  async #store(name: string, row: Row): Promise<void> {
    const value = await this.runner.step(row, () => this.#valueOf(`(${row.target}\n)`));
    this.runner.core.variables[name] = value;
  }

  async #valueOf(cell: string): Promise<unknown> {
    return this.runner.core.evaluate(await this.runner.core.expand(cell));
  }
}
