import type { Browser } from '../browser/browser.js';
import type { Log } from '../log/logger.js';
import type { Page, PageClass, PathValues } from '../pages/page.js';
import type { TestOptions } from './options.js';
import type { Config, TestContext } from './test-context.js';

let underConstruction: TestContext | undefined;

/** Every exported, concrete subclass is a suite. Its `test*` and `@test` methods are tests, each on a new instance. */
export abstract class TestCase implements TestContext {
  declare static options?: TestOptions;

  /** Runs once, before the class's first test. If it fails, so does each of them. */
  static setUpClass?(context: TestContext): void | Promise<void>;
  static tearDownClass?(context: TestContext): void | Promise<void>;

  // Set before the fields of subclasses, which may therefore use the browser.
  readonly #context = underConstruction;

  setUp(): void | Promise<void> {}

  /** Runs after every test, also after a failed setUp or a timeout. */
  tearDown(): void | Promise<void> {}

  get browser(): Browser {
    return this.#running.browser;
  }

  get config(): Config {
    return this.#running.config;
  }

  get log(): Log {
    return this.#running.log;
  }

  open<P extends Page>(type: PageClass<P>, values?: PathValues): Promise<P> {
    return this.#running.open(type, values);
  }

  step<T>(title: string, work: () => T | Promise<T>): Promise<T> {
    return this.#running.step(title, work);
  }

  verify(check: () => unknown): Promise<void> {
    return this.#running.verify(check);
  }

  attach(name: string, data: unknown): void {
    this.#running.attach(name, data);
  }

  defer(cleanUp: () => unknown): void {
    this.#running.defer(cleanUp);
  }

  newBrowser(alias?: string): Promise<Browser> {
    return this.#running.newBrowser(alias);
  }

  get #running(): TestContext {
    if (!this.#context) throw new Error(`${this.constructor.name} was not made by Selenaut, so it has no browser.`);
    return this.#context;
  }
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
