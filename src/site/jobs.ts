// A job's crawl, shot or images, as a test: so it is scheduled, reported and remembered as specs are.
import path from 'node:path';
import { outsidePhases } from '../browser/steps/phase.js';
import { TASK_FILE } from '../config/tasks.js';
import type { ClassSuite } from '../runner/collect/classes.js';
import { testBody, type TestInfo } from '../runner/definition.js';
import { SetupError, withStack } from '../support/errors.js';

// Each page has its own limit.
const LONGEST_MS = 6 * 3_600_000;

type Task = (testInfo: TestInfo, say: (text: string) => void) => Promise<void>;

const TASKS: Record<string, Task> = {
  async crawl({ bench, folder }, say) {
    const [{ crawl }, { describeCrawl, isBroken }] = await Promise.all([
      import('./crawl/crawl.js'),
      import('./crawl/model.js'),
    ]);
    const options = { out: path.join(folder, 'site'), ...bench.settings.tasks.crawl };
    const result = await crawl(bench, options);
    const text = describeCrawl(result, path.relative(bench.settings.root, options.out));
    if (result.pages.some(isBroken)) throw new SetupError(text);
    say(text);
  },
  shot: async ({ bench, folder }, say) =>
    (await import('./shot.js')).shot(bench, { out: path.join(folder, 'shot.png'), ...bench.settings.tasks.shot }, say),
  images: async ({ bench }, say) => (await import('./images.js')).images(bench.settings.tasks.images!, say),
};

export function taskSuite(file: string): ClassSuite {
  const name = file.slice(TASK_FILE.length);
  const group = { name: 'Site', setUp: [], tearDown: [] };
  const facts = {
    key: name,
    file,
    batch: name,
    className: 'Site',
    name,
    title: name,
    suiteTitle: 'Site',
    tags: [],
    testTimeout: LONGEST_MS,
  };
  const run = (testInfo: TestInfo) =>
    outsidePhases(() => TASKS[name]!(testInfo, (text) => testInfo.context.log.info(text))).catch((error: unknown) => {
      // It fails this test, and the specs go on.
      throw error instanceof SetupError ? withStack(new Error(error.message), '') : error;
    });
  return {
    title: 'Site',
    group,
    tests: [{ facts, groups: [group], runnables: () => ({ main: [testBody(run)], tearDown: [] }) }],
  };
}
