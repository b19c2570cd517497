// What Node and the recorder in a page tell each other. Everything here is plain JSON.
import type { LocatorPart, Suggestion } from '../../support/suggestion.js';
import type { Point, Query } from '../protocol.js';

/** A field of one of the project's page objects, a frame on the way to one, or a `ready`. It is known by its index. */
export interface KnownQuery {
  query: Query;
  /** How many frames lie above its document. */
  depth: number;
  /** A regular expression for the paths at which its class can be shown. */
  path?: string;
  role: 'field' | 'component' | 'ready';
}

/** Which of several matches is meant. */
export type Narrowing = Omit<LocatorPart, 'locator'>;

export interface FieldMatch {
  index: number;
  /** One for each list of components on the way. */
  items: Narrowing[];
  /** If the field matches further elements. */
  narrowing?: Narrowing;
  /** If the field is a component around the element: the way from its root. */
  inside?: Suggestion;
}

export interface Located {
  suggestion: Suggestion;
  /** In the words that Selenium IDE knows. */
  portable: string;
  /** What a person would call it, as in `Sign in button`. */
  name: string;
  /** What it is in, for a name that is taken. */
  context?: string;
  fields: FieldMatch[];
}

export type Modifier = 'Alt' | 'ControlOrMeta' | 'Shift';

export type Deed =
  | { type: 'hover' | 'check' | 'uncheck' | 'assertVisible' }
  | { type: 'click' | 'doubleClick' | 'rightClick'; position?: Point; modifiers?: Modifier[] }
  /** Without a `value` it is a password. `byKeys`: the field listens for keys. `hadText`: it was not empty before. */
  | { type: 'fill'; value?: string; byKeys?: boolean; hadText?: boolean }
  | { type: 'press' | 'assertText' | 'assertValue'; value: string }
  | { type: 'select' | 'upload'; values: string[] }
  | { type: 'drag'; destination: Located; from?: Point; to?: Point }
  /** `what` completes "Not recorded: ". A `fill` of the same element takes its place. */
  | { type: 'unrecorded'; what: string };

/** What tells which page class the top document shows. */
export interface Screen {
  /** The indexes of the `ready` queries that are visible. */
  ready: number[];
  pathData: [value: string, name?: string][];
}

export type Message = {
  /** The index of each frame on the way down from the top document. */
  frames: number[];
  url: string;
} & (
  | { type: 'deed'; deed: Deed; target: Located }
  /** `isCaused`: the page before it led here. */
  | { type: 'load'; how: string; isCaused: boolean }
  | { type: 'leaving' | 'moved' | 'stop' }
  | { type: 'screen'; screen: Screen }
  | { type: 'bar'; isAtBottom: boolean }
  /** This document's frame elements, by index. */
  | { type: 'frames'; children: (Located | null)[] }
);
