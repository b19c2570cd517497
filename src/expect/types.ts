/// <reference types="chai" preserve="true" />
import type { Browser } from '../browser/browser.js';
import type { Locator } from '../browser/locator.js';
import type { WaitOptions } from '../browser/waiting/wait.js';

type Text = string | RegExp;

export interface AssertionOptions extends WaitOptions {
  /** Once it holds, it must go on holding for this many milliseconds. */
  stays?: number;
}

type Words<Self> = Record<'to' | 'be' | 'have' | 'not' | 'contain' | 'include', Self>;

/** Assertions that retry until they hold. Each must be awaited. */
export interface ElementAssertion extends Words<ElementAssertion> {
  /** The whole text, or a part of it after `contain`. A list compares all matching elements, or some of them, in order. */
  text(wanted: Text | number | Text[], options?: AssertionOptions): Promise<void>;
  /** The text as WebDriver gives it: with its line breaks, and in the case that CSS shows. */
  innerText(wanted: Text | number, options?: AssertionOptions): Promise<void>;
  /** A list is for the chosen options of a select. */
  value(wanted: Text | number | Text[], options?: AssertionOptions): Promise<void>;
  count(wanted: number, options?: AssertionOptions): Promise<void>;
  /** Without a value, that the attribute is there. */
  attribute(name: string, wanted?: Text, options?: AssertionOptions): Promise<void>;
  /** One of its classes, or each of several that spaces part. */
  class(wanted: Text, options?: AssertionOptions): Promise<void>;
  /** The computed value. */
  css(property: string, wanted: Text | number, options?: AssertionOptions): Promise<void>;
  /** Any part of what `outline()` gives. */
  outline(wanted: string, options?: AssertionOptions): Promise<void>;
  visible(options?: AssertionOptions): Promise<void>;
  /** That something matches, seen or not. */
  present(options?: AssertionOptions): Promise<void>;
  /** That a part of it can be seen without scrolling. */
  inViewport(options?: AssertionOptions): Promise<void>;
  disabled(options?: AssertionOptions): Promise<void>;
  editable(options?: AssertionOptions): Promise<void>;
  enabled(options?: AssertionOptions): Promise<void>;
  checked(options?: AssertionOptions): Promise<void>;
  focused(options?: AssertionOptions): Promise<void>;
  instanceOf(type: unknown): void;
}

export interface WindowAssertion extends Words<WindowAssertion> {
  title(wanted: Text, options?: AssertionOptions): Promise<void>;
  /** A string is relative to `baseUrl`. */
  url(wanted: Text, options?: AssertionOptions): Promise<void>;
  /** The text of the whole page. */
  text(wanted: Text, options?: AssertionOptions): Promise<void>;
  /** Any part of what `outline()` gives. */
  outline(wanted: string, options?: AssertionOptions): Promise<void>;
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
