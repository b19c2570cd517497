// Sign-in state: cookies and local storage, saved in one test and loaded in another.
import path from 'node:path';
import type { Cookie, Tab } from '../../channel/channel.js';
import { messageOf } from '../../support/errors.js';
import { readTextFile } from '../../support/text-file.js';
import { saveFile } from '../context/files.js';
import type { Target } from '../context/target.js';
import { resolveUrl } from '../network/urls.js';
import { asUsers } from '../steps/command.js';
import type { Action } from '../waiting/after.js';
import { evaluate } from './evaluate.js';
import { load } from './navigation.js';

export interface BrowserState {
  version: 1;
  cookies: Cookie[];
  /** By origin, for the windows that were open. */
  localStorage: Record<string, Record<string, string>>;
}

/** States from `signInOnce`, for the life of this worker. */
const signIns = new Map<string, BrowserState>();

export async function signInOnce(target: Target, name: string, signIn: Action): Promise<void> {
  const { settings, browser } = target.user.options;
  const key = JSON.stringify([name, settings.baseUrl, browser.alias]);
  const saved = signIns.get(key);
  if (saved) return writeState(target, saved);
  await asUsers(signIn);
  signIns.set(key, await readState(target));
}

export async function saveState(target: Target, file?: string): Promise<BrowserState> {
  const state = await readState(target);
  if (file !== undefined) await saveFile(target.user.settings.root, file, JSON.stringify(state, null, 2), 0o600);
  return state;
}

export async function readState(target: Target): Promise<BrowserState> {
  const { context } = target.user;
  const state: BrowserState = { version: 1, cookies: await context.cookies(), localStorage: {} };
  const read = () => (location.origin.startsWith('http') ? [location.origin, { ...localStorage }] : []);
  for (const tab of await context.tabs()) {
    const [origin, items] = (await evaluate({ ...target, tab }, read, [])) as [string?, Record<string, string>?];
    if (origin && items && Object.keys(items).length > 0) state.localStorage[origin] = items;
  }
  return state;
}

export async function writeState(target: Target, state: BrowserState): Promise<void> {
  const { context, channel } = target.user;
  const visitBlank = (tab: Tab, origin: string) =>
    load({ ...target, tab }, undefined, (ms) => tab.visitBlank(origin, ms));
  const write = (items: Record<string, string>) => {
    for (const key in items) localStorage.setItem(key, items[key]!);
  };
  for (const [origin, items] of Object.entries(state.localStorage)) {
    await visitBlank(target.tab, origin);
    await evaluate(target, write, [items]);
  }
  if (!channel.lacks.has('allCookies')) return context.setCookies(state.cookies);
  for (const cookie of state.cookies) {
    await visitBlank(target.tab, originFor(cookie, [target.user.settings.baseUrl, ...Object.keys(state.localStorage)]));
    await context.setCookies([cookie]);
  }
}

export async function setCookie(
  target: Target,
  cookie: Pick<Cookie, 'name' | 'value'> & Partial<Cookie>,
): Promise<void> {
  const host = (await evaluate(target, 'location.hostname', [])) as string;
  const domain = cookie.domain ?? (host || resolveUrl('/', target.user.settings.baseUrl).hostname);
  await setCookies(target, [{ path: '/', httpOnly: false, secure: false, ...cookie, domain }]);
}

/** Where a channel reaches only the current site's cookies, a window that is still blank goes to that site first. */
export async function setCookies(target: Target, cookies: Cookie[]): Promise<void> {
  const { context, channel } = target.user;
  const isBlank = channel.lacks.has('allCookies') && !(await evaluate(target, 'location.hostname', []));
  await (isBlank ? writeState(target, { version: 1, cookies, localStorage: {} }) : context.setCookies(cookies));
}

/** A cookie does not say which port its site is on. */
function originFor({ domain, secure }: Cookie, known: (string | undefined)[]): string {
  const host = domain.replace(/^\./, '');
  const match = known.find((url) => url && `.${new URL(url).hostname}`.endsWith(`.${host}`));
  return match ? new URL(match).origin : `${secure ? 'https' : 'http'}://${host}`;
}

export function stateFrom(source: BrowserState | string, root: string): BrowserState {
  const name = typeof source === 'string' ? source : 'the state';
  const state = (
    typeof source === 'string' ? parse(readTextFile(path.resolve(root, source), source), name) : source
  ) as Partial<BrowserState> | null;
  if (typeof state?.version === 'number' && state.version > 1)
    throw new Error(`${name} has format version ${state.version}, and needs a newer Selenaut`);
  const isCookie = (cookie: Partial<Cookie> | null) =>
    [cookie?.name, cookie?.value, cookie?.domain].every((each) => typeof each === 'string');
  if (
    state?.version !== 1 ||
    !Array.isArray(state.cookies) ||
    !state.cookies.every(isCookie) ||
    typeof state.localStorage !== 'object' ||
    !state.localStorage
  ) {
    throw new Error(`${name} is not what saveState() writes`);
  }
  return state as BrowserState;
}

function parse(text: string, name: string): unknown {
  try {
    return JSON.parse(text);
  } catch (error) {
    // The parser's own message would quote the file, which holds credentials.
    throw new Error(`${name} is not valid JSON${/ at position \d+/.exec(messageOf(error))?.[0] ?? ''}`, {
      cause: error,
    });
  }
}
