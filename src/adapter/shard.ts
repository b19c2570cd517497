import type Mocha from 'mocha';
import type { RunPlan } from '../config/settings.js';
import { isParallel } from '../runner/project-mocha.js';

/** Deals out whole files, since the tests of an existing suite may build on each other. */
export function keepShard(mocha: Mocha, { index, total }: NonNullable<RunPlan['shard']>): void {
  const ours = new Set(mocha.files.filter((_, at) => at % total === index - 1));
  if (isParallel(mocha)) {
    mocha.files = [...ours];
    return;
  }
  // Every file has been loaded, so the root hooks of each count in every shard.
  const { suite } = mocha;
  const isOurs = ({ file }: { file?: string }) => (mocha.files.includes(file!) ? ours.has(file!) : index === 1);
  const keep = () => {
    suite.suites = suite.suites.filter(isOurs);
    suite.tests = suite.tests.filter(isOurs);
  };
  // With --delay, suites are declared until the suite calls run().
  if (mocha.options.delay) suite.prependOnceListener('run', keep);
  else keep();
}
