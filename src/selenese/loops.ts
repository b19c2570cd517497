import type { CoreSession } from './core/session.js';
import { LIMITS, type Row } from './model.js';
import type { Runner } from './playback.js';
import { assignmentsIn, forParts } from './scripts.js';

export interface Loop {
  /** Prepares the next round, and gives whether there is one. */
  next(): Promise<boolean>;
  leave?(): void;
}

/** Gives the function that puts these variables back as they are now. */
export function shadow(core: CoreSession, names: string[]): () => void {
  const saved = names.map((name) => [name, core.variables[name]] as const);
  return () => {
    for (const [name, value] of saved) {
      if (value === undefined) delete core.variables[name];
      else core.variables[name] = value;
    }
  };
}

export async function beginLoop(runner: Runner, row: Row, closer: Row): Promise<Loop> {
  const { core } = runner;
  switch (row.flow) {
    case 'while':
      return limited(runner, row, () => runner.holds(row));
    case 'do':
      return limited(runner, closer, (round) => round === 0 || runner.holds(closer));
    case 'times':
      return limited(runner, row, async (round) => {
        const count = await core.expand(row.target);
        if (count.trim() === '' || Number.isNaN(Number(count)))
          throw runner.fault(row, `${JSON.stringify(count)} is not a number of times.`);
        if (runner.dialect === 'uivision') core.variables['!TIMES'] = round + 1;
        return round < Math.floor(Number(count));
      });
    case 'for':
      return countingLoop(runner, row);
    case 'forEach':
      return limited(runner, row, (round) => {
        const items = core.variables[row.target];
        if (!Array.isArray(items)) throw runner.fault(row, `the variable "${row.target}" holds no list.`);
        if (runner.dialect === 'uivision') core.variables['!FOREACH'] = round + 1;
        if (round < items.length) core.variables[row.value] = items[round];
        return round < items.length;
      });
    case 'forValues': {
      const values = (await runner.step(row, async () =>
        core.evaluate(`[${await core.expand(row.value)}\n]`),
      )) as unknown[];
      if (!Array.isArray(values)) throw runner.fault(row, 'its values must be plain data.');
      const items = values.length === 1 && Array.isArray(values[0]) ? (values[0] as unknown[]) : values;
      return overRows(
        core,
        items.map((item, index) => ({ [row.target]: item, _i: index })),
        true,
      );
    }
    default: {
      const rows = await runner.step(row, async () => [...core.data.rows(await core.expand(row.target))]);
      // A test that has checked nothing must not pass.
      if (rows.length === 0) throw runner.fault(row, `${row.target} has no rows.`);
      return overRows(core, rows, !/^loadVars$/i.test(row.command));
    }
  }
}

/** `row` may have its own limit in its value cell. */
function limited(runner: Runner, row: Row, goesOn: (round: number) => boolean | Promise<boolean>): Loop {
  const own = row.value.trim() === '' ? NaN : Math.floor(Number(row.value));
  const isIde = runner.dialect === 'ide';
  const limit = own > 0 || (isIde && own === 0) ? own : LIMITS.rounds;
  const fault = () => runner.fault(row, `"${row.command}" has gone round ${limit} times, which is the limit.`);
  let round = 0;
  return {
    async next() {
      // Selenium IDE counts how often it comes to the row, so the look that would end the loop counts too.
      if (isIde && round >= limit + Number(row.flow === 'repeatIf')) throw fault();
      if (!(await goesOn(round))) return false;
      if (round++ >= limit + Number(row.flow === 'repeatIf')) throw fault();
      return true;
    },
  };
}

function countingLoop(runner: Runner, row: Row): Loop {
  const { core } = runner;
  let leave: (() => void) | undefined;
  const turn = async (round: number) => {
    const [start, condition, step] = forParts(await core.expand(row.target));
    if (round === 0) {
      const names = assignmentsIn(start).map(([name]) => name);
      leave = shadow(core, names);
      for (const name of names) core.variables[name] ??= null;
    }
    return (
      (await core.evaluate(
        `${round === 0 ? start.replace(/^(var|let) /, '') : step};\n!!(${condition || 'true'}\n)`,
      )) === true
    );
  };
  return { ...limited(runner, row, (round) => runner.step(row, () => turn(round))), leave: () => leave?.() };
}

/** With `isLocal`, the variables are as before once the loop has ended. */
function overRows(core: CoreSession, rows: Record<string, unknown>[], isLocal: boolean): Loop {
  let round = 0;
  return {
    next() {
      Object.assign(core.variables, rows[round]);
      return Promise.resolve(round++ < rows.length);
    },
    leave: shadow(core, isLocal ? [...new Set(rows.flatMap((row) => Object.keys(row)))] : []),
  };
}
