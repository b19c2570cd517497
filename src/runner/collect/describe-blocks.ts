// Gives describe/it tests the life cycle of a class's tests, by taking their hooks over from Mocha.
import type Mocha from 'mocha';
import { Skip } from '../../browser/steps/errors.js';
import { currentCaller } from '../../browser/steps/phase.js';
import { toError } from '../../support/errors.js';
import { arrowHint } from '../../support/hints.js';
import { type Group, type Runnable, type TestDefinition, type TestInfo } from '../definition.js';

export interface MochaInternals {
  _beforeAll: Mocha.Hook[];
  _beforeEach: Mocha.Hook[];
  _afterEach: Mocha.Hook[];
  _afterAll: Mocha.Hook[];
  _onlyTests: Mocha.Test[];
  _onlySuites: Mocha.Suite[];
}

export interface Adopted {
  tests: Map<Mocha.Test, TestDefinition>;
  groups: Map<Mocha.Suite, Group>;
}

interface Outer {
  titles: string[];
  groups: Group[];
  beforeEach: Mocha.Hook[];
  afterEach: Mocha.Hook[];
  only: boolean;
}

export function internals(suite: Mocha.Suite): MochaInternals {
  return suite as unknown as MochaInternals;
}

/** `suites` are the file's own, directly under the root. */
export function adoptBlocks(suites: Mocha.Suite[], file: string): Adopted {
  const adopted: Adopted = { tests: new Map(), groups: new Map() };
  const keys = new Map<string, number>();

  const visit = (suite: Mocha.Suite, outer: Outer): void => {
    const own = internals(suite);
    const root = suites[0]!.parent!;
    const titles = [...outer.titles, suite.title];
    const className = (titles[0] === file && titles.length > 1 ? titles.slice(1) : titles).join(' ');
    const group: Group = {
      name: className,
      setUp: own._beforeAll.splice(0).map((hook) => runnableOf(hook)),
      tearDown: own._afterAll.splice(0).map((hook) => runnableOf(hook)),
    };
    const inner: Outer = {
      titles,
      groups: [...outer.groups, group],
      beforeEach: [...outer.beforeEach, ...own._beforeEach.splice(0)],
      afterEach: [...own._afterEach.splice(0), ...outer.afterEach],
      only: outer.only || internals(suite.parent!)._onlySuites.includes(suite),
    };
    adopted.groups.set(suite, group);

    for (const test of suite.tests) {
      const key = `${className}.${test.title}`;
      const count = keys.set(key, (keys.get(key) ?? 0) + 1).get(key)!;
      const number = count > 1 ? ` (${count})` : '';
      const body = runnableOf(test, test);
      adopted.tests.set(test, {
        facts: {
          key: key + number,
          file,
          batch: `describe ${suites.indexOf(outermost(suite))}`,
          className,
          name: test.title + number,
          title: test.title,
          suiteTitle: className,
          tags: tagsIn([...titles, test.title]),
          skip: test.isPending() || undefined,
          only: inner.only || own._onlyTests.includes(test),
          retries: test.retries() >= 0 ? test.retries() : undefined,
          testTimeout: test.timeout() === root.timeout() ? undefined : test.timeout() || 2 ** 31 - 1,
        },
        groups: inner.groups,
        runnables: () => ({
          main: [...inner.beforeEach.map((hook) => runnableOf(hook, test)), body],
          tearDown: inner.afterEach.map((hook) => runnableOf(hook, test)),
        }),
      });
    }
    for (const child of suite.suites) visit(child, inner);
  };
  for (const suite of suites) visit(suite, { titles: [], groups: [], beforeEach: [], afterEach: [], only: false });
  return adopted;
}

export function tagsIn(titles: string[]): string[] {
  return titles.flatMap((title) => title.match(/(?<=(?:^|\s)@)[\w-]+/g) ?? []);
}

function outermost(suite: Mocha.Suite): Mocha.Suite {
  return suite.parent!.root ? suite : outermost(suite.parent!);
}

function runnableOf(runnable: Mocha.Runnable, test?: Mocha.Test): Runnable {
  const fn = runnable.fn as ((this: unknown, done?: (error?: unknown) => void) => unknown) | undefined;
  return {
    name: runnable === test ? 'the test' : `the ${runnable.title}`,
    isTest: runnable === test,
    run(testInfo) {
      const self = mochaContext(runnable, testInfo, test);
      const addHint = (error: unknown): never => {
        const hint = fn && error instanceof TypeError && arrowHint(fn, Object.keys(testInfo.context));
        if (hint) error.message += `\n  ${hint}`;
        throw error;
      };
      if (!fn?.length) return new Promise((resolve) => resolve(fn?.call(self))).catch(addHint);
      return new Promise((resolve, reject) => {
        const phase = currentCaller()?.phase;
        let calls = 0;
        const returned = fn.call(self, (error) => {
          if (calls++ > 0) phase?.stray(error ?? new Error('done() was called more than once'));
          else if (error) reject(toError(error));
          else resolve(undefined);
        });
        Promise.resolve(returned).catch(reject);
      }).catch(addHint);
    },
  };
}

/** Mocha's `this`, with the members of a TestCase added. What hooks store on it reaches the tests, as ever. */
function mochaContext(runnable: Mocha.Runnable, testInfo: TestInfo, test?: Mocha.Test): unknown {
  const members: Record<string, () => unknown> = {
    ...Object.fromEntries(Object.entries(testInfo.context).map(([name, member]) => [name, (): unknown => member])),
    test: () => runnable,
    currentTest: () =>
      test && (Object.create(test, { state: { value: testInfo.hasFailed() ? 'failed' : 'passed' } }) as unknown),
    timeout: () => (ms?: number | string) =>
      ms === undefined ? testInfo.context.config.testTimeout : testInfo.setTimeout(toMs(ms)),
    retries: () => (count: number) => testInfo.setRetries(count),
    skip: () => () => {
      throw new Skip('this.skip() was called');
    },
  };
  return new Proxy(runnable.ctx!, {
    get(target, name): unknown {
      // A suite that already keeps something of its own under one of our names keeps it.
      const isTheirs = Object.hasOwn(testInfo.context, name) && name in target;
      return Object.hasOwn(members, name) && !isTheirs ? members[name as string]!() : Reflect.get(target, name);
    },
  });
}

function toMs(time: number | string): number {
  const [, amount, unit] = /^([\d.]+)\s*(ms|s|m)?/.exec(String(time)) ?? [];
  return Number(amount) * ({ s: 1000, m: 60_000 }[unit ?? ''] ?? 1) || 2 ** 31 - 1;
}
