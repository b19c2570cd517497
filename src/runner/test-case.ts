import type { Browser } from '../browser/browser.js';
import type { Log } from '../log/logger.js';
import type { Page, PageClass, PathValues } from '../pages/page.js';
import type { TestOptions } from './options.js';
import type { Config, TestContext } from './test-context.js';

let underConstruction: TestContext | undefined;
const contexts = new WeakMap<TestCase, TestContext>();

/** The members of a test's context that features have added. */
export const addedMembers = new Map<string, (context: TestContext, ...args: never[]) => unknown>();

/** Every exported, concrete subclass is a suite. Its `test*` and `@test` methods are tests, each on a new instance. */
export abstract class TestCase implements TestContext {
  declare static options?: TestOptions;

  /** Runs once, before the class's first test. If it fails, so does each of them. */
  static setUpClass?(context: TestContext): void | Promise<void>;
  static tearDownClass?(context: TestContext): void | Promise<void>;

  constructor() {
    // Before the fields of subclasses, which may therefore use the browser.
    if (underConstruction) contexts.set(this, underConstruction);
  }

  setUp(): void | Promise<void> {}

  /** Runs after every test, also after a failed setUp or a timeout. */
  tearDown(): void | Promise<void> {}

  get browser(): Browser {
    return contextOf(this).browser;
  }

  get config(): Config {
    return contextOf(this).config;
  }

  get log(): Log {
    return contextOf(this).log;
  }

  open<P extends Page>(type: PageClass<P>, values?: PathValues): Promise<P> {
    return contextOf(this).open(type, values);
  }

  step<T>(title: string, work: () => T | Promise<T>): Promise<T> {
    return contextOf(this).step(title, work);
  }

  verify(check: () => unknown): Promise<void> {
    return contextOf(this).verify(check);
  }

  attach(name: string, data: unknown): void {
    contextOf(this).attach(name, data);
  }

  defer(cleanUp: () => unknown): void {
    contextOf(this).defer(cleanUp);
  }

  pause(): Promise<void> {
    return contextOf(this).pause();
  }

  newBrowser(alias?: string): Promise<Browser> {
    return contextOf(this).newBrowser(alias);
  }
}

function contextOf(instance: TestCase): TestContext {
  const context = contexts.get(instance);
  if (!context) throw new Error(`${instance.constructor.name} was not made by Selenaut, so it has no browser.`);
  return context;
}

/** For an instance that serves several tests. */
export function lendContext(instance: TestCase, context: TestContext): void {
  contexts.set(instance, context);
}

/** Gives every test a method. Its type is added to `TestContext` and `TestCase` by declaration merging. */
export function addToContext(name: string, method: (context: TestContext, ...args: never[]) => unknown): void {
  addedMembers.set(name, method);
  Object.defineProperty(TestCase.prototype, name, {
    writable: true,
    value(this: TestCase, ...args: never[]) {
      return method(contextOf(this), ...args);
    },
  });
}

export type TestClass = (new () => TestCase) &
  Pick<typeof TestCase, 'options' | 'setUpClass' | 'tearDownClass' | 'prototype'>;

export function instantiate(type: TestClass, context: TestContext): TestCase {
  underConstruction = context;
  try {
    return new type();
  } finally {
    underConstruction = undefined;
  }
}
