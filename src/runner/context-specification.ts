import { TestCase } from './test-case.js';

/**
 * One situation, and what can be observed in it. `context` and `because` run once, on one instance and in one browser.
 * Then each `should*` method is a test.
 */
export abstract class ContextSpecification extends TestCase {
  /** Arranges. */
  context(): void | Promise<void> {}

  /** Acts. */
  because(): void | Promise<void> {}

  /** Runs after the last observation, also if `context` or `because` has failed. */
  cleanUp(): void | Promise<void> {}
}
