import { type Isolation, ISOLATIONS } from '../config/settings.js';
import { isWebAddress } from '../report/links.js';
import type { Link } from '../report/model.js';
import { SetupError } from '../support/errors.js';
import { unknownName } from '../support/nearest.js';

/** For a class, as `static options`, or for one test, as `@test(options)`. */
export interface TestOptions {
  title?: string;
  tags?: readonly string[];
  /** An alias. With several, the test runs on each. */
  browser?: string | readonly string[];
  /** In place of the setting, for a project with several applications. It may hold macros, as `${ADMIN_URL}`. */
  baseUrl?: string;
  /** Runs the test once for each row. A row that is a list gives several arguments. */
  each?: readonly unknown[];
  /** A string gives the reason. */
  skip?: boolean | string;
  only?: boolean;
  retries?: number;
  testTimeout?: number;
  // TypeScript widens the strings of `static options = { … }`, so any string must fit.
  isolation?: Isolation | (string & {});
  /** Tests that share one of these names never run at once. */
  locks?: readonly string[];
  /** Why the test is known to fail. Its failure then does not fail the run, and a pass does. */
  expectedFailure?: string;
  /** For the reports: addresses, or addresses by their titles. */
  links?: readonly string[] | Readonly<Record<string, string>>;
}

const isString = (value: unknown) => typeof value === 'string';
const isStrings = (value: unknown) => Array.isArray(value) && value.every(isString);
const isText = (value: unknown) => isString(value) && value.trim() !== '';
const isCount = (value: unknown) => Number.isInteger(value) && (value as number) >= 0;

const RULES: Record<keyof TestOptions, [(value: unknown) => boolean, string]> = {
  title: [isString, 'a string'],
  tags: [isStrings, 'a list of strings'],
  browser: [(value) => isString(value) || (isStrings(value) && value.length > 0), 'an alias or a list of aliases'],
  baseUrl: [isText, 'an address'],
  each: [(value) => Array.isArray(value) && value.length > 0, 'a list with at least one row'],
  skip: [(value) => typeof value === 'boolean' || isString(value), 'true, false or a reason'],
  only: [(value) => typeof value === 'boolean', 'true or false'],
  retries: [isCount, 'a whole number'],
  testTimeout: [(value) => isCount(value) && value !== 0, 'a number of milliseconds above 0'],
  isolation: [(value) => ISOLATIONS.includes(value as Isolation), '"test", "warm", "class" or "none"'],
  locks: [(value) => Array.isArray(value) && value.every(isText), 'a list of names'],
  expectedFailure: [isText, 'the reason, as a string'],
  links: [
    (value) => typeof value === 'object' && value !== null && Object.values(value).every(isWebAddress),
    'a list of http or https addresses, or an object that has them by title',
  ],
};

export function checkOptions(options: unknown, where: string): TestOptions {
  if (typeof options !== 'object' || options === null) throw new SetupError(`${where}: options must be an object.`);
  for (const [key, value] of Object.entries(options)) {
    if (!Object.hasOwn(RULES, key)) throw new SetupError(`${where}: ${unknownName('option', key, Object.keys(RULES))}`);
    const [holds, wanted] = RULES[key as keyof TestOptions];
    // Rows that are undefined by mistake would run the test once, with no data.
    if ((value !== undefined || key === 'each') && !holds(value))
      throw new SetupError(`${where}: the option "${key}" must be ${wanted}.`);
  }
  return Object.fromEntries(Object.entries(options).filter(([, value]) => value !== undefined));
}

/** Tags, locks and links add up, a title is not handed down, and the rest is replaced. */
export function mergeOptions(outer: TestOptions, inner: TestOptions): TestOptions {
  const both = (key: 'tags' | 'locks') => [...new Set([...(outer[key] ?? []), ...(inner[key] ?? [])])];
  const links = [outer, inner].flatMap(linksIn).map(({ title, url }) => [title, url] as const);
  return {
    ...outer,
    title: undefined,
    ...inner,
    tags: both('tags'),
    locks: both('locks'),
    links: Object.fromEntries(links),
  };
}

export function linksIn({ links = [] }: TestOptions): Link[] {
  return Object.entries(links).map(([key, url]) => ({ title: Array.isArray(links) ? url : key, url }));
}
