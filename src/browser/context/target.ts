import { types } from 'node:util';
import type { Tab } from '../../channel/channel.js';
import type { Query, QueryStep, TextMatch } from '../../injected/protocol.js';
import { splitLocator } from '../../support/locator-text.js';
import { unknownName } from '../../support/nearest.js';
import type { UserContext } from './user-context.js';

/** `strategy=value`, CSS, XPath, or a selenium-webdriver `By`. */
export type LocatorInput = string | { using: string; value: string };

/** Where to look: a window, the frames to pass through, and the query to run in the last of them. */
export interface Target {
  userContext: UserContext;
  tab: Tab;
  frames: Query[];
  query: Query;
  /** The page object that the locator came from. */
  page?: object;
}

export const BUILT_IN_STRATEGIES = [
  'css',
  'xpath',
  'id',
  'name',
  'identifier',
  'link',
  'text',
  'label',
  'role',
  'placeholder',
  'testid',
  'alt',
  'title',
];

export function parseLocator(input: LocatorInput, userContext: UserContext): QueryStep {
  if (typeof input !== 'string') return fromBy(input);
  const text = input.trim();
  if (text === '') throw new Error('A locator cannot be empty.');
  const { strategy, value } = splitLocator(text);
  const known = [...BUILT_IN_STRATEGIES, ...Object.keys(userContext.options.extensions.locators)];
  if (!known.includes(strategy)) throw new Error(`In the locator ${text}: ${unknownName('strategy', strategy, known)}`);
  if (value === '') throw new Error(`The locator ${text} has no value.`);
  return { strategy, value };
}

/** @internal */
export function fromBy(by: Exclude<LocatorInput, string>): QueryStep {
  switch (by?.using) {
    case 'css selector':
    case 'tag name':
      return { strategy: 'css', value: by.value };
    case 'xpath':
      return { strategy: 'xpath', value: by.value };
    case 'link text':
      return { strategy: 'link', value: JSON.stringify(by.value) };
    case 'partial link text':
      return { strategy: 'link', value: `/${by.value.replace(/[\\^$.*+?()[\]{}|/]/g, '\\$&')}/` };
    default:
      throw new Error('A locator is a string, or a By other than By.js. A relative one goes to find().');
  }
}

export function locatorText(input: LocatorInput): string {
  return typeof input === 'string' ? input.trim() : `By(${input.using}, ${input.value})`;
}

export function toTextMatch(wanted: string | RegExp): TextMatch {
  if (types.isRegExp(wanted)) return { source: wanted.source, flags: wanted.flags };
  if (typeof wanted !== 'string')
    throw new TypeError(`Text to match is a string or a regular expression, not ${typeof wanted} (${String(wanted)}).`);
  return wanted;
}

export function showMatch(wanted: string | RegExp): string {
  return typeof wanted === 'string' ? JSON.stringify(wanted) : String(wanted);
}
