// Texts that have changed, named by their field and row.
import type { ComparedRows, Match } from '../../injected/protocol.js';
import { digest } from '../../support/digest.js';
import type { Step } from '../model.js';
import { plural } from '../text.js';
import { isSameText, normalizePath } from './normalize.js';

/** The sign of a change whose line names its row. */
export const NAMES_ROW = 'row';

export interface ValueChange {
  line: string;
  /** What it has in common with other changes of the same source. */
  signs: string[];
}

interface Place {
  page: string;
  /** The column, or else the page object's field or the locator. */
  field: string;
  row?: string;
}

export function valueChanges(step: Step, past: Match): ValueChange[] {
  const { title, match } = step;
  if (!match) return [];
  const [page, field] = [normalizePath(match.page), fieldOf(step)];
  if (/^expect .* to have rows$/s.test(title))
    return past.table && match.table ? rowChanges({ page, field }, past.table, match.table) : [];
  // A cell's name is its text.
  const [before, now] = [past, match].map(({ element }) => element?.text ?? (match.row && element?.name));
  const isAboutText = /^(expect|read|find) /.test(title) && before !== undefined && now !== undefined;
  if (!isAboutText || isSameText(before, now)) return [];
  return [textChange({ page, field: match.column ?? field, row: match.row }, before, now)];
}

/** A title has `CartPage.total (testid=total)` if the locator is a field. */
function fieldOf({ title, locator = '' }: Step): string {
  const end = title.indexOf(` (${locator})`);
  return /(?<= )[A-Z][\w$]*\.[\w$].*/s.exec(title.slice(0, Math.max(0, end)))?.[0] ?? locator;
}

function rowChanges({ page, field }: Place, past: ComparedRows, now: ComparedRows): ValueChange[] {
  const changes = past.rows.flatMap(([row, cells]) => {
    const [only, ...namesakes] = now.rows.filter(([name]) => name === row);
    if (!only || namesakes.length > 0) return [];
    return Object.entries(cells).flatMap(([column, before]) => {
      const text = only[1][column];
      return text === undefined || isSameText(before, text)
        ? []
        : textChange({ page, field: column, row }, before, text);
    });
  });
  if (past.count === undefined || now.count === undefined || past.count === now.count) return changes;
  return [...changes, { line: `${field} had ${plural(past.count, 'row')}, and now ${now.count}`, signs: [] }];
}

function textChange({ page, field, row }: Place, before: string, now: string): ValueChange {
  const keys = [
    [page, before, now],
    row && [row, before, now],
    row && [page, row, field],
    // A total moves by as much as one of its parts.
    differenceOf(before, now) && [page, differenceOf(before, now)],
  ];
  const signs = keys.flatMap((key) => (key ? digest(JSON.stringify(key), 8) : []));
  const name = row === undefined ? field : `${field} of ${JSON.stringify(row)}`;
  return {
    line: `${name} had ${JSON.stringify(before)}, and now ${JSON.stringify(now)}`,
    signs: row === undefined ? signs : [NAMES_ROW, ...signs],
  };
}

/** Of two amounts with two decimals and the same words around them, as `$ 50`. */
function differenceOf(before: string, now: string): string | undefined {
  const [from, to] = [before, now].map((text) => /^(\D*)(\d[\d.,' ]*[.,]\d\d)(\D*)$/.exec(text));
  if (!from || !to || from[1] !== to[1] || from[3] !== to[3]) return undefined;
  const cents = (amount: string) => Number(amount.replace(/\D/g, ''));
  return `${from[1]}${from[3]} ${cents(to[2]!) - cents(from[2]!)}`;
}
