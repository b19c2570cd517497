import type { FlowWord } from './flow.js';

/** These run on Core's commands. `katalon` is also SideeX, from which Katalon Recorder comes. */
export type TableDialect = 'core' | 'katalon' | 'uivision';
/** `ide`: .side projects. */
export type Dialect = TableDialect | 'ide';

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
  /** What it does, if it steers the test. */
  flow?: FlowWord;
  /** What `include` or `run` stands for. */
  callee?: Script;
  /** In its place, if the target holds a variable. It throws what is wrong. */
  findCallee?: (target: string) => Script;
  /** The comments and disabled commands above it. */
  notes?: string[];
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
  /** A doubt about how it was read. */
  warning?: string;
  /** The comments after its last command. */
  notes?: string[];
}

export interface Suite {
  name: string;
  scripts: Script[];
  /** Its tests share one browser state and their variables. */
  isShared: boolean;
}

export const LIMITS = {
  fileBytes: 16 * 2 ** 20,
  rows: 20_000,
  nesting: 50,
  includeDepth: 20,
  rounds: 1000,
  calls: 100,
};

/** An editor leaves such tests behind. They are skipped. */
export function isEmpty({ rows, problem }: Script): boolean {
  return rows.length === 0 && problem === undefined;
}

/** `setting` is `seleneseDialect`, which is about HTML tables. */
export function dialectOf({ dialect }: Script, setting?: 'core' | 'katalon'): Dialect {
  return dialect === 'core' || dialect === 'katalon' ? (setting ?? dialect) : dialect;
}

/** What was wanted is not so. `verify` goes on after this, and after no other error. */
export class Mismatch extends Error {}
