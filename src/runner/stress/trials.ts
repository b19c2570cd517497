// What the search asks of a runner: Selenaut's own, or a suite's Mocha.
import { type RunPlan, type Stress, withSettings } from '../../config/settings.js';
import type { Attempt } from '../../report/model.js';

// So that a wait that fails anyway does not take half a minute.
const MOST_PATIENCE = 3;

/** A test, on one browser and in one variant. */
export interface TrialTest {
  /** Unique. */
  id: string;
  file: string;
  className: string;
  name: string;
  /** Its alias. */
  browser: string;
  /** Tests of one lane have the same browser and variant. Only they run together. */
  lane: string;
  /** The tests that it is written to follow, since they share a browser. */
  follows: TrialTest[];
  /** The `timeout` setting. */
  waitMs: number;
}

/** In the order in which they ran. A test that skipped itself is absent. */
export type Verdicts = Map<TrialTest, Attempt>;

export interface Trials {
  /** In their usual order. */
  list(): Promise<TrialTest[]>;
  /** `isClean` asks for a new process too, which has none of the globals of earlier trials. */
  run(tests: TrialTest[], stress: Stress, isClean: boolean): Promise<Verdicts>;
  /** Known once the test has run. */
  abilities(test: TrialTest): { canDelay: boolean; canSlow: boolean };
  close(): Promise<void>;
}

export function nameOf({ className, name }: TrialTest): string {
  return `${className}.${name}`;
}

/** Waits get as much more time as the stress takes, so that only a race can fail a test. Nothing is written for keeps. */
export function planForTrial(plan: RunPlan, stress: Stress): RunPlan {
  const longer = (ms: number) =>
    Math.min(2 ** 31 - 1, ms * Math.min(stress.cpu ?? 1, MOST_PATIENCE) + (stress.late?.ms ?? 0));
  return withSettings(plan, ({ timeout, navigationTimeout, testTimeout, debug }) => ({
    timeout: longer(timeout),
    navigationTimeout: longer(navigationTimeout),
    testTimeout: longer(testTimeout),
    trace: 'off',
    video: 'off',
    updateSnapshots: false,
    quarantine: [],
    debug: { ...debug, stress },
  }));
}
