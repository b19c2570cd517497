import { listJobs } from '../config/load.js';
import { printable } from '../log/printable.js';
import { redact } from '../log/secrets.js';
import { groupBy } from '../report/group.js';
import { History } from '../report/history/history.js';
import { whereLabel } from '../report/labels.js';
import type { TestResult } from '../report/model.js';
import { redactTest } from '../report/redact.js';
import { oneLine, plural } from '../report/text.js';
import { listedTest } from '../runner/schedule/listed-test.js';
import { filesOfVariants, namedLines } from '../runner/schedule/spec-files.js';
import { planTests } from '../runner/schedule/test-list.js';
import { WorkerPool } from '../runner/schedule/worker-pool.js';
import { isSelenese } from '../selenese/is-selenese.js';
import { realNow } from '../support/real-time.js';
import { columns, defineCommand } from './arguments.js';
import { PLAN_FLAGS } from './plan-flags.js';
import { planForFiles } from './plan-for-files.js';

const LONGEST_VALUES = 80;
const JSON_VERSION = 1;

export default defineCommand({
  usage: '[files…] [options]',
  positionals: Infinity,
  takes: 'paths',
  flags: { ...PLAN_FLAGS, json: { help: 'Print the tests as JSON, with their lines and last statuses.' } },
  async run({ json, ...flags }, named) {
    const plan = planForFiles(flags, named);
    const jobs = listJobs(flags);
    if (jobs.length > 0 && !json)
      console.log(printable(`Jobs\n${columns(jobs.map(({ name, description = '' }) => [name, description]))}\n`));

    const files = filesOfVariants(plan, named);
    const workerPool = new WorkerPool(plan, realNow(), { output: json ? 'stderr' : 'inherit' });
    const listed = await workerPool
      .list([...new Set(files.flat())], namedLines(plan, named), { withLines: json })
      .finally(() => workerPool.stopFrom());
    const history = new History(plan.history);
    const { tests } = planTests(plan, files, listed.tests, history);
    if (json) {
      const all = tests.map((test) => listedTest(test, history));
      console.log(JSON.stringify({ version: JSON_VERSION, tests: all }, null, 2));
      return 0;
    }
    let brokenCount = 0;
    for (const inFile of groupBy(tests, ({ facts }) => [facts.file])) {
      const [{ facts, variant }] = inFile;
      const remarks = isSelenese(facts.file)
        ? await (await import('../selenese/survey.js')).surveyFile(facts.file, plan.variants[variant]!.settings)
        : undefined;
      const own = inFile.map(({ facts: { key } }) => remarks?.get(key));
      const rows = inFile.map(({ result }, at) => rowOf(redactTest(result), Boolean(own[at]?.problems.length)));
      const lines = new Set(own.flatMap((each) => [...(each?.problems ?? []), each?.warning ?? []].flat()));
      brokenCount += own.filter((each) => each?.problems.length).length;
      console.log(
        printable([facts.file, columns(rows), ...[...lines].map((line) => `  ! ${redact(line)}`)].join('\n')),
      );
    }
    console.log(`\n${plural(tests.length, 'test')}${brokenCount > 0 ? `, of which ${brokenCount} cannot run` : ''}`);
    return brokenCount > 0 ? 2 : 0;
  },
});

function rowOf(test: TestResult, isBroken: boolean): [string, string] {
  // A row of `each` has a number in the name, and its values in the title.
  const values = /\[\d+\]/.test(test.name) && /\[.*\]$/s.exec(test.title)?.[0];
  const notes = [
    `[${whereLabel(test)}]`,
    ...test.tags.map((tag) => `@${tag}`),
    !test.notRun && '(skipped)',
    isBroken && '(cannot run)',
    values && oneLine(values).slice(1, -1).slice(0, LONGEST_VALUES),
  ];
  return [`${test.className}.${test.name}`, notes.filter(Boolean).join(' ')];
}
