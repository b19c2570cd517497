// Joins the visual assertions to `expect`. sharp and axe-core are loaded at their first use.
import { addAssertion } from '../expect/add-assertion.js';
import { asAssertion } from '../expect/retry.js';
import type { AccessibleOptions, MatchScreenshotOptions } from './api.js';

interface VisualAssertions {
  /** Compares with the baseline of this name, until the picture is stable and matches. */
  matchScreenshot(name: string, options?: MatchScreenshotOptions): Promise<void>;
  /** That axe-core, which must be installed, finds no violation. */
  accessible(options?: AccessibleOptions): Promise<void>;
}

declare module '../expect/types.js' {
  /* eslint-disable @typescript-eslint/no-empty-object-type */
  interface ElementAssertion extends VisualAssertions {}
  interface WindowAssertion extends VisualAssertions {}
}

addAssertion('matchScreenshot', ['elements', 'window'], (chain, name: string, options?: MatchScreenshotOptions) => {
  if (chain.negated) throw new TypeError('matchScreenshot() cannot follow .not: any broken page would pass.');
  return asAssertion(chain, `match the screenshot ${JSON.stringify(name)}`, async () =>
    (await import('./match-screenshot.js')).matchScreenshot(chain.subject.target, name, options),
  );
});

addAssertion('accessible', ['elements', 'window'], (chain, options?: AccessibleOptions) => {
  if (chain.negated) throw new TypeError('accessible() cannot follow .not.');
  return asAssertion(chain, 'be accessible', async () =>
    (await import('./accessible.js')).checkAccessible(chain.subject.target, options),
  );
});
