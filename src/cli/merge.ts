import path from 'node:path';
import { loadRunSettings } from '../config/load.js';
import { ConsoleReporter } from '../report/console.js';
import { History } from '../report/history/history.js';
import { mergeReports } from '../report/merge.js';
import { exitCode } from '../report/totals.js';
import { SetupError } from '../support/errors.js';
import { defineCommand } from './arguments.js';
import { PLAN_FLAGS } from './plan-flags.js';

export default defineCommand({
  usage: 'folders… [options]',
  positionals: Infinity,
  takes: 'paths',
  flags: { out: PLAN_FLAGS.out, config: PLAN_FLAGS.config, job: PLAN_FLAGS.job },
  async run(flags, named) {
    if (named.length === 0)
      throw new SetupError('Name the report folders of the shards, as in: selenaut merge shard-1 shard-2');
    const folders = named.map((each) => (path.basename(each) === 'results.json' ? path.dirname(each) : each));
    const { out, history } = loadRunSettings(flags);
    const run = await mergeReports(folders, out, new History(history));
    const reporter = new ConsoleReporter({ out, root: process.cwd() });
    for (const warning of run.warnings ?? []) reporter.notice(warning);
    reporter.summary(run);
    return exitCode(run);
  },
});
