import { listJobs, loadPlan } from '../config/load.js';
import { printable } from '../log/printable.js';
import { History } from '../report/history/history.js';
import { whereLabel } from '../report/labels.js';
import { redactTest } from '../report/redact.js';
import { plural } from '../report/text.js';
import { namedLines, specFiles } from '../runner/schedule/spec-files.js';
import { planTests } from '../runner/schedule/test-list.js';
import { WorkerPool } from '../runner/schedule/worker-pool.js';
import { columns, defineCommand } from './arguments.js';
import { PLAN_FLAGS } from './plan-flags.js';

export default defineCommand({
  usage: '[files…] [options]',
  positionals: Infinity,
  takes: 'paths',
  flags: PLAN_FLAGS,
  async run(flags, named) {
    const plan = loadPlan(flags);
    const jobs = listJobs(flags);
    if (jobs.length > 0)
      console.log(printable(`Jobs\n${columns(jobs.map(({ name, description = '' }) => [name, description]))}\n`));

    const files = plan.variants.map(({ settings }) => specFiles(settings, named));
    const workerPool = new WorkerPool(plan, Date.now());
    const listed = await workerPool
      .list([...new Set(files.flat())], namedLines(plan, named))
      .finally(() => workerPool.stopFrom());
    const tests = planTests(plan, files, listed.tests, new History(plan.history)).tests.map(({ result }) =>
      redactTest(result),
    );
    for (const file of new Set(tests.map((test) => test.file))) {
      const rows = tests
        .filter((test) => test.file === file)
        .map((test): [string, string] => {
          const notes = [
            `[${whereLabel(test)}]`,
            ...test.tags.map((tag) => `@${tag}`),
            ...(test.notRun ? [] : ['(skipped)']),
          ];
          return [`${test.className}.${test.name}`, notes.join(' ')];
        });
      console.log(printable(`${file}\n${columns(rows)}`));
    }
    console.log(`\n${plural(tests.length, 'test')}`);
    return 0;
  },
});
