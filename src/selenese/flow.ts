// Matches the blocks and labels of a script, before it runs.
import { relativePath } from '../support/stack.js';
import { type Dialect, LIMITS, type Row } from './model.js';

/** Each with the commands that spell it, in lower case. */
const SPELLINGS = {
  if: 'if',
  elseIf: 'elseif',
  else: 'else',
  while: 'while',
  times: 'times',
  do: 'do',
  repeatIf: 'repeatif',
  for: 'for',
  /** Over a stored list. */
  forEach: 'foreach storefor',
  /** SelBlocks' `foreach`, over the values in its second cell. */
  forValues: '',
  /** Over the rows of a data file. */
  forRows: 'forjson forxml',
  break: '',
  continue: '',
  try: 'try',
  catch: 'catch',
  finally: 'finally',
  throw: 'throw',
  function: 'function script',
  callFunction: '',
  return: '',
  end: 'end endif endwhile endfor endforeach endforjson endforxml endloadvars endtry endfunction endscript',
  label: 'label',
  goto: 'goto gotolabel',
  gotoIf: 'gotoif',
  skipNext: 'skipnext',
  exitTest: 'exittest',
  /** Another file or test. */
  call: 'include run',
};
export type FlowWord = keyof typeof SPELLINGS;

const WORDS = new Map(
  Object.entries(SPELLINGS).flatMap(([word, names]) =>
    (names.match(/\w+/g) ?? []).map((name) => [name, word as FlowWord] as const),
  ),
);
// A user extension may have a command of such a name, which stays its own unless a block of the kind is closed.
const NEEDS_CLOSER = ['for', 'try', 'catch', 'finally', 'function'];
const LOOPS = ['while', 'times', 'do', 'for', 'forEach', 'forValues', 'forRows'];
const OPENERS = [...LOOPS, 'if', 'try', 'function'];
/** What each clause may follow. */
const CLAUSES: Partial<Record<FlowWord, FlowWord[]>> = {
  elseIf: ['if', 'elseIf'],
  else: ['if', 'elseIf'],
  catch: ['try'],
  finally: ['try', 'catch'],
};
const CLOSES: Record<string, FlowWord[]> = {
  end: ['if', 'while', 'times', 'forEach'],
  endif: ['if'],
  endwhile: ['while'],
  endfor: ['forEach', 'for'],
  endforeach: ['forValues'],
  endforjson: ['forRows'],
  endforxml: ['forRows'],
  endloadvars: ['forRows'],
  endtry: ['try'],
  endfunction: ['function'],
  endscript: ['function'],
  repeatif: ['do'],
};

/** Indexes of rows. */
export interface Link {
  /** For a block's opener or clause: the next clause, or the end. For a jump: its label. For a call: its function. */
  next?: number;
  /** The row that closes the block. */
  end?: number;
  /** For that row, and for `break` and `continue`: the one that opened the block. */
  start?: number;
}

export function isLoop({ flow = 'end' }: Row): boolean {
  return LOOPS.includes(flow);
}

export function placeOf({ file, line, step }: Row, root: string): string {
  return `${relativePath(root, file)}:${line}${step ? ` (step ${step})` : ''}`;
}

