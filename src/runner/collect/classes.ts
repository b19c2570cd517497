import path from 'node:path';
import type { Isolation } from '../../config/settings.js';
import { SetupError } from '../../support/errors.js';
import { nearest } from '../../support/nearest.js';
import { decoratedOptions } from '../decorator.js';
import type { Group, Part, TestDefinition } from '../definition.js';
import { checkOptions, mergeOptions, type TestOptions } from '../options.js';
import { instantiate, TestCase, type TestClass } from '../test-case.js';
import { type ClassDeclaration, readDeclarations } from './declarations.js';
import { showRow } from './rows.js';

export interface ClassSuite {
  title: string;
  group: Group;
  tests: TestDefinition[];
}

const HOOKS = ['setUp', 'tearDown', 'setUpClass', 'tearDownClass'];

/** `file` is relative to `root`. */
export function suitesIn(exported: unknown, file: string, root: string): ClassSuite[] {
  const values = [exported, ...Object.values((exported ?? {}) as Record<string, unknown>)];
  const classes = [...new Set(values.filter(isTestClass))];
  const { own, reExported } = readDeclarations(path.join(root, file));
  const declarations = [...own, ...reExported];
  const placeOf = (type: TestClass) =>
    declarations.findIndex(({ name }) => name === type.name || (name === 'default' && /default$|^$/.test(type.name)));
  checkExported(own, classes, file);

  const concrete = classes
    .filter((type) => !declarations[placeOf(type)]?.isAbstract)
    .sort((a, b) => placeOf(a) - placeOf(b));
  return concrete.flatMap((type) => {
    const name = /default$|^$/.test(type.name) ? path.basename(file).replace(/\..*/, '') : type.name;
    const suite = suiteOf(type, name, file);
    // JavaScript has no `abstract`, so a base with only hooks is no mistake.
    if (suite.tests.length > 0) return [suite];
    if (classes.some((other) => other.prototype instanceof type)) return [];
    throw new SetupError(
      `${file}: the class ${name} has no tests. Start a method's name with "test", or mark it with @test, or make the class abstract.`,
    );
  });
}

function isTestClass(value: unknown): value is TestClass {
  return typeof value === 'function' && value.prototype instanceof TestCase;
}

/** From the class just below TestCase down to `type`. */
function lineageOf(type: TestClass): TestClass[] {
  const parent: unknown = Object.getPrototypeOf(type);
  return isTestClass(parent) ? [...lineageOf(parent), type] : [type];
}

function checkExported(declarations: ClassDeclaration[], exported: TestClass[], file: string): void {
  const inUse = new Set(exported.flatMap(lineageOf).map((type) => type.name));
  const suiteNames = new Set(['TestCase', ...inUse]);
  for (const { name, parent, isAbstract, declaresTests, isUsed, line } of declarations) {
    const isSuite =
      suiteNames.has(parent ?? '') || (declaresTests && !isUsed && !/Page|Component|Form/.test(parent ?? ''));
    if (isSuite) suiteNames.add(name);
    const isBase = declarations.some((other) => other.parent === name);
    if (!isSuite || isAbstract || isBase || inUse.has(name) || ['default', 'exports'].includes(name)) continue;
    throw new SetupError(
      `${file}:${line}: the class ${name} is not exported, or does not extend TestCase, so its tests would never run. Write "export class ${name} extends ${parent ?? 'TestCase'}".`,
    );
  }
}

function suiteOf(type: TestClass, className: string, file: string): ClassSuite {
  const where = `${file}: ${className}`;
  let classOptions: TestOptions = {};
  const methods = new Map<string, TestOptions>();
  for (const level of lineageOf(type)) {
    checkHooks(level, where);
    classOptions = mergeOptions(
      classOptions,
      Object.hasOwn(level, 'options') ? checkOptions(level.options, where) : {},
    );
    for (const [name, { value }] of Object.entries(Object.getOwnPropertyDescriptors(level.prototype))) {
      const decorated = decoratedOptions(level, name);
      if (decorated) methods.set(name, checkOptions(decorated, `${where}.${name}`));
      else if (name.startsWith('test') && typeof value === 'function' && !methods.has(name)) methods.set(name, {});
    }
  }

  const classHook = (name: 'setUpClass' | 'tearDownClass'): Part[] =>
    type[name] ? [{ name, run: ({ context }) => type[name]!(context) }] : [];
  const group: Group = { name: className, setUp: classHook('setUpClass'), tearDown: classHook('tearDownClass') };
  const suiteTitle = classOptions.title ?? className;
  const tests = [...methods].flatMap(([method, own]) => {
    const { title = method, each, browser, tags = [], skip, isolation, ...rest } = mergeOptions(classOptions, own);
    const rows = each?.map((row, at) => ({
      args: Array.isArray(row) ? (row as unknown[]) : [row],
      number: ` [${at + 1}]`,
    })) ?? [{ args: [], number: '' }];
    return rows.flatMap(({ args, number }) =>
      [...new Set([browser].flat())].map((alias): TestDefinition => {
        const name = method + number;
        const facts = {
          ...rest,
          key: `${className}.${name}${alias ? ` @${alias}` : ''}`,
          file,
          unit: className,
          className,
          name,
          suiteTitle,
        };
        const fullTitle = number ? `${title} [${showRow(args, Reflect.get(type.prototype, method))}]` : title;
        return {
          facts: {
            ...facts,
            title: fullTitle,
            tags: [...tags],
            browser: alias,
            skip: skip || undefined,
            isolation: isolation as Isolation | undefined,
          },
          groups: [group],
          parts: () => partsOf(type, method, args),
        };
      }),
    );
  });
  return { title: suiteTitle, group, tests };
}

/** A misspelt hook would silently never run. */
function checkHooks(type: TestClass, where: string): void {
  const own = (holder: object) =>
    Object.getOwnPropertyNames(holder).filter((name) =>
      HOOKS.some((hook) => hook.toLowerCase() === name.toLowerCase()),
    );
  for (const [holder, isStatic] of [
    [type.prototype, false],
    [type, true],
  ] as const) {
    for (const name of own(holder)) {
      const hook = nearest(
        name,
        HOOKS.filter((each) => each.length === name.length),
      )!;
      if (hook === name && hook.endsWith('Class') === isStatic) continue;
      throw new SetupError(
        `${where}: ${isStatic ? 'static ' : ''}${name}() would never run. Did you mean ${hook.endsWith('Class') ? 'static ' : ''}${hook}()?`,
      );
    }
  }
}

function partsOf(type: TestClass, method: string, args: unknown[]): ReturnType<TestDefinition['parts']> {
  let instance: TestCase | undefined;
  const call = (name: string, ...values: unknown[]) =>
    (instance as unknown as Record<string, (...values: unknown[]) => unknown> | undefined)?.[name]!(...values);
  const setUp: Part['run'] = ({ context }) => {
    instance = instantiate(type, context);
    const field = Object.entries(instance).find(
      ([name, value]) => name.startsWith('test') && typeof value === 'function',
    );
    if (field)
      throw new Error(`${type.name}.${field[0]} is a field, so it would never run as a test. Make it a method.`);
    return call('setUp');
  };
  return {
    main: [
      { name: 'setUp', run: setUp },
      { name: 'the test', run: () => call(method, ...args) },
    ],
    tearDown: [{ name: 'tearDown', run: () => call('tearDown') }],
  };
}
