import type Mocha from 'mocha';
import { internals } from './describe-blocks.js';

/**
 * Leaves only the tests that have a rank, in that order as far as the tree allows: Mocha runs a suite's own tests before
 * its inner suites. Gives the function that puts the others back.
 */
export function narrow(suite: Mocha.Suite, rankOf: (test: Mocha.Test) => number | undefined): () => void {
  const { tests, suites } = suite;
  const restores = suites.map((child) => narrow(child, rankOf));
  const first = (each: Mocha.Suite): number =>
    each.tests[0] ? rankOf(each.tests[0])! : each.suites[0] ? first(each.suites[0]) : Number.MAX_SAFE_INTEGER;
  suite.tests = tests.filter((test) => rankOf(test) !== undefined).sort((a, b) => rankOf(a)! - rankOf(b)!);
  suite.suites = suites.toSorted((a, b) => first(a) - first(b));
  // `only` has been applied already, across all files.
  internals(suite)._onlyTests = [];
  internals(suite)._onlySuites = [];
  return () => {
    Object.assign(suite, { tests, suites });
    restores.forEach((restore) => restore());
  };
}
