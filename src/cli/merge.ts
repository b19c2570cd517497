import path from 'node:path';
import { ConsoleReporter } from '../report/console.js';
import { mergeReports } from '../report/merge.js';
import { exitCode } from '../report/totals.js';
import { SetupError } from '../support/errors.js';
import { defineCommand } from './arguments.js';
import { PLAN_FLAGS } from './plan-flags.js';

export default defineCommand({
  usage: 'folders… [options]',
  positionals: Infinity,
  flags: { out: PLAN_FLAGS.out },
  async run({ out = 'reports' }, named) {
    if (named.length === 0)
      throw new SetupError('Name the report folders of the shards, as in: selenaut merge shard-1 shard-2');
    const folders = named.map((each) => (path.basename(each) === 'results.json' ? path.dirname(each) : each));
    const run = await mergeReports(folders, path.resolve(out));
    new ConsoleReporter({ out: path.resolve(out), root: process.cwd() }).summary(run);
    return exitCode(run);
  },
});
