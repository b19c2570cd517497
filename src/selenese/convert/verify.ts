// For convert --verify: runs the sources and their specs, and compares the verdicts.
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import type { RunPlan } from '../../config/settings.js';
import type { RunResult, TestResult } from '../../report/model.js';
import { Run } from '../../runner/run.js';
import { ignore, SetupError } from '../../support/errors.js';
import { relativePath } from '../../support/stack.js';

export interface Pair {
  source: string;
  spec: string;
}

export interface Comparison {
  tests: number;
  /** Those that fail on both sides, which says little about the conversion. */
  failing: number;
  differences: string[];
}

/** Gives nothing if it was interrupted. */
export async function compareVerdicts(
  plan: RunPlan,
  pairs: Pair[],
  interrupted: Promise<void>,
): Promise<Comparison | undefined> {
  const sides: TestResult[][] = [];
  for (const side of ['source', 'spec'] as const) {
    const run = await runQuietly(
      plan,
      pairs.map((pair) => pair[side]),
      interrupted,
    );
    if (!run || run.interrupted) return undefined;
    if (run.error) throw new SetupError(run.error);
    sides.push(run.tests.filter(({ isCleanUp }) => !isCleanUp));
  }
  const nameOf = (file: string) => relativePath(plan.root, path.resolve(plan.root, file));
  const sourceOf = new Map(pairs.map(({ source, spec }) => [nameOf(spec), nameOf(source)]));
  const keyOf = ({ file, suiteTitle, title, browser, variant }: TestResult) =>
    JSON.stringify([sourceOf.get(file) ?? file, suiteTitle, title, browser, variant]);
  const converted = new Map(sides[1]!.map((test) => [keyOf(test), test]));
  const comparison: Comparison = { tests: sides[0]!.length, failing: 0, differences: [] };
  for (const test of sides[0]!) {
    const twin = converted.get(keyOf(test));
    const [before, after] = [verdictOf(test), twin ? verdictOf(twin) : 'is missing'];
    if (before === after) comparison.failing += Number(before === 'fails');
    else {
      const reason = [test, twin].flatMap((each) => (each?.status === 'failed' ? each.attempts.at(-1)!.errors : []))[0]
        ?.message;
      const line = `${test.file}: "${test.title}" ${before}, and its converted test ${after}`;
      comparison.differences.push([line, ...(reason?.split('\n').slice(0, 4) ?? [])].join('\n    '));
    }
  }
  return comparison;
}

function verdictOf({ status }: TestResult): string {
  return status === 'failed' ? 'fails' : status === 'skipped' ? 'is skipped' : 'passes';
}

/** It leaves no reports, and adds nothing to the history. */
async function runQuietly(plan: RunPlan, files: string[], interrupted: Promise<void>): Promise<RunResult | undefined> {
  const out = mkdtempSync(path.join(os.tmpdir(), 'selenaut-verify-'));
  try {
    const code = await new Run({ ...plan, out, history: undefined }, files, { write: ignore }).execute(interrupted);
    return code === 130 ? undefined : (JSON.parse(readFileSync(path.join(out, 'results.json'), 'utf8')) as RunResult);
  } finally {
    rmSync(out, { recursive: true, force: true });
  }
}
