// The statements of one method, with the script's blocks and jumps as TypeScript's.
import { messageOf } from '../../support/errors.js';
import { isLoop, type Link, placeOf } from '../flow.js';
import type { Row } from '../model.js';
import { parsePairs } from '../patterns.js';
import { assignmentsIn } from '../scripts.js';
import { comment, quote } from './code.js';
import { conditionOf, required } from './conditions.js';
import type { DialogPlan } from './dialogs.js';
import { loopHead, loopVariables } from './loops.js';
import type { Method } from './method.js';
import { statementsOf } from './statements.js';
import { asString, ifNative } from './values.js';

export interface Outline {
  rows: Row[];
  links: Link[];
  dialogs?: Map<Row, DialogPlan>;
}

/** It has its file and line. */
export class Refusal extends Error {}

export class Blocks {
  /** For each open block: the path and the selection outside it, and its own variables. */
  readonly #open: { block: string; selected: string; names: string[] }[] = [];
  #hasJumps = false;

  constructor(
    private readonly method: Method,
    private readonly outline: Outline,
  ) {}

  /** Of the rows from `from` up to `to`, without the functions among them. */
  statements(from: number, to: number): string[] {
    const { rows, links } = this.outline;
    const own: number[] = [];
    for (let at = from; at < to; at = rows[at]!.flow === 'function' ? links[at]!.end! + 1 : at + 1) own.push(at);
    this.#hasJumps = own.some((at) => rows[at]!.flow?.startsWith('goto'));
    if (this.#hasJumps) this.method.block = '/start/';
    const lines = own.flatMap((at, index) => {
      const row = rows[at]!;
      const gap = index > 0 && !row.flow && !rows[at - 1]!.flow && (row.notes || row.command === 'open') ? [''] : [];
      try {
        return [...gap, ...(row.notes ?? []).flatMap(comment), ...this.#row(at)];
      } catch (error) {
        throw error instanceof Refusal
          ? error
          : new Refusal(`${placeOf(row, this.method.group.file.options.root)}: ${messageOf(error)}`);
      }
    });
    if (this.method.isHelper) this.#needMainPage();
    if (!this.#hasJumps) return lines;
    return [
      'jumps: for (let goingTo: string | undefined; ; ) {',
      'switch (goingTo) {',
      'case undefined: {',
      ...lines,
      '}',
      '}',
      'break;',
      '}',
    ];
  }

  #row(at: number): string[] {
    const { method } = this;
    const { rows, links, dialogs } = this.outline;
    const row = rows[at]!;
    const holds = () => conditionOf(method, row);
    if (!row.flow) return statementsOf(method, row, { previous: rows[at - 1], next: rows[at + 1], dialogs });
    if (isLoop(row)) {
      this.#enter(at, loopVariables(row));
      return loopHead(method, row);
    }
    switch (row.flow) {
      case 'if':
        return this.#thenEnter(at, `if (${holds()}) {`);
      case 'try':
        this.#refuseCaughtWait(at);
        if (links[at]!.next === links[at]!.end) return this.#thenEnter(at, '{');
        return this.#thenEnter(at, 'try {');
      case 'elseIf':
        this.#leave();
        return this.#thenEnter(at, `} else if (${holds()}) {`);
      case 'else':
      case 'finally':
        this.#leave();
        return this.#thenEnter(at, `} ${row.flow} {`);
      case 'catch':
        this.#leave();
        this.#enter(at);
        return this.#catch(row);
      case 'repeatIf':
        this.#leave();
        return [`} while (${holds()});`];
      case 'end':
        this.#leave();
        return ['}'];
      case 'break':
      case 'continue':
        this.#needMainPage();
        return [row.target.trim() === '' ? `${row.flow};` : `if (${holds()}) ${row.flow};`];
      case 'throw':
        return [`throw new Error(${asString(required(method, row.target.replace(/^new Error\((.*)\)$/s, '$1')))});`];
      case 'label':
        return this.#label(at);
      case 'goto':
        return this.#jump(row.target);
      case 'gotoIf':
        return [`if (${holds()}) {`, ...this.#jump(row.value), '}'];
      case 'call':
        return this.#callScript(row);
      case 'function':
        return rows.some(({ flow, target }) => flow === 'callFunction' && target === row.target)
          ? []
          : comment(`Left out: the function ${row.target}, which nothing calls.`);
      case 'callFunction':
        return this.#callFunction(row, links[at]!.next!);
      case 'return':
        return [...(row.target === '' ? [] : method.write('_result', required(method, row.target))), 'return;'];
      default:
        if (row.flow === 'exitTest' && !method.isHelper) return ['return;'];
        throw new Error(
          `"${row.command}" has no twin in TypeScript here. Use "if" in its place, or run the file as it is.`,
        );
    }
  }

  #enter(at: number, names: string[] = []): void {
    const { method } = this;
    this.#shadow(names);
    this.#open.push({ block: method.block, selected: JSON.stringify(method.selected), names });
    method.block += `${at}/`;
  }

  #shadow(names: string[]): void {
    const { pass, variables } = this.method.group;
    pass.shadow(names, (name) => variables.has(name));
  }

  #thenEnter(at: number, line: string): string[] {
    this.#enter(at);
    return [line];
  }

