// Saved state as users keep it, and the checks on what they hand back.
import path from 'node:path';
import type { Cookie } from '../../channel/channel.js';
import { messageOf } from '../../support/errors.js';
import { readTextFile } from '../../support/text-file.js';

/** Each kind of storage is by origin. Format 1 has only the cookies and `localStorage`. */
export interface BrowserState {
  version: 1 | 2;
  cookies: Cookie[];
  localStorage: Record<string, Record<string, string>>;
  sessionStorage?: Record<string, Record<string, string>>;
  /** The databases, in a form that only `loadState` is meant to read. */
  indexedDB?: Record<string, unknown[]>;
}

/** @internal */
export function stateFrom(source: BrowserState | string, root: string): BrowserState {
  const name = typeof source === 'string' ? source : 'the state';
  const state = typeof source === 'string' ? parse(readTextFile(path.resolve(root, source), source), name) : source;
  if (isObject(state) && typeof state.version === 'number' && state.version > 2)
    throw new Error(`${name} has format version ${state.version}, and needs a newer Selenaut`);
  if (!isState(state)) throw new Error(`${name} is not what saveState() writes`);
  return state;
}

function isState(state: unknown): state is BrowserState {
  if (!isObject(state)) return false;
  const { version, cookies, localStorage, sessionStorage = {}, indexedDB = {} } = state;
  return (
    (version === 1 || version === 2) &&
    isListOf(cookies, (cookie) =>
      [cookie.name, cookie.value, cookie.domain].every((each) => typeof each === 'string'),
    ) &&
    isByOrigin(localStorage, isObject) &&
    isByOrigin(sessionStorage, isObject) &&
    isByOrigin(indexedDB, (databases) => isListOf(databases, isDatabase))
  );
}

function isDatabase({ name, version, stores }: Record<string, unknown>): boolean {
  const isStore = ({ indexes, records }: Record<string, unknown>) =>
    Array.isArray(indexes) && isListOf(records, ({ key, value }) => Array.isArray(key) && Array.isArray(value));
  return typeof name === 'string' && typeof version === 'number' && isListOf(stores, isStore);
}

function isByOrigin(value: unknown, isItem: (item: unknown) => boolean): boolean {
  return isObject(value) && Object.entries(value).every(([origin, item]) => URL.canParse(origin) && isItem(item));
}

function isListOf(value: unknown, isItem: (item: Record<string, unknown>) => boolean): boolean {
  return Array.isArray(value) && value.every((item) => isObject(item) && isItem(item));
}

function isObject(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null;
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
