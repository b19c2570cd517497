// A file of the history's `passes` folder. Tests share its tables, which keeps each record small.
import * as v from 'valibot';
import type { Pass } from '../changes/pass.js';
import type { BuildMark } from '../model.js';
import { assertion, buildMark, match } from '../schemas.js';

const PASSES_VERSION = 1;

export interface LastPass extends Pass {
  run: BuildMark;
}

const [text, number] = [v.string(), v.number()];
const schema = v.object({
  version: v.literal(PASSES_VERSION),
  runs: v.array(v.object(buildMark)),
  matches: v.array(match),
  assertions: v.optional(v.array(v.object(assertion))),
  tests: v.array(
    v.object({
      key: text,
      run: number,
      steps: v.array(v.tuple([text, text, number, v.optional(number)])),
      calls: v.array(v.tuple([text, v.nullable(number), number, number])),
      errors: v.array(text),
      warm: v.optional(v.literal(true)),
      assertions: v.optional(v.array(number)),
    }),
  ),
});

export function formatPasses(passes: Map<string, LastPass>): string {
  const [runs, matches, asserted] = [new Map<string, number>(), new Map<string, number>(), new Map<string, number>()];
  const indexIn = (table: Map<string, number>, value: object) => {
    const json = JSON.stringify(value);
    return table.get(json) ?? table.set(json, table.size).size - 1;
  };
  const tests = [...passes].map(([key, { run, steps, calls, errors, warm, assertions }]) => ({
    key,
    run: indexIn(runs, run),
    steps: steps.map(({ title, locator, ms, match }) => [
      title,
      locator,
      ms,
      ...(match ? [indexIn(matches, match)] : []),
    ]),
    calls: calls.map(({ name, status = null, sent, answered }) => [name, status, sent, answered]),
    errors,
    warm,
    assertions: assertions?.map((each) => indexIn(asserted, each)),
  }));
  const rows = (table: Map<string, number>) => [...table.keys()].map((json): unknown => JSON.parse(json));
  const tables = { runs: rows(runs), matches: rows(matches), assertions: rows(asserted) };
  return `${JSON.stringify({ version: PASSES_VERSION, ...tables, tests })}\n`;
}

/** Throws what is wrong with it. */
export function parsePasses(content: string): Map<string, LastPass> {
  const data: unknown = JSON.parse(content);
  if (v.is(v.object({ version: number }), data) && data.version > PASSES_VERSION)
    throw new Error(`it has format version ${data.version}, and needs a newer Selenaut`);
  if (!v.is(schema, data) || !data.tests.every(({ run }) => data.runs[run])) throw new Error('it is damaged');
  return new Map(
    data.tests.map(({ key, run, steps, calls, errors, warm, assertions }) => [
      key,
      {
        run: data.runs[run]!,
        steps: steps.map(([title, locator, ms, index = -1]) => ({ title, locator, ms, match: data.matches[index] })),
        calls: calls.map(([name, status, sent, answered]) => ({ name, status: status ?? undefined, sent, answered })),
        errors,
        warm,
        assertions: assertions?.flatMap((index) => data.assertions?.[index] ?? []),
      },
    ]),
  );
}
