// Local storage, session storage and IndexedDB, origin by origin.
import { DocumentGoneError, UnsupportedError } from '../../channel/channel.js';
import type { FoundStorage, OriginStorage } from '../../injected/storage/format.js';
import { InfrastructureError, messageOf } from '../../support/errors.js';
import { bundle } from '../../support/package.js';
import type { Target } from '../context/target.js';
import { causeOf } from '../steps/errors.js';
import { throwIfPhaseOver } from '../steps/phase.js';
import { evaluate } from './evaluate.js';
import { load } from './navigation.js';
import { literal } from './values-to-page.js';

/** That of the open windows, the target's own first, and then that of the origins which they have left. */
export async function readStorage(target: Target): Promise<FoundStorage[]> {
  const { context } = target.userContext;
  const tabs = await context.tabs();
  const found = new Map<string, FoundStorage>();
  for (const tab of [...tabs.filter((each) => each === target.tab), ...tabs.filter((each) => each !== target.tab)]) {
    const storage = await readIn({ ...target, tab });
    if (!storage) continue;
    // Each window has session storage of its own, and they are all loaded into one.
    const sessionStorage = { ...storage.sessionStorage, ...found.get(storage.origin)?.sessionStorage };
    found.set(storage.origin, { ...storage, sessionStorage });
  }
  const left = (await context.origins()).filter((origin) => /^https?:/.test(origin) && !found.has(origin));
  return [...found.values(), ...(await readByVisiting(target, left))];
}

export async function writeStorage(
  target: Target,
  origin: string,
  stored: Omit<OriginStorage, 'origin'>,
): Promise<void> {
  const storage: OriginStorage = { ...stored, origin: new URL(origin).origin };
  await visitBlank(target, storage.origin);
  const problem = await evaluate(target, `(${bundle('storage')})().write(${literal(storage)})`, []);
  if (problem) throw new Error(problem as string);
}

export function visitBlank(target: Target, origin: string): Promise<void> {
  return load(target, undefined, (ms) => target.tab.visitBlank(origin, ms));
}

/** A sign-in may still be on its way from page to page. Reading changes nothing, so it can begin again. */
async function readIn(target: Target, tries = 5): Promise<FoundStorage | undefined> {
  try {
    return (await evaluate(target, `(${bundle('storage')})().read()`, [])) as FoundStorage | undefined;
  } catch (error) {
    if (tries === 1 || !causeOf(error, DocumentGoneError)) throw error;
    return readIn(target, tries - 1);
  }
}

/** In a window of its own, so that the test's stay where they are. These are often others' sites, so a loss only warns. */
async function readByVisiting(target: Target, origins: string[]): Promise<FoundStorage[]> {
  if (origins.length === 0) return [];
  const { userContext } = target;
  const tab = await userContext.context.newTab().catch((error: Error) => {
    if (!(error instanceof UnsupportedError)) throw error;
    userContext.report('warn', 'state', `the storage of ${origins.join(', ')} cannot be saved: ${error.message}`);
  });
  if (!tab) return [];
  const found: FoundStorage[] = [];
  try {
    for (const origin of origins) {
      try {
        await visitBlank({ ...target, tab }, origin);
        const storage = await readIn({ ...target, tab });
        if (storage?.origin !== origin) throw new Error('it has no page that stays on it');
        for (const refusal of storage.refusals) userContext.report('warn', 'state', refusal);
        found.push({ ...storage, refusals: [] });
      } catch (error) {
        if (error instanceof InfrastructureError) throw error;
        throwIfPhaseOver();
        userContext.report('warn', 'state', `the storage of ${origin} cannot be saved: ${messageOf(error)}`);
      }
    }
  } finally {
    await tab.close();
  }
  return found;
}
