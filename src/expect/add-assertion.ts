import { Assertion, util } from 'chai';
import { type Subject, subjectOf } from '../browser/context/subject.js';
import { callSite } from '../browser/steps/command.js';
import { callerAt } from '../browser/steps/phase.js';
import type { PendingCommand } from '../browser/steps/step.js';
import type { Chain } from './checks.js';

const subjectIn = (assertion: object) => subjectOf(util.flag(assertion, 'object'));

/** Adds an assertion that looks at the page. */
export function addAssertion(
  name: string,
  on: Subject['kind'][],
  run: (chain: Chain, ...args: never[]) => Promise<void>,
): void {
  // A property that gives the method, so that leaving out the call is noticed.
  Assertion.addProperty(name, function (this: Chai.AssertionStatic) {
    const subject = subjectIn(this);
    const flag = (key: string): unknown => util.flag(this, key);
    if (!subject || !on.includes(subject.kind)) {
      const takes = on.includes('elements') ? 'a locator or component' : 'a browser or page';
      throw new TypeError(
        `${name}() is an assertion on ${takes}, not on ${subject?.describe() ?? util.inspect(flag('object'))}.`,
      );
    }
    const unfinished = callerAt(subject.target)?.phase.unfinished;
    const problem = `The assertion "${name}" was never called, so it checked nothing. Write await expect(…)….${name}(…).`;
    const uncalled: PendingCommand = { title: name, site: callSite(), wasAwaited: false, problem };
    unfinished?.add(uncalled);
    return (...args: never[]) => {
      unfinished?.delete(uncalled);
      const words = { contains: flag('contains') === true, negated: flag('negate') === true };
      const message = flag('message') as string | undefined;
      return run({ subject, value: flag('object'), ...words, message, call: [name, ...args] }, ...args);
    };
  });
}
