// Matches the blocks and labels of a script, before it runs.
import { relativePath } from '../support/stack.js';
import { LIMITS, type Row } from './model.js';

export type FlowWord =
  | 'if'
  | 'elseIf'
  | 'else'
  | 'while'
  | 'times'
  | 'forEach'
  | 'do'
  | 'repeatIf'
  | 'end'
  | 'label'
  | 'goto'
  | 'gotoIf'
  | 'call';

const WORDS: Record<string, FlowWord> = {
  ...{
    if: 'if',
    elseif: 'elseIf',
    else: 'else',
    while: 'while',
    times: 'times',
    foreach: 'forEach',
    storefor: 'forEach',
    do: 'do',
    repeatif: 'repeatIf',
  },
  ...{
    end: 'end',
    endif: 'end',
    endwhile: 'end',
    endfor: 'end',
    label: 'label',
    goto: 'goto',
    gotolabel: 'goto',
    gotoif: 'gotoIf',
    include: 'call',
    run: 'call',
  },
};
const CLOSES: Record<string, FlowWord> = { endif: 'if', endwhile: 'while', endfor: 'forEach', repeatif: 'do' };

/** Indexes of rows. */
export interface Link {
  /** For `if` and `elseIf`: the next clause. For a jump: its label. */
  next?: number;
  /** The row that closes the block. */
  end?: number;
  /** For that row: the one that opened the block. */
  start?: number;
}

export function flowWord({ command }: Pick<Row, 'command'>): FlowWord | undefined {
  return Object.hasOwn(WORDS, command.toLowerCase()) ? WORDS[command.toLowerCase()] : undefined;
}

export function placeOf({ file, line, step }: Row, root: string): string {
  return `${relativePath(root, file)}:${line}${step ? ` (step ${step})` : ''}`;
}

export function linkFlow(rows: Row[], root: string): Link[] {
  const links = rows.map((): Link => ({}));
  const fault = (at: number, cause: string) => new Error(`${placeOf(rows[at]!, root)}: ${cause}`);
  const labels = new Map<string, number>();
  const open: number[][] = [];

  rows.forEach((row, at) => {
    const word = flowWord(row);
    const clauses = open.at(-1);
    const opener = clauses && flowWord(rows[clauses[0]!]!);
    if (word === 'if' || word === 'while' || word === 'times' || word === 'forEach' || word === 'do') {
      if (open.push([at]) > LIMITS.nesting) throw fault(at, `blocks are nested more than ${LIMITS.nesting} deep.`);
    } else if (word === 'elseIf' || word === 'else') {
      if (opener !== 'if' || flowWord(rows[clauses!.at(-1)!]!) === 'else')
        throw fault(at, `"${row.command}" has no open "if".`);
      links[clauses!.at(-1)!]!.next = at;
      clauses!.push(at);
    } else if (word === 'end' || word === 'repeatIf') {
      const wanted = CLOSES[row.command.toLowerCase()];
      if (!clauses || (wanted ? opener !== wanted : opener === 'do')) {
        throw fault(
          at,
          `"${row.command}" ${clauses ? `cannot close the "${rows[clauses[0]!]!.command}" of line ${rows[clauses[0]!]!.line}` : 'closes no block'}.`,
        );
      }
      links[clauses.at(-1)!]!.next = at;
      for (const clause of open.pop()!) links[clause]!.end = at;
      links[at]!.start = clauses[0];
    } else if (word === 'label') {
      if (labels.has(row.target)) throw fault(at, `the label "${row.target}" is used twice.`);
      labels.set(row.target, at);
    }
  });
  const unclosed = open.at(-1)?.[0];
  if (unclosed !== undefined) throw fault(unclosed, `"${rows[unclosed]!.command}" is never closed.`);

  rows.forEach((row, at) => {
    const word = flowWord(row);
    if (word !== 'goto' && word !== 'gotoIf') return;
    const label = word === 'goto' ? row.target : row.value;
    if (!labels.has(label)) throw fault(at, `there is no label "${label}".`);
    links[at]!.next = labels.get(label);
  });
  return links;
}
