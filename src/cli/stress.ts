import { randomInt } from 'node:crypto';
import { mkdtempSync, rmSync } from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { SpecTrials } from '../runner/stress/spec-trials.js';
import { notice, repeatTrial, searchForFlakes } from '../runner/stress/stress.js';
import { parseLate } from '../runner/stress/stresses.js';
import type { TrialTest, Trials } from '../runner/stress/trials.js';
import { flagWords } from '../support/command-line.js';
import { SetupError } from '../support/errors.js';
import { defineCommand, numberFlag } from './arguments.js';
import { interruption } from './interruption.js';
import { PLAN_FLAGS } from './plan-flags.js';
import { planForFiles } from './plan-for-files.js';

const DEFAULT_BUDGET_S = 300;

export default defineCommand({
  usage: '[files…] [options]',
  positionals: Infinity,
  takes: 'paths',
  flags: {
    seed: { value: 'N', help: 'Decides the orders. Default: a new one, which is printed.' },
    budget: { value: 'SECONDS', help: `Start no further trial after this long. Default: ${DEFAULT_BUDGET_S}` },
    mocha: { help: "Stress a suite of selenaut mocha. Put Mocha's own arguments after --." },
    test: { value: 'CLASS.METHOD', multiple: true, help: 'Repeat a finding: run only these tests, in this order.' },
    late: { value: '"GET /PATH MS"', help: 'With --test, hold back this request of the last test.' },
    cpu: { value: 'N', help: "With --test, make the last test's processor N times slower." },
    ...PLAN_FLAGS,
  },
  async run({ seed, budget, mocha, test, late, cpu, ...flags }, files) {
    const stress = { late: late === undefined ? undefined : parseLate(late), cpu: numberFlag('--cpu', cpu, 2, 100) };
    if (late !== undefined && !stress.late)
      throw new SetupError(
        `--late: The value must be a method, a path and milliseconds, as in "GET /api/rate 450", not ${JSON.stringify(late)}.`,
      );
    if (!test && (late ?? cpu) !== undefined) throw new SetupError('--late and --cpu need --test.');
    // Loading the plan reads .env, which a Mocha suite does not expect.
    const env = { ...process.env };
    const loaded = planForFiles(flags, mocha ? [] : files);
    const given = flagWords(loaded.flags, 'out');
    const options = {
      seed: numberFlag('--seed', seed, 0, 2 ** 32) ?? randomInt(1_000_000),
      budgetMs: 1000 * (numberFlag('--budget', budget, 1, 86_400) ?? DEFAULT_BUDGET_S),
      argumentsFor: (tests: TrialTest[]) => [
        ...(mocha ? ['--mocha'] : new Set(tests.map(({ file }) => file))),
        ...given,
      ],
      rest: mocha ? files : [],
    };
    // Trials leave the last run's reports as they are.
    const plan = { ...loaded, out: mkdtempSync(path.join(os.tmpdir(), 'selenaut-stress-')) };
    const interrupted = interruption();
    let trials: Trials | undefined;
    try {
      trials = mocha
        ? new (await import('../adapter/mocha-trials.js')).MochaTrials({ plan, flags, args: files, env, notice })
        : new SpecTrials(plan, files, notice);
      if (!test) return await searchForFlakes(trials, options, interrupted);
      return await Promise.race([repeatTrial(trials, test, stress), interrupted.then(() => 130)]);
    } finally {
      await trials?.close();
      rmSync(plan.out, { recursive: true, force: true });
    }
  },
});
