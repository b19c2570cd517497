// What the recorder in a page tells Node. Everything here is plain JSON.

export interface Located {
  locator: string;
  /** The locator is unique only inside the one match of this that holds this text. */
  within?: { locator: string; text: string };
  /** In the words that Selenium IDE knows. */
  portable: string;
  /** What a person would call it, as in `Sign in button`. */
  name: string;
}

export type Deed =
  | { type: 'click' | 'doubleClick' | 'rightClick' | 'check' | 'uncheck' | 'fillSecret' | 'assertVisible' }
  | { type: 'fill' | 'press' | 'assertText' | 'assertValue'; value: string }
  | { type: 'select' | 'upload'; values: string[] };

export type Message = {
  /** The index of each frame on the way down from the top document. */
  frames: number[];
  url: string;
} & (
  | { type: 'deed'; deed: Deed; target: Located }
  /** `isCaused`: the page before it led here. */
  | { type: 'load'; how: string; isCaused: boolean }
  | { type: 'leaving' | 'moved' | 'stop' }
  /** This document's frame elements, by index. */
  | { type: 'frames'; children: (Located | null)[] }
);
