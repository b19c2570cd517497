// The one test that `start --test` names.
import type { RunPlan } from '../config/settings.js';
import type { TestFacts } from '../runner/definition.js';
import { filesOfVariants, namedLines, specFiles } from '../runner/schedule/spec-files.js';
import { WorkerPool } from '../runner/schedule/worker-pool.js';
import { cutList } from '../support/cut-list.js';
import { SetupError } from '../support/errors.js';
import { unknownName } from '../support/nearest.js';
import { realNow } from '../support/real-time.js';

const MOST_NAMED = 8;

/** `name` is `Class.method`, a method, a title, a file or `FILE:LINE`. `moreSpecs` are the globs of other jobs. */
export async function findTest(plan: RunPlan, name: string, moreSpecs: string[][]): Promise<TestFacts> {
  const isFile = /\.[cm]?[jt]sx?(:\d+){0,2}$/.test(name);
  const named = isFile ? [name] : [];
  const ofJobs = isFile ? [] : moreSpecs.flatMap((specs) => specFiles({ root: plan.root, specs, tasks: {} }, []));
  const files = [...new Set([...filesOfVariants(plan, named).flat(), ...ofJobs])];
  const pool = new WorkerPool(plan, realNow(), { output: 'none' });
  const { tests, errors } = await pool
    .list(files, namedLines(plan, named), { goesOn: true, withLines: true })
    .finally(() => void pool.close());

  const fullName = (test: TestFacts) => `${test.className}.${test.name}`;
  const ways = [
    (test: TestFacts) => isFile || fullName(test) === name,
    (test: TestFacts) => [test.name, test.title, `${test.suiteTitle} › ${test.title}`].includes(name),
    (test: TestFacts) => `${fullName(test)}\n${test.title}`.toLowerCase().includes(name.toLowerCase()),
  ];
  const found = ways.map((way) => tests.filter(way)).find(({ length }) => length > 0) ?? [];
  const [first] = found;
  // The rows of one test are alike, so the first will do.
  if (first && found.every(({ file, line }) => file === first.file && line === first.line)) return first;
  if (first) {
    const choices = found.map((test) => `${fullName(test)} (${test.file}:${test.line})`);
    throw new SetupError(
      [`${name} fits ${found.length} tests. Name one:`, ...cutList(choices, MOST_NAMED)].join('\n  '),
    );
  }
  const unknown = isFile ? `${name} has no test.` : unknownName('test', name, tests.map(fullName));
  throw new SetupError([...(isFile && errors[files[0]!] ? [] : [unknown]), ...Object.values(errors)].join('\n'));
}
