// What the client, the host and its session say to each other.
import type { Flags } from '../config/flags.js';
import type { Settings } from '../config/settings.js';
import type { Housekeeping } from '../runner/schedule/watched-process.js';

export interface Answer {
  /** As for `selenaut run`. */
  code: number;
  text: string;
}

export interface StartOptions {
  url?: string;
  /** `Class.method`, a title, or `FILE:LINE`. */
  test?: string;
  state?: string;
  flags: Flags;
  idleMs?: number;
}

export type Question =
  | { type: 'look'; locator?: string; screenshot?: boolean }
  | { type: 'find'; text: string }
  | { type: 'do'; code: string };

export type ToHost = Question | { type: 'stop' };

export interface Beginning {
  type: 'begin';
  settings: Settings;
  secrets: string[];
  url?: string;
  state?: string;
  test?: { file: string; key: string };
}

export type ToSession = Beginning | Question;

export interface SessionAnswer extends Answer {
  type: 'answer';
  /** Why the session cannot go on. */
  loss?: string;
  /** The loss was found before anything was done, so the question can be put to the next session. */
  isUnbegun?: boolean;
}

export type FromSession = SessionAnswer | Housekeeping;
