import { expect as chaiExpect, use } from 'chai';
import { callSite } from '../browser/command.js';
import { currentPlace, type Promised } from '../browser/phase.js';
import { subjectOf } from '../browser/subject.js';
import { CHECKS } from './checks.js';
import { retry } from './retry.js';
import type { Expect } from './types.js';

// Chai would judge the locator object, which always exists and equals no text, and not the page.
const PLAIN_PROPERTIES = ['ok', 'exist', 'exists', 'empty', 'true', 'false', 'null', 'undefined'];
const PLAIN_METHODS = ['equal', 'equals', 'eq', 'eql', 'eqls', 'match', 'matches', 'string', 'oneOf'];
const PLAIN_CHAINABLES = ['include', 'includes', 'contain', 'contains', 'length', 'lengthOf'];

use(({ Assertion }, utils) => {
  type This = Chai.AssertionStatic;
  const subjectIn = (assertion: object) => subjectOf(utils.flag(assertion, 'object'));

  for (const [name, definition] of Object.entries(CHECKS)) {
    // A property that gives the method, so that leaving out the call is noticed.
    Assertion.addProperty(name, function (this: This) {
      const subject = subjectIn(this);
      if (!subject || !definition.on.includes(subject.kind)) {
        const takes = definition.on.includes('elements') ? 'a locator or component' : 'a browser or page';
        throw new TypeError(
          `${name}() is an assertion on ${takes}, not on ${subject?.describe() ?? utils.inspect(utils.flag(this, 'object'))}.`,
        );
      }
      const unfinished = currentPlace()?.phase.unfinished;
      const problem = `The assertion "${name}" was never called, so it checked nothing. Write await expect(…)….${name}(…).`;
      const uncalled: Promised = { title: name, site: callSite(), wasAwaited: false, problem };
      unfinished?.add(uncalled);
      return (...args: never[]) => {
        unfinished?.delete(uncalled);
        const check = definition.make({ subject, contains: utils.flag(this, 'contains') === true }, ...args);
        return retry(
          subject,
          check,
          utils.flag(this, 'negate') === true,
          utils.flag(this, 'message') as string | undefined,
        );
      };
    });
  }

  const refusing = (name: string) => (original: (...args: unknown[]) => unknown) =>
    function (this: This, ...args: unknown[]) {
      if (subjectIn(this)?.kind === 'elements' && !subjectOf(args[0])) {
        throw new TypeError(
          `"${name}" would look at the locator itself, not at the page. Use await expect(…).to.be.visible(), .to.have.text(…) or .to.have.count(…).`,
        );
      }
      return original.apply(this, args);
    };
  for (const name of PLAIN_PROPERTIES) Assertion.overwriteProperty(name, refusing(name) as never);
  for (const name of PLAIN_METHODS) Assertion.overwriteMethod(name, refusing(name) as never);
  for (const name of PLAIN_CHAINABLES)
    Assertion.overwriteChainableMethod(name, refusing(name) as never, ((original: unknown) => original) as never);
});

/** Chai's `expect`. On a locator, component, page or browser it retries, and must be awaited. */
export const expect = chaiExpect as unknown as Expect;
