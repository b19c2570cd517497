import { pathToFileURL } from 'node:url';
import type { TestInfo } from '../runner/definition.js';
import { messageOf, withStack } from '../support/errors.js';
import { formOf, goesOn } from './core/forms.js';
import { flowWord, type Link, linkFlow, placeOf } from './flow.js';
import { withPresetAnswers } from './ide/dialog-answers.js';
import { ideCommand, type IdeSession } from './ide/session.js';
import { LIMITS, Mismatch, type Row, type Script } from './model.js';
import { parsePairs } from './patterns.js';
import { beginTest, sessionOf } from './sessions.js';
import { seleneseStep } from './step.js';
import { substitute } from './variables.js';

/** Runs one Selenese test. */
export class Player {
  readonly #ide: IdeSession;
  readonly #root: string;

  constructor(private readonly testInfo: TestInfo) {
    this.#ide = sessionOf(testInfo.context.browser);
    this.#root = testInfo.context.config.root;
  }

  async play(script: Script): Promise<void> {
    if (script.problem) throw bare(script.problem);
    const { core } = this.#ide;
    const { baseUrl, testTimeout } = this.testInfo.context.config;
    beginTest(this.#ide);
    core.link.state.baseUrl = baseUrl ?? script.baseUrl ?? '';
    // Old suites are long and full of pauses, so the limit is for each command.
    core.onLongWait = (ms) => this.testInfo.setTimeout(testTimeout + ms);
    await this.#checkCommands(script, new Set());
    await this.#playRows(script, await this.#firstRow(script));
    if (core.expectsFailure)
      throw bare(`${placeOf(script.rows.at(-1)!, this.#root)}: no command follows that could fail.`);
  }

  /** For --from-row. A new browser shows nothing, so the last `open` before that row runs too. */
  async #firstRow(script: Script): Promise<Row | undefined> {
    const { fromRow = 1 } = this.testInfo.bench.settings.debug;
    if (fromRow === 1) return undefined;
    if (fromRow > script.rows.length)
      throw bare(`--from-row: "${script.name}" has only ${script.rows.length} commands.`);
    this.testInfo.context.log.warn(`"${script.name}" starts at its command ${fromRow}, and leaves out those before.`);
    const open = script.rows.slice(0, fromRow - 1).findLast(({ command }) => /^open(AndWait)?$/.test(command));
    if (open) await this.#command(script, open);
    return script.rows[fromRow - 1];
  }

  async #checkCommands(script: Script, seen: Set<Script>): Promise<void> {
    const forms = script.dialect === 'core' ? await this.#ide.core.forms() : undefined;
    for (const row of script.rows) {
      // It may define commands, which are then checked as they come.
      if (row.command === 'addScript') return;
      if (row.callee && seen.size < seen.add(row.callee).size) await this.#checkCommands(row.callee, seen);
      try {
        if (!flowWord(row)) void (forms ? formOf(row.command, forms) : ideCommand(row.command));
      } catch (error) {
        throw bare(`${placeOf(row, this.#root)}: ${messageOf(error)}`);
      }
    }
  }

  async #playRows(script: Script, first?: Row): Promise<void> {
    const rows = script.dialect === 'ide' ? withPresetAnswers(script.rows) : script.rows;
    const links = linkFlow(rows, this.#root);
    const rounds = new Map<number, number>();
    for (let at = first ? rows.indexOf(first) : 0; at < rows.length;) {
      const row = rows[at]!;
      this.#ide.core.allow(0);
      if (flowWord(row)) at = await this.#follow(script, rows, links, at, rounds);
      else await this.#command(script, row).then(() => at++);
    }
  }

  async #command({ dialect }: Script, row: Row): Promise<void> {
    const { core } = this.#ide;
    try {
      await this.#step(row, () =>
        dialect === 'ide' ? this.#ide.run(row) : core.run(row.command, [row.target, row.value]),
      );
    } catch (error) {
      const isSoft =
        error instanceof Mismatch &&
        (dialect === 'ide' ? row.command.startsWith('verify') : goesOn(formOf(row.command, await core.forms())));
      if (!isSoft) throw error;
      await this.testInfo.failSoftly(error);
    }
  }

  /** Gives the index of the next row. `rounds` counts for each loop and jump. */
  async #follow(
    { dialect }: Script,
    rows: Row[],
    links: Link[],
    at: number,
    rounds: Map<number, number>,
  ): Promise<number> {
    const { core } = this.#ide;
    const [row, { next, end, start }] = [rows[at]!, links[at]!];
    const holds = (clause = row) =>
      this.#step(clause, () => (dialect === 'ide' ? this.#ide : core).isTrue(clause.target));
    const round = rounds.get(at) ?? 0;
    const again = (to: number, limit = LIMITS.rounds) => {
      if (round >= limit)
        throw bare(`${placeOf(row, this.#root)}: "${row.command}" has gone round ${limit} times, which is the limit.`);
      rounds.set(at, round + 1);
      return to;
    };
    const leave = (to: number) => {
      rounds.delete(at);
      return to;
    };
    const ownLimit = Number(row.value) > 0 ? Number(row.value) : undefined;

    switch (flowWord(row)) {
      case 'if':
        for (let clause = at; ; clause = links[clause]!.next!) {
          if (clause === end || flowWord(rows[clause]!) === 'else' || (await holds(rows[clause]))) return clause + 1;
        }
      case 'elseIf':
      case 'else':
        return end! + 1;
      case 'while':
        return (await holds()) ? again(at + 1, ownLimit) : leave(end! + 1);
      case 'repeatIf':
        return (await holds()) ? again(start!, ownLimit) : leave(at + 1);
      case 'times': {
        const count = substitute(row.target, core.variables);
        if (!/^\d+$/.test(count.trim()))
          throw bare(`${placeOf(row, this.#root)}: ${JSON.stringify(count)} is not a number of times.`);
        return round < Number(count) ? again(at + 1, ownLimit) : leave(end! + 1);
      }
      case 'forEach': {
        const items = core.variables[row.target];
        if (!Array.isArray(items))
          throw bare(`${placeOf(row, this.#root)}: the variable "${row.target}" holds no list.`);
        if (round >= items.length) return leave(end! + 1);
        core.variables[row.value] = items[round];
        return again(at + 1);
      }
      case 'end':
        return flowWord(rows[start!]!) === 'if' ? at + 1 : start!;
      case 'goto':
        return again(next!);
      case 'gotoIf':
        return (await holds()) ? again(next!) : at + 1;
      case 'call':
        if (dialect === 'core') Object.assign(core.variables, parsePairs(substitute(row.value, core.variables)));
        await this.#playRows(row.callee!);
        return at + 1;
      default:
        return at + 1;
    }
  }

  #step<T>(row: Row, work: () => Promise<T>): Promise<T> {
    const site = withStack(new Error(), `Error\n    at ${pathToFileURL(row.file).href}:${row.line}:1`);
    return seleneseStep([row.command, row.target, row.value], work, { where: placeOf(row, this.#root), site });
  }
}

function bare(message: string): Error {
  return withStack(new Error(message), '');
}
