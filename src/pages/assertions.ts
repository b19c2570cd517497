// The assertions on forms and tables.
import type { Locator } from '../browser/locator.js';
import { asUsers } from '../browser/steps/command.js';
import { CommandError } from '../browser/steps/errors.js';
import { notYet } from '../browser/waiting/after.js';
import type { WaitOptions } from '../browser/waiting/wait.js';
import { addAssertion } from '../expect/add-assertion.js';
import { type Chain, chosenValues } from '../expect/checks.js';
import { asAssertion, retry } from '../expect/retry.js';
import { reachAndStay } from '../expect/stays.js';
import type { AssertionOptions } from '../expect/types.js';
import { errorsOf, modelOf } from './form/form.js';
import { keyOf } from './form/keys.js';
import type { Entry } from './form/model.js';
import { checkKind, checkOptions, holds, isLike, listsItsOptions, show, valueOf } from './form/values.js';
import { haveRows, type WantedRow } from './have-rows.js';

function retrying(
  chain: Chain,
  phrase: string,
  options: AssertionOptions | undefined,
  reach: (options: WaitOptions) => Promise<void>,
): Promise<void> {
  return asAssertion(chain, phrase, () => reachAndStay(options, reach));
}

addAssertion('values', ['elements'], (chain, wanted: object, given?: AssertionOptions) => {
  if (Array.isArray(wanted)) return retry(chain, chosenValues(chain, wanted as string[], given));
  const model = modelOf(chain.value as Locator);
  return retrying(chain, 'have values', given, (options) =>
    model.look(async (state) => {
      const entries = await model.entries(state, wanted);
      if (entries.length === 0) throw new CommandError(['no value is given, so this could never fail']);
      const differences: string[] = [];
      for (const entry of entries) differences.push(...(await differencesOf(entry)));
      if (differences.length > 0 !== chain.negated) notYet(...(chain.negated ? ['it has them all'] : differences));
    }, options),
  );
});

async function differencesOf(entry: Entry): Promise<string[]> {
  const { path, value } = entry;
  if (value === undefined) throw new CommandError([`the value wanted for "${keyOf(path)}" is undefined`]);
  const line = (found: unknown) => [`${keyOf(path)}: wanted ${show(value)}, found ${show(found)}`];
  if ('widget' in entry) {
    const found = await asUsers(() => entry.widget.read());
    return isLike(found, value) ? [] : line(found);
  }
  checkKind(entry, true);
  // A misspelt option would satisfy .not.
  if (listsItsOptions(entry.field)) checkOptions(entry.field, value);
  if (!entry.field.isShown) notYet(`"${keyOf(path)}" is hidden`);
  return holds(entry.field, value) ? [] : line(valueOf(entry.field));
}

addAssertion('valid', ['elements'], (chain, given?: AssertionOptions) => {
  const model = modelOf(chain.value as Locator);
  return retrying(chain, 'be valid', given, (options) =>
    model.look((state) => {
      if (!state.fields.some(({ isShown }) => isShown)) notYet('it shows no field');
      const errors = Object.entries(errorsOf(model, state)).map(([key, message]) => `${key}: ${message}`);
      if (errors.length > 0 !== chain.negated) notYet(...(chain.negated ? ['no field has an error'] : errors));
      if (state.isBusy && !chain.negated) notYet('it is still busy');
    }, options),
  );
});

addAssertion('rows', ['elements'], (chain, wanted: WantedRow[], given?: AssertionOptions) =>
  retrying(chain, 'have rows', given, (options) => haveRows(chain, wanted, options)),
);
