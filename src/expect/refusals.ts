// Chai would judge the locator object, which always exists and equals no text, and not the page.
import type * as ChaiModule from 'chai';
import { subjectOf } from '../browser/context/subject.js';
import { noteAssertion } from '../browser/steps/phase.js';
import { nodeRequire } from '../support/node-require.js';
import { resolveInProject } from '../support/project-package.js';

type ChaiCopy = Pick<typeof ChaiModule, 'Assertion' | 'assert' | 'util'>;
type Method = (this: object, ...args: unknown[]) => unknown;

const PROPERTIES = ['ok', 'exist', 'exists', 'empty', 'true', 'false', 'null', 'undefined'];
const METHODS = ['equal', 'equals', 'eq', 'eql', 'eqls', 'match', 'matches', 'string', 'oneOf'];
const CHAINABLES = ['include', 'includes', 'contain', 'contains', 'length', 'lengthOf'];
const MEND = 'await expect(…).to.be.visible(), .to.have.text(…) or .to.have.count(…)';

const guarded = new WeakSet<object>();

const isLocator = (value: unknown) => subjectOf(value)?.kind === 'elements';

/** Makes a copy of Chai throw where it would judge a locator. It notes the other assertions, and adds no word, so it clashes with no plugin. */
export function refuseLocators({ Assertion, assert, util }: ChaiCopy, mend = MEND): void {
  if (guarded.has(Assertion)) return;
  guarded.add(Assertion);
  const refusal = (name: string) =>
    new TypeError(`"${name}" would look at the locator itself, not at the page. Use ${mend}.`);
  const judgesLocator = (assertion: object, other: unknown) =>
    isLocator(util.flag(assertion, 'object')) && !subjectOf(other);
  const refusing = (name: string) => (original: Method) =>
    function (this: object, ...args: unknown[]) {
      if (judgesLocator(this, args[0])) throw refusal(name);
      return original.apply(this, args);
    };

  const prototype = Assertion.prototype as { assert: Method };
  const isKnown = (name: string) => name in prototype;
  for (const name of PROPERTIES.filter(isKnown)) Assertion.overwriteProperty(name, refusing(name) as never);
  for (const name of METHODS.filter(isKnown)) Assertion.overwriteMethod(name, refusing(name) as never);
  for (const name of CHAINABLES.filter(isKnown))
    Assertion.overwriteChainableMethod(name, refusing(name) as never, ((original: unknown) => original) as never);

  // assert(…), assert.equal and assert.notEqual use none of those words.
  const judge = prototype.assert;
  prototype.assert = function (...args) {
    const [verdict, message, , expected] = args;
    if (isLocator(verdict)) throw refusal('assert');
    for (const name of ['equal', 'notEqual'] as const)
      if (util.flag(this, 'ssfi') === assert[name] && judgesLocator(this, expected)) throw refusal(name);
    noteAssertion({ check: checkOf(message, util.flag(this, 'negate') === true), wanted: expected });
    return judge.apply(this, args);
  };
}

/** From Chai's message, as in `expected #{this} to have a length of #{exp}`. It goes on with values, which are left out. */
function checkOf(message: unknown, isNegated: boolean): string {
  const words = /^expected #\{this\} to ((?:[a-z]+ ?){1,4})/.exec(typeof message === 'string' ? message : '')?.[1];
  return `${isNegated ? 'not ' : ''}${words?.trim() ?? 'hold'}`;
}

/** `require` gives the instance that `import` does, in Chai 4 and in the later ones, which are ES modules. */
export function refuseLocatorsInProjectChai(): void {
  const file = resolveInProject('chai');
  if (!file) return;
  refuseLocators(nodeRequire(import.meta.url)(file) as ChaiCopy, `the expect of 'selenaut': ${MEND}`);
}