/** Gives each row its `flow`. Add-ons use one name for different things, so the rows around it must tell. */
export function withFlow(rows: Row[], dialect: Dialect): Row[] {
  const names = new Set(rows.map(({ command }) => command.toLowerCase()));
  const has = (...closers: string[]) => closers.some((closer) => names.has(closer));
  const hasFunctions = has('endfunction', 'endscript');
  let loops = 0;
  const open: (FlowWord | undefined)[] = [];
  const wordOf = (name: string): FlowWord | undefined => {
    if (dialect === 'ide' && /^(throw|skipnext|exittest|break|continue)$/.test(name)) return undefined;
    if (name === 'foreach' && has('endforeach')) return 'forValues';
    if (name === 'loadvars') return has('endloadvars') ? 'forRows' : undefined;
    if (name === 'call' || name === 'return')
      return !hasFunctions ? undefined : name === 'call' ? 'callFunction' : name;
    // Elsewhere, `break` is a breakpoint.
    if (name === 'break' || name === 'continue') return loops > 0 && dialect !== 'katalon' ? name : undefined;
    const word = WORDS.get(name);
    const isClosed = word === 'function' ? hasFunctions : has(word === 'for' ? 'endfor' : 'endtry');
    return word && NEEDS_CLOSER.includes(word) && !isClosed ? undefined : word;
  };
  return rows.map((row) => {
    const flow = wordOf(row.command.toLowerCase());
    if (OPENERS.includes(flow ?? '')) open.push(flow);
    if (LOOPS.includes(flow ?? '')) loops++;
    if ((flow === 'end' || flow === 'repeatIf') && LOOPS.includes(open.pop() ?? '')) loops--;
    return flow ? { ...row, flow } : row;
  });
}

export function linkFlow(rows: Row[], root: string): Link[] {
  const links = rows.map((): Link => ({}));
  const fault = (at: number, cause: string) => new Error(`${placeOf(rows[at]!, root)}: ${cause}`);
  const named = { label: new Map<string, number>(), function: new Map<string, number>() };
  /** Each block's opener and clauses. */
  const open: number[][] = [];
  const functionOf: (number | undefined)[] = [];

  rows.forEach(({ flow, command, target }, at) => {
    const clauses = open.at(-1);
    functionOf[at] = open.findLast(([opener]) => rows[opener!]!.flow === 'function')?.[0];
    if (flow === 'label' || flow === 'function') {
      if (named[flow].has(target)) throw fault(at, `the ${flow} "${target}" is used twice.`);
      named[flow].set(target, at);
    }
    if (flow && OPENERS.includes(flow)) {
      if (open.push([at]) > LIMITS.nesting) throw fault(at, `blocks are nested more than ${LIMITS.nesting} deep.`);
    } else if (flow && CLAUSES[flow]) {
      if (!clauses || !CLAUSES[flow].includes(rows[clauses.at(-1)!]!.flow!))
        throw fault(at, `"${command}" has no open "${CLAUSES[flow][0]}".`);
      links[clauses.at(-1)!]!.next = at;
      clauses.push(at);
    } else if (flow === 'end' || flow === 'repeatIf') {
      const opener = clauses && rows[clauses[0]!]!;
      if (!opener) throw fault(at, `"${command}" closes no block.`);
      if (!CLOSES[command.toLowerCase()]!.includes(opener.flow!))
        throw fault(at, `"${command}" cannot close the "${opener.command}" of line ${opener.line}.`);
      links[clauses.at(-1)!]!.next = at;
      for (const clause of open.pop()!) links[clause]!.end = at;
      links[at]!.start = clauses[0];
    } else if (flow === 'break' || flow === 'continue') {
      const loop = open.findLast(([opener]) => isLoop(rows[opener!]!))![0]!;
      if (functionOf[loop] !== functionOf[at]) throw fault(at, `"${command}" is in no loop of its function.`);
      links[at]!.start = loop;
    } else if (flow === 'return' && functionOf[at] === undefined) throw fault(at, '"return" is in no function.');
  });
  const unclosed = open.at(-1)?.[0];
  if (unclosed !== undefined) throw fault(unclosed, `"${rows[unclosed]!.command}" is never closed.`);

  rows.forEach(({ flow, target, value }, at) => {
    if (flow !== 'goto' && flow !== 'gotoIf' && flow !== 'callFunction') return;
    const [kind, name] = [flow === 'callFunction' ? 'function' : 'label', flow === 'gotoIf' ? value : target] as const;
    const to = named[kind].get(name);
    if (to === undefined) throw fault(at, `there is no ${kind} "${name}".`);
    if (kind === 'label' && functionOf[to] !== functionOf[at])
      throw fault(at, 'a jump cannot enter or leave a function.');
    links[at]!.next = to;
  });
  return links;
}
