// Where `record`, `console` and `pages` begin: in a clean browser, with saved state, or at the end of a test.
import type { Browser } from '../browser/browser.js';
import type { Workbench } from '../runner/workbench.js';
import { SetupError } from '../support/errors.js';
import type { FinishedTest } from '../runner/after-test.js';

export interface StartingPoint {
  /** A file of `saveState`. */
  state?: string;
  /** `FILE:LINE` */
  after?: string;
}

export async function fromStartingPoint<T>(
  bench: Workbench,
  { state, after }: StartingPoint,
  work: (browser: Browser, test?: FinishedTest) => Promise<T>,
): Promise<T> {
  if (state !== undefined && after !== undefined)
    throw new SetupError('Give --state or --after, not both: a test begins with a state of its own.');
  if (after !== undefined) return (await import('../runner/after-test.js')).afterTest(bench, after, work);
  return bench.use(async (browser) => {
    if (state !== undefined) await browser.loadState(state);
    return work(browser);
  });
}
