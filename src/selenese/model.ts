/** `core`: HTML tables. `ide`: .side projects. */
export type Dialect = 'core' | 'ide';

export interface Row {
  command: string;
  target: string;
  value: string;
  /** Absolute. */
  file: string;
  line: number;
  /** In a .side project: its place in the test, from 1. */
  step?: number;
  /** Other locators for the target, to try in order. */
  fallbacks?: string[];
  opensWindow?: { variable: string; timeout: number };
  /** What `include` or `run` stands for. */
  callee?: Script;
}

/** One test. */
export interface Script {
  name: string;
  dialect: Dialect;
  file: string;
  rows: Row[];
  /** The file's own. */
  baseUrl?: string;
  /** Why it cannot run, with file and line. */
  problem?: string;
}

export interface Suite {
  name: string;
  scripts: Script[];
  /** Its tests share one browser state and their variables. */
  isShared: boolean;
}

export const LIMITS = { fileBytes: 16 * 2 ** 20, rows: 20_000, nesting: 50, includeDepth: 20, rounds: 1000 };

/** What was wanted is not so. `verify` goes on after this, and after no other error. */
export class Mismatch extends Error {}
