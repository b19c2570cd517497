import type { RunPlan } from '../config/settings.js';
import { redact } from '../log/secrets.js';
import { groupBy } from '../report/group.js';
import { History } from '../report/history/history.js';
import type { TestFacts } from '../runner/definition.js';
import { listedTest } from '../runner/schedule/listed-test.js';
import { filesOfVariants, namedLines } from '../runner/schedule/spec-files.js';
import { type PlannedTest, planTests } from '../runner/schedule/test-list.js';
import type { WorkerPool } from '../runner/schedule/worker-pool.js';
import { messageOf } from '../support/errors.js';
import type { UiState } from './state.js';

/** The project's tests. Only the files that have changed are loaded again. */
export class TestCatalog {
  readonly #facts = new Map<string, TestFacts[]>();
  readonly #loadErrors = new Map<string, string>();

  constructor(
    private readonly plan: RunPlan,
    private readonly named: string[],
  ) {}

  async list(workerPool: WorkerPool, changed: string[]): Promise<Pick<UiState, 'tests' | 'errors' | 'problem'>> {
    const { plan, named } = this;
    const files = filesOfVariants(plan, named);
    const all = [...new Set(files.flat())];
    for (const file of changed) this.#facts.delete(file);
    const fresh = all.filter((file) => !this.#facts.has(file));
    const listing = await workerPool.list(fresh, namedLines(plan, named), { goesOn: true });
    for (const file of fresh) {
      this.#facts.set(file, []);
      this.#loadErrors.set(file, listing.errors[file] ?? '');
    }
    for (const inFile of groupBy(listing.tests, ({ file }) => [file])) this.#facts.set(inFile[0].file, inFile);

    const errors = new Map(all.map((file) => [file, this.#loadErrors.get(file)!]));
    const history = new History(plan.history);
    const planFor = (some: string[]) =>
      planTests(
        plan,
        files,
        some.flatMap((file) => this.#facts.get(file)!),
        history,
      ).tests;
    let [planned, problem]: [PlannedTest[], string] = [[], ''];
    try {
      planned = planFor(all);
    } catch (error) {
      problem = messageOf(error);
      // A fault of one file, such as an unknown browser, is shown at that file.
      for (const file of all.filter((each) => this.#facts.get(each)!.length > 0)) {
        try {
          planned.push(...planFor([file]));
        } catch (error) {
          if (messageOf(error).startsWith(`${file}:`)) errors.set(file, messageOf(error));
        }
      }
    }
    const faults = [...errors].filter(([, text]) => text).map(([file, text]) => [file, redact(text)] as const);
    const tests = planned.map((test) => listedTest(test, history));
    return { tests, errors: Object.fromEntries(faults), problem: faults.length > 0 ? '' : redact(problem) };
  }
}