  /** If a block changes the selection, it depends on the run what is selected afterwards. */
  #leave(): void {
    const { method } = this;
    const { block, selected, names } = this.#open.pop()!;
    if (JSON.stringify(method.selected) !== selected) method.group.fallbacks.addSelection(method.script);
    method.group.pass.unshadow(names);
    method.block = block;
  }

  #needMainPage(): void {
    if (!this.method.isOnMainPage) this.method.group.fallbacks.addSelection(this.method.script);
  }

  /** In Core a wait that runs out fails the test even in `try`, where TypeScript's `catch` would let it pass. */
  #refuseCaughtWait(at: number): void {
    const { rows, links } = this.outline;
    const next = links[at]!.next!;
    if (this.method.dialect !== 'core' || rows[next]!.flow !== 'catch') return;
    const body = rows.slice(at + 1, next);
    const reached = body.some(({ flow }) => flow?.startsWith('call'))
      ? this.method.group.scripts.flatMap((script) => script.rows)
      : body;
    if (reached.some(({ command }) => /^waitFor|AndWait$/.test(command)))
      throw new Error(
        'a wait in this "try" would be caught, and no longer fail the test. Move it out, or run the file as it is.',
      );
  }

  #catch({ target }: Row): string[] {
    const { method } = this;
    const isRead = method.script.rows.some((row) => /\b_error\b/.test(`${row.target} ${row.value}`));
    const fields = new Map([['message', 'string']] as const);
    const kept = isRead
      ? method.write('_error', { code: '{ message: (error as Error).message }', type: { fields } })
      : [];
    if (target === '')
      return [kept.some((line) => line.includes('error')) ? '} catch (error) {' : '} catch {', ...kept];
    // It names the words of Core's errors, which native calls do not use.
    method.group.fallbacks.addSelection(method.script);
    const [, source, flags = ''] = /^\/(.*)\/([ims]*)$/.exec(target) ?? [];
    // The first line of a command's error repeats its cells.
    const message = String.raw`(error as Error).message.replace(/^.*\n {2}/, '')`;
    const fits = source
      ? `new RegExp(${quote(source)}, '${flags}').test(${message})`
      : `${message}.includes(${asString(required(method, target))})`;
    return ['} catch (error) {', `if (!${fits}) throw error;`, ...kept];
  }

  #label(at: number): string[] {
    if (!this.#hasJumps) return [];
    if (this.#open.length > 0)
      throw new Error(
        'TypeScript cannot jump to a label inside a block. Move the label out, or run the file as it is.',
      );
    this.#needMainPage();
    this.method.block = `/${at}/`;
    return ['}', '// falls through', `case ${quote(this.outline.rows[at]!.target)}: {`];
  }

  #jump(label: string): string[] {
    this.#needMainPage();
    return [`goingTo = ${quote(label)};`, 'continue jumps;'];
  }

  #callScript(row: Row): string[] {
    const { method } = this;
    const { group } = method;
    this.#needMainPage();
    const callee = group.calleeOf(row);
    const pairs = Object.entries(method.dialect === 'ide' ? {} : parsePairs(row.value));
    const stores = pairs.flatMap(([name, cell]) => {
      const text = group.isNative ? ifNative(() => method.text(cell)) : undefined;
      if (text !== undefined)
        return method.write(name, { code: text, type: 'string', isLiteral: !cell.includes('${') });
      group.fallbacks.add(method, row);
      group.variables.noteStored(name);
      return [`await ${method.selenium}.store(${quote(cell)}, ${quote(name)});`];
    });
    return [...stores, group.call(method, callee)];
  }

  #callFunction(row: Row, start: number): string[] {
    const { method } = this;
    const { group } = method;
    this.#needMainPage();
    const values = assignmentsIn(row.value).map(([name, source]) => [name, required(method, source)] as const);
    const names = values.map(([name]) => name);
    this.#shadow(names);
    const stores = values.flatMap(([name, value]) => method.write(name, value));
    const call = group.call(method, method.script, start);
    group.pass.unshadow(names);
    return [...stores, call];
  }
}
