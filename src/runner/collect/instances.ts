// How a class's hooks and tests get their instance.
import { targetOf } from '../../browser/subject.js';
import type { Visit } from '../../browser/visit.js';
import { ContextSpecification } from '../context-specification.js';
import type { Controls, Group, Part, TestDefinition } from '../definition.js';
import { instantiate, lendContext, type TestCase, type TestClass } from '../test-case.js';

export interface Instances {
  group: Group;
  partsOf: (method: string, args: unknown[]) => ReturnType<TestDefinition['parts']>;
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
  let visit: Visit | undefined;
  const create = ({ context }: Controls) => {
    [instance, visit] = [undefined, targetOf(context.browser)!.visit];
    instance = instantiate(type, context);
    const field = Object.entries(instance).find(
      ([name, value]) => isTestName(type, name) && typeof value === 'function',
    );
    if (field)
      throw new Error(`${type.name}.${field[0]} is a field, so it would never run as a test. Make it a method.`);
  };
  const calling = (method: string, args: unknown[] = [], name = method): Part => ({
    name,
    run: ({ context }) =>
      instance &&
      (lendContext(instance, context),
      (Reflect.get(instance, method) as (...args: unknown[]) => unknown).apply(instance, args)),
  });
  const first = (method: string): Part => ({
    name: method,
    run: (controls) => (create(controls), calling(method).run(controls)),
  });
  // On a blank page, an observation that something is absent would pass.
  const sameBrowser: Part = {
    name: 'the test',
    run({ context }) {
      if (targetOf(context.browser)!.visit !== visit)
        throw new Error('The browser that context() prepared has been replaced, so there is nothing to observe.');
    },
  };
  const classHook = (name: 'setUpClass' | 'tearDownClass'): Part[] =>
    type[name] ? [{ name, run: ({ context }) => type[name]!(context) }] : [];
  return {
    group: {
      name: className,
      setUp: [...classHook('setUpClass'), ...(isShared ? [first('context'), calling('because')] : [])],
      tearDown: [...(isShared ? [calling('cleanUp')] : []), ...classHook('tearDownClass')],
    },
    partsOf: (method, args) => ({
      main: [...(isShared ? [sameBrowser, calling('setUp')] : [first('setUp')]), calling(method, args, 'the test')],
      tearDown: [calling('tearDown')],
    }),
  };
}
