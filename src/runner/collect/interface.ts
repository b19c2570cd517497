import type Mocha from 'mocha';
import { redactRow } from '../../report/redact.js';
import { relativePath } from '../../support/stack.js';
import type { Group, TestDefinition } from '../definition.js';
import { type ClassSuite, suitesIn } from './classes.js';
import { adoptBlocks, internals } from './describe-blocks.js';
import { LoadedSuites } from './formats.js';

/** What the tests of the Mocha tree do when Mocha runs them. */
export interface Executor {
  runTest(definition: TestDefinition, test: Mocha.Runnable): Promise<void>;
  endGroup(group: Group): Promise<void>;
}

export const definitions = new WeakMap<Mocha.Runnable, TestDefinition>();

const HOOK_LISTS = ['_beforeAll', '_beforeEach', '_afterEach', '_afterAll'] as const;

/** A Mocha interface: `describe` and `it` as ever, and a suite for each exported TestCase class. */
export function selenautInterface(
  mocha: typeof Mocha,
  projectRoot: string,
  executor: Executor,
): (root: Mocha.Suite) => void {
  return (root) => {
    mocha.interfaces.bdd(root);
    let before = sizes(root);
    root.on('pre-require', () => (before = sizes(root)));
    root.on('require', (exported: unknown, path: string) => {
      const file = relativePath(projectRoot, path);
      const adopted = adoptBlocks(blocksOfFile(root, before, file), file);
      adopted.tests.forEach((definition, test) => wire(test, definition, executor));
      adopted.groups.forEach((group, suite) => wireGroup(suite, group, executor));
      const suites = exported instanceof LoadedSuites ? exported.suites : suitesIn(exported, file, projectRoot);
      addClassSuites(mocha, root, suites, path, executor);
    });
  };
}

export function addClassSuites(
  mocha: typeof Mocha,
  root: Mocha.Suite,
  suites: ClassSuite[],
  path: string,
  executor: Executor,
): void {
  for (const { title, group, tests } of suites) {
    const suite = mocha.Suite.create(root, title);
    suite.file = path;
    for (const definition of tests) {
      const { title, browser, skip, only } = definition.facts;
      const test = new mocha.Test(redactRow(title) + (browser ? ` [${browser}]` : ''), skip ? undefined : () => {});
      test.file = path;
      suite.addTest(test);
      wire(test, definition, executor);
      if (only) internals(suite)._onlyTests.push(test);
    }
    wireGroup(suite, group, executor);
  }
}

function wire(test: Mocha.Test, definition: TestDefinition, executor: Executor): void {
  definitions.set(test, definition);
  if (definition.groups.some(({ setUp, tearDown }) => setUp.length + tearDown.length > 0))
    definition.facts.needsSiblings = true;
  if (definition.facts.skip) return;
  // Timeouts and retries are ours, so that clean-ups always run and a browser's start is not counted.
  test
    .timeout(0)
    .slow(definition.facts.testTimeout ?? 10_000)
    .retries(0);
  test.async = false;
  test.sync = true;
  test.fn = function (this: Mocha.Context) {
    return executor.runTest(definition, this.test!);
  };
}

function wireGroup(suite: Mocha.Suite, group: Group, executor: Executor): void {
  suite.afterAll('class clean-up', function () {
    this.timeout(0);
    return executor.endGroup(group);
  });
}

function sizes(root: Mocha.Suite) {
  return {
    suites: root.suites.length,
    tests: root.tests.length,
    hooks: HOOK_LISTS.map((list) => internals(root)[list].length),
  };
}

/** Tests and hooks outside any `describe` get a suite named after their file, since a worker may see only that file. */
function blocksOfFile(root: Mocha.Suite, before: ReturnType<typeof sizes>, file: string): Mocha.Suite[] {
  const now = sizes(root);
  const isLoose =
    now.tests > before.tests ||
    (now.suites > before.suites && now.hooks.some((count, at) => count > before.hooks[at]!));
  if (!isLoose) return root.suites.slice(before.suites);

  const suites = root.suites.splice(before.suites);
  const holder = (root.constructor as typeof Mocha.Suite).create(root, file);
  // As the root that it stands in for, it is no part of a test's fullTitle().
  holder.titlePath = () => [];
  const move = <T extends { parent?: Mocha.Suite }>(items: T[]) => {
    for (const item of items) item.parent = holder;
    return items;
  };
  holder.suites.push(...move(suites));
  holder.tests.push(...move(root.tests.splice(before.tests)));
  HOOK_LISTS.forEach((list, at) =>
    internals(holder)[list].push(...move(internals(root)[list].splice(before.hooks[at]!))),
  );
  for (const list of ['_onlyTests', '_onlySuites'] as const) {
    const marked = internals(root)[list] as { parent?: Mocha.Suite }[];
    (internals(holder)[list] as unknown[]).push(...marked.filter((each) => each.parent === holder));
    marked.splice(0, marked.length, ...marked.filter((each) => each.parent !== holder));
  }
  return [holder];
}
