import path from 'node:path';
import { type Isolation, isShared } from '../../config/settings.js';
import { SetupError } from '../../support/errors.js';
import { nearest } from '../../support/nearest.js';
import { decoratedOptions } from '../decorator.js';
import type { Group, TestDefinition } from '../definition.js';
import { checkOptions, linksIn, mergeOptions, type TestOptions } from '../options.js';
import { TestCase, type TestClass } from '../test-case.js';
import { type ClassDeclaration, readDeclarations } from './declarations.js';
import { instancesOf, isSpecification, isTestName } from './instances.js';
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
    const suites = suitesOf(type, name, file);
    // JavaScript has no `abstract`, so a base with only hooks is no mistake.
    if (suites[0]!.tests.length > 0) return suites;
    if (classes.some((other) => other.prototype instanceof type)) return [];
    throw new SetupError(
      `${file}: the class ${name} has no tests. Start a method's name with "${isSpecification(type) ? 'should' : 'test'}", or mark it with @test, or make the class abstract.`,
    );
  });
}

export function isTestClass(value: unknown): value is TestClass {
  return typeof value === 'function' && value.prototype instanceof TestCase;
}

/** From the class just below TestCase down to `type`. */
function lineageOf(type: TestClass): TestClass[] {
  const parent: unknown = Object.getPrototypeOf(type);
  return isTestClass(parent) ? [...lineageOf(parent), type] : [type];
}

function checkExported(declarations: ClassDeclaration[], exported: TestClass[], file: string): void {
  const inUse = new Set(exported.flatMap(lineageOf).map((type) => type.name));
  const suiteNames = new Set(['TestCase', 'ContextSpecification', ...inUse]);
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

function suitesOf(type: TestClass, className: string, file: string): ClassSuite[] {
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
      else if (isTestName(type, name) && typeof value === 'function' && !methods.has(name)) methods.set(name, {});
    }
  }

  if (!isSpecification(type)) return [suiteOf(type, className, file, classOptions, methods)];

  const unshared =
    [...methods].find(([, own]) => own.browser ?? own.isolation ?? own.baseUrl)?.[0] ??
    (!isShared((classOptions.isolation ?? 'class') as Isolation) && className);
  if (unshared)
    throw new SetupError(`${where}: its observations share one browser, so ${unshared} cannot have one of its own.`);
  // Each browser needs its own context.
  return [...new Set([classOptions.browser].flat())].map((browser) =>
    suiteOf(type, className, file, { isolation: 'class', ...classOptions, browser }, methods),
  );
}

function suiteOf(
  type: TestClass,
  className: string,
  file: string,
  classOptions: TestOptions,
  methods: Map<string, TestOptions>,
): ClassSuite {
  const { group, runnablesOf } = instancesOf(type, className);
  const classes = lineageOf(type).map(({ name }) => (/default$|^$/.test(name) ? 'default' : name));
  const suiteTitle = classOptions.title ?? className;
  const tests = [...methods].flatMap(([method, own]) => {
    const {
      title = method,
      each,
      browser,
      tags = [],
      skip,
      isolation,
      links,
      ...rest
    } = mergeOptions(classOptions, own);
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
          batch: className,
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
            links: linksIn({ links }),
            browser: alias,
            skip: skip || undefined,
            isolation: isolation as Isolation | undefined,
          },
          origin: { classes, method },
          groups: [group],
          runnables: () => runnablesOf(method, args),
        };
      }),
    );
  });
  return { title: suiteTitle, group, tests };
}

/** A misspelt hook would silently never run. */
function checkHooks(type: TestClass, where: string): void {
  const hooks = isSpecification(type) ? [...HOOKS, 'context', 'because', 'cleanUp'] : HOOKS;
  const own = (holder: object) =>
    Object.getOwnPropertyNames(holder).filter((name) =>
      hooks.some((hook) => hook.toLowerCase() === name.toLowerCase()),
    );
  for (const [holder, isStatic] of [
    [type.prototype, false],
    [type, true],
  ] as const) {
    for (const name of own(holder)) {
      const hook = nearest(
        name,
        hooks.filter((each) => each.length === name.length),
      )!;
      if (hook === name && hook.endsWith('Class') === isStatic) continue;
      throw new SetupError(
        `${where}: ${isStatic ? 'static ' : ''}${name}() would never run. Did you mean ${hook.endsWith('Class') ? 'static ' : ''}${hook}()?`,
      );
    }
  }
}
