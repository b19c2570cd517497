// Sign-in state: cookies and storage, saved in one test and loaded in another.
import type { Cookie } from '../../channel/channel.js';
import type { SavedDatabase } from '../../injected/storage/format.js';
import { saveFile } from '../context/files.js';
import type { Target } from '../context/target.js';
import { resolveUrl } from '../network/urls.js';
import { asUsers } from '../steps/command.js';
import { incidentally } from '../steps/phase.js';
import type { Action } from '../waiting/after.js';
import { evaluate } from './evaluate.js';
import type { BrowserState } from './state-format.js';
import { readStorage, visitBlank, writeStorage } from './storage.js';

/** States from `signInOnce`, for the life of this worker. */
const signIns = new Map<string, BrowserState>();

export async function signInOnce(target: Target, name: string, signIn: Action): Promise<void> {
  const { settings, browser } = target.userContext.options;
  const key = JSON.stringify([name, settings.baseUrl, browser.alias]);
  const saved = signIns.get(key);
  if (saved) return writeState(target, saved);
  await incidentally(() => asUsers(signIn));
  const { state, refusals } = await readState(target);
  if (refusals.length === 0) signIns.set(key, state);
  else target.userContext.report('warn', 'state', `Every test signs in as ${name} anew, since ${refusals.join('; ')}.`);
}

export async function saveState(target: Target, file?: string): Promise<BrowserState> {
  const { state, refusals } = await readState(target);
  if (refusals.length > 0)
    throw new Error(
      `${refusals.join('; ')}. Use signInOnce, which then signs in each time, or delete the database first.`,
    );
  if (file !== undefined) await saveFile(target.userContext.settings.root, file, JSON.stringify(state, null, 2), 0o600);
  return state;
}

async function readState(target: Target): Promise<{ state: BrowserState; refusals: string[] }> {
  // First, since a visit to read an origin's storage may set more.
  const cookies = await target.userContext.context.cookies();
  const found = await readStorage(target);
  const byOrigin = <Kind extends 'localStorage' | 'sessionStorage' | 'indexedDB'>(kind: Kind) =>
    Object.fromEntries(
      found.filter((each) => Object.keys(each[kind]).length > 0).map((each) => [each.origin, each[kind]]),
    );
  const state: BrowserState = {
    version: 2,
    cookies,
    localStorage: byOrigin('localStorage'),
    sessionStorage: byOrigin('sessionStorage'),
    indexedDB: byOrigin('indexedDB'),
  };
  return { state, refusals: found.flatMap(({ refusals }) => refusals) };
}

export async function writeState(target: Target, state: BrowserState): Promise<void> {
  const { context, channel } = target.userContext;
  const origins = Object.keys({ ...state.localStorage, ...state.sessionStorage, ...state.indexedDB });
  for (const origin of origins) {
    await writeStorage(target, origin, {
      localStorage: state.localStorage[origin] ?? {},
      sessionStorage: state.sessionStorage?.[origin] ?? {},
      indexedDB: (state.indexedDB?.[origin] ?? []) as SavedDatabase[],
    });
  }
  if (!channel.lacks.has('allCookies')) return context.setCookies(state.cookies);
  for (const cookie of state.cookies) {
    await visitBlank(target, originFor(cookie, [target.userContext.settings.baseUrl, ...origins]));
    await context.setCookies([cookie]);
  }
}

export async function setCookie(
  target: Target,
  cookie: Pick<Cookie, 'name' | 'value'> & Partial<Cookie>,
): Promise<void> {
  const host = (await evaluate(target, 'location.hostname', [])) as string;
  const domain = cookie.domain ?? (host || resolveUrl('/', target.userContext.settings.baseUrl).hostname);
  await setCookies(target, [{ path: '/', httpOnly: false, secure: false, ...cookie, domain }]);
}

/** Where a channel reaches only the current site's cookies, a window that is still blank goes to that site first. */
export async function setCookies(target: Target, cookies: Cookie[]): Promise<void> {
  const { context, channel } = target.userContext;
  const isBlank = channel.lacks.has('allCookies') && !(await evaluate(target, 'location.hostname', []));
  await (isBlank ? writeState(target, { version: 1, cookies, localStorage: {} }) : context.setCookies(cookies));
}

/** A cookie does not say which port its site is on. */
function originFor({ domain, secure }: Cookie, known: (string | undefined)[]): string {
  const host = domain.replace(/^\./, '');
  const match = known.find((url) => url && `.${new URL(url).hostname}`.endsWith(`.${host}`));
  return match ? new URL(match).origin : `${secure ? 'https' : 'http'}://${host}`;
}
