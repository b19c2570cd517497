// How a class's hooks and tests get their instance.
import { targetOf } from '../../browser/context/subject.js';
import type { UserContext } from '../../browser/context/user-context.js';
import { ContextSpecification } from '../context-specification.js';
import { type Group, type Runnable, type Runnables, testBody, type TestInfo } from '../definition.js';
import { instantiate, lendContext, type TestCase, type TestClass } from '../test-case.js';

export interface Instances {
  group: Group;
  runnablesOf: (method: string, args: unknown[]) => Runnables;
}

export function isSpecification(type: TestClass): boolean {
  return type.prototype instanceof ContextSpecification;
}

export function isTestName(type: TestClass, name: string): boolean {
  return name.startsWith('test') || (name.startsWith('should') && isSpecification(type));
}

/** A new instance for each test or, for a context specification, one for all. */
export function instancesOf(type: TestClass, className: string): Instances {
  const isShared = isSpecification(type);
  let instance: TestCase | undefined;
  let userContext: UserContext | undefined;
  const create = ({ context }: TestInfo) => {
    instance = undefined;
    userContext = targetOf(context.browser)!.userContext;
    instance = instantiate(type, context);
    const field = Object.entries(instance).find(
      ([name, value]) => isTestName(type, name) && typeof value === 'function',
    );
    if (field)
      throw new Error(`${type.name}.${field[0]} is a field, so it would never run as a test. Make it a method.`);
  };
  const calling = (method: string, args: unknown[] = []): Runnable => ({
    name: method,
    run({ context }) {
      if (!instance) return undefined;
      lendContext(instance, context);
      return (Reflect.get(instance, method) as (...args: unknown[]) => unknown).apply(instance, args);
    },
  });
  const first = (method: string): Runnable => ({
    name: method,
    run(testInfo) {
      create(testInfo);
      return calling(method).run(testInfo);
    },
  });
  // On a blank page, an observation that something is absent would pass.
  const sameBrowser = testBody(({ context }) => {
    if (targetOf(context.browser)!.userContext !== userContext)
      throw new Error('The browser that context() prepared has been replaced, so there is nothing to observe.');
  });
  const classHook = (name: 'setUpClass' | 'tearDownClass'): Runnable[] =>
    type[name] ? [{ name, run: ({ context }) => type[name]!(context) }] : [];
  return {
    group: {
      name: className,
      setUp: [...classHook('setUpClass'), ...(isShared ? [first('context'), calling('because')] : [])],
      tearDown: [...(isShared ? [calling('cleanUp')] : []), ...classHook('tearDownClass')],
    },
    runnablesOf: (method, args) => ({
      main: [...(isShared ? [sameBrowser, calling('setUp')] : [first('setUp')]), testBody(calling(method, args).run)],
      tearDown: [calling('tearDown')],
      instance: () => instance,
    }),
  };
}
