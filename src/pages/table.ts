import { targetOf } from '../browser/context/subject.js';
import { showMatch, toTextMatch } from '../browser/context/target.js';
import type { Locator } from '../browser/locator.js';
import { commandOn } from '../browser/steps/command.js';
import { notYet } from '../browser/waiting/after.js';
import { Wait } from '../browser/waiting/wait.js';
import type { TableState } from '../injected/protocol.js';
import { Component } from './component.js';

/** A `<table>`, or an element with the role table or grid. A cell counts in every row and column that it spans. */
export class Table<Header extends string = string> extends Component {
  headers(): Promise<Header[]> {
    return commandOn(
      targetOf(this.root)!,
      `read the headers of ${this.root.toString()}`,
      async () => (await stateOf(this.root)).headers as Header[],
    );
  }

  /** The visible rows of the body, as they are now. A virtual grid must show them all. To wait for them, use `expect(table).to.have.rows(…)`. */
  rows(): Promise<Record<Header, string>[]> {
    return commandOn(
      targetOf(this.root)!,
      `read the rows of ${this.root.toString()}`,
      async () => rowsOf(await stateOf(this.root, checkWhole)) as Record<Header, string>[],
    );
  }

  /** The row whose cells have these texts. Like a locator, it is found again at every use. */
  row(cells: Partial<Record<Header, string | RegExp>>): TableRow<Header>;
  row(header: Header, text: string | RegExp): TableRow<Header>;
  row(cells: object | string, text?: string | RegExp): TableRow<Header> {
    const entries = Object.entries(typeof cells === 'string' ? { [cells]: text } : cells) as [
      string,
      string | RegExp,
    ][];
    if (entries.length === 0)
      throw new TypeError('row() takes the text of at least one cell, as in row({ Product: "Kettle" }).');
    const value = JSON.stringify(Object.fromEntries(entries.map(([header, wanted]) => [header, toTextMatch(wanted)])));
    const shown = entries.map(([header, wanted]) => `${header}: ${showMatch(wanted)}`).join(', ');
    return new TableRow(this.root.part({ strategy: 'table:row', value }, `row({ ${shown} })`));
  }
}

export class TableRow<Header extends string = string> extends Component {
  cell(header: Header): Locator {
    return this.root.part({ strategy: 'table:cell', value: header }, `cell(${JSON.stringify(header)})`);
  }
}

function stateOf(root: Locator, check?: (state: TableState) => void): Promise<TableState> {
  const wait = new Wait(targetOf(root)!);
  return wait.until(async () => {
    const state = (await wait.ask((await wait.route()).at(-1)!, { kind: 'table' })).value as TableState;
    check?.(state);
    return state;
  });
}

/** @internal */
export function checkWhole({ part }: TableState): void {
  if (part)
    notYet(
      `it is a virtual grid that shows only ${part}, so nothing can be said of the rest`,
      'filter it until all rows are drawn, or scroll to a row and use row() or .to.contain.rows()',
    );
}

/** @internal */
export function rowsOf({ headers, rows }: TableState): Record<string, string>[] {
  return rows.map((texts) => Object.fromEntries(headers.map((header, at) => [header, texts[at]!])));
}
