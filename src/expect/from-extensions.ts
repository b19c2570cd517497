// The extensions' assertions.
import { inspect } from 'node:util';
import { Assertion } from 'chai';
import type { Target } from '../browser/context/target.js';
import type { AssertionVerdict } from '../extensions/types.js';
import { SetupError } from '../support/errors.js';
import { addAssertion } from './add-assertion.js';
import type { Chain } from './checks.js';
import { repeat } from './eventually.js';
import { asAssertion } from './retry.js';
import { reachAndStay } from './stays.js';
import type { AssertionOptions } from './types.js';

const added = new Set<string>();

export function addExtensionAssertions({ userContext }: Target): void {
  for (const name of Object.keys(userContext.options.extensions.assertions)) {
    if (added.has(name)) continue;
    if (name in Assertion.prototype)
      throw new SetupError(
        `An extension's assertion is named "${name}", which expect() has already. Give it another name.`,
      );
    added.add(name);
    addAssertion(name, ['elements', 'window'], (chain, ...args: unknown[]) => run(name, chain, args));
  }
}

function run(name: string, chain: Chain, given: unknown[]): Promise<void> {
  const assertion = chain.subject.target.userContext.options.extensions.assertions[name];
  if (!assertion) throw new TypeError(`No extension of this job has the assertion "${name}".`);
  const options = isOptions(given.at(-1)) ? (given.at(-1) as AssertionOptions) : undefined;
  const args = options ? given.slice(0, -1) : given;
  // What throws has given no verdict, so a mistyped locator does not satisfy .not.
  const once = async () => {
    const verdict = (await assertion(chain.value, ...args)) as AssertionVerdict | undefined;
    const { holds, found } = typeof verdict === 'object' && verdict ? verdict : { holds: verdict, found: undefined };
    if (typeof holds !== 'boolean') throw new Error('the assertion must give true, false or { holds, found }');
    if (holds === chain.negated) throw new Error(found === undefined ? `it gave ${holds}` : `found  ${found}`);
  };
  const phrase = `satisfy ${name}(${args.map((arg) => inspect(arg, { breakLength: Infinity })).join(', ')})`;
  return asAssertion(chain, phrase, () => reachAndStay(options, ({ timeout }) => repeat(once, timeout)));
}

function isOptions(value: unknown): boolean {
  const keys = typeof value === 'object' && value !== null ? Object.keys(value) : [];
  return keys.length > 0 && keys.every((key) => key === 'timeout' || key === 'stays');
}
