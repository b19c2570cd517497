import { assert, Assertion, expect as chaiExpect, util } from 'chai';
import { beforeNextSubject, onEachWindow } from '../browser/context/subject.js';
import { addAssertion } from './add-assertion.js';
import { CHECKS } from './checks.js';
import { addExtensionAssertions } from './from-extensions.js';
import { refuseLocators, refuseLocatorsInProjectChai } from './refusals.js';
import { beInViewport, retry } from './retry.js';
import type { Expect } from './types.js';

for (const [name, { on, make }] of Object.entries(CHECKS))
  addAssertion(name, on, (chain, ...args) => retry(chain, make(chain, ...args)));
addAssertion('inViewport', ['elements'], beInViewport);
onEachWindow(addExtensionAssertions);

refuseLocators({ Assertion, assert, util });
// Not now: the project's Chai may be half loaded, and its plugins are still to come.
beforeNextSubject(refuseLocatorsInProjectChai);

/** Chai's `expect`. On a locator, component, page or browser it retries, and must be awaited. */
export const expect = chaiExpect as unknown as Expect;
