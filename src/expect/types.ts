/// <reference types="chai" preserve="true" />
import type { Browser } from '../browser/browser.js';
import type { Locator } from '../browser/locator.js';
import type { WaitOptions } from '../browser/waiting/wait.js';

type Text = string | RegExp;

type Words<Self> = Record<'to' | 'be' | 'have' | 'not' | 'contain' | 'include', Self>;

/** Assertions that retry until they hold. Each must be awaited. */
export interface ElementAssertion extends Words<ElementAssertion> {
  /** The whole text, or a part of it after `contain`. A list compares all matching elements, in order. */
  text(wanted: Text | number | Text[], options?: WaitOptions): Promise<void>;
  value(wanted: Text | number, options?: WaitOptions): Promise<void>;
  count(wanted: number, options?: WaitOptions): Promise<void>;
  /** Without a value, that the attribute is there. */
  attribute(name: string, wanted?: Text, options?: WaitOptions): Promise<void>;
  visible(options?: WaitOptions): Promise<void>;
  enabled(options?: WaitOptions): Promise<void>;
  checked(options?: WaitOptions): Promise<void>;
  focused(options?: WaitOptions): Promise<void>;
  instanceOf(type: unknown): void;
}

export interface WindowAssertion extends Words<WindowAssertion> {
  title(wanted: Text, options?: WaitOptions): Promise<void>;
  /** A string is relative to `baseUrl`. */
  url(wanted: Text, options?: WaitOptions): Promise<void>;
  /** The text of the whole page. */
  text(wanted: Text, options?: WaitOptions): Promise<void>;
  instanceOf(type: unknown): void;
  equal(other: unknown): void;
}

// The first test keeps a value of an unchecked type with Chai.
type AssertionFor<T> = 0 extends 1 & T
  ? Chai.Assertion
  : [T] extends [Locator | { root: Locator }]
    ? ElementAssertion
    : [T] extends [Browser | { browser: Browser; find: unknown }]
      ? WindowAssertion
      : Chai.Assertion;

export interface Expect {
  <T>(value: T, message?: string): AssertionFor<T>;
  fail(message?: string): never;
}
