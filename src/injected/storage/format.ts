// An origin's storage as JSON. Saved state holds these, so they may grow but not change.

/** A JSON primitive, or a type and its parts. A part that is itself a value is an index into the same list. */
export type SavedNode = string | number | boolean | null | [type: string, ...parts: unknown[]];

/** The first node is the value. A flat list keeps cycles and shared parts. */
export type SavedValue = SavedNode[];

export interface SavedStore {
  name: string;
  keyPath: string | string[] | null;
  autoIncrement: boolean;
  /** What the key generator gives next, which deleted records have raised too. */
  nextKey?: number;
  indexes: { name: string; keyPath: string | string[]; unique: boolean; multiEntry: boolean }[];
  records: { key: SavedValue; value: SavedValue }[];
}

export interface SavedDatabase {
  name: string;
  version: number;
  stores: SavedStore[];
}

export interface OriginStorage {
  origin: string;
  localStorage: Record<string, string>;
  sessionStorage: Record<string, string>;
  indexedDB: SavedDatabase[];
}

export interface FoundStorage extends OriginStorage {
  /** Why a database is not among the others. */
  refusals: string[];
}
