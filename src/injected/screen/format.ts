// What Node and the code for page objects in a page tell each other. Everything here is plain JSON.
import type { ElementPrint } from '../../support/successor.js';
import type { Suggestion } from '../../support/suggestion.js';
import type { FieldState, Query } from '../protocol.js';

export const DIALOGS = 'dialog[open], [role=dialog], [role=alertdialog]';

/** A field that the class has already, or that a component of the project has. */
export interface ExistingField {
  query: Query;
  /** A form covers only its fields, and any other component all that is in it. */
  covers: 'itself' | 'fields' | 'inside';
}

export interface ExistingComponent {
  /** From the component's root. */
  fields: Query[];
  /** How other pages find it. */
  roots: { suggestion: Suggestion; isList: boolean }[];
}

export interface SurveyRequest {
  /** For a component: its root, or the roots of all items. */
  root?: Query;
  existing: ExistingField[];
  components: ExistingComponent[];
  /** For a look, and not for a class: at most so many single controls, those of forms too, each with its `reading`. */
  most?: number;
}

export type FormField = Pick<FieldState, 'path' | 'kind' | 'isMultiple'>;

export type Member = {
  /** For its name. */
  words: string;
  /** What it is in, for a name that is taken. */
  context?: string;
  suggestion: Suggestion;
  /** How well it shows that this screen is open, and no other. The lowest is best. */
  readyRank?: number;
  reading?: Reading;
} & (
  | { kind: 'element' }
  | { kind: 'form'; fields: FormField[] }
  | { kind: 'table'; headers: string[] }
  /** `index` is its place among the document's frame elements. */
  | { kind: 'frame'; index: number }
  | { kind: 'new'; isList: boolean; classWords: string; members: Member[] }
  /** `index` is its place among the request's components. It `lacks` a field for so many controls. */
  | { kind: 'reused'; isList: boolean; index: number; lacks: number }
);

export interface Survey {
  members: Member[];
  /** How many elements the request's `root` matched. */
  rootCount: number;
  /** For the name of a component. */
  rootWords: string;
  /** Controls past the limit. */
  leftOut: number;
  hasPasswordField: boolean;
  /** The parts of the path that are data, each with a name for it if the page has one. */
  pathData: [value: string, name?: string][];
}

/** What one searching step of a query matched. */
export interface PartPrint {
  /** The match that is, or holds, the query's first element. */
  print: ElementPrint;
  count: number;
  /** How many it matches without the filters and positions before it. */
  breadth: number;
  /** Hashes of the page's other elements of that tag. */
  peers: string[];
}

/** What a step wants of its locator: one element to act on or to read, any number, or the sign that a page is open. */
export type Purpose = 'acts' | 'reads' | 'counts' | 'waits';

export interface DiagnoseRequest {
  query: Query;
  parts: PartPrint[];
  purpose: Purpose;
}

/** `at` is the index of the query's step that is at fault. It has either a `locator` with its `evidence`, or a `refusal`. */
export interface Finding {
  at: number;
  locator?: string;
  evidence?: string;
  refusal?: string;
}

/** How many elements a query matches, at most in one item of the lists on its way. Or why it cannot be used. */
export type Count = number | string;

export interface CoveredControl {
  key: string;
  words: string;
  isTouched: boolean;
  href?: string;
}

/** What a query matches now. All but the counts are of its first match that is shown. */
export interface Reading {
  count: number;
  shownCount: number;
  /** `frame` for a frame. */
  role?: string;
  /** A control's name, or else the text. */
  text?: string;
  value?: string;
  /** Such as `disabled`, `checked` or `filled`, which a password field has in place of its value. */
  states?: string[];
  /** The texts of the first few, if several are shown. */
  samples?: string[];
  table?: { headers: string[]; rowCount: number; firstRows: string[][] };
  /** The values of a form's fields. */
  form?: [name: string, value: string | number | boolean | string[] | null][];
}

export interface SearchRequest {
  text: string;
  /** Of the fields in this document. */
  queries: Query[];
}

export interface SearchResult {
  /** The best first. `field` is an index into the request's queries. */
  found: { reading: Reading; suggestion: Suggestion; field?: number }[];
  total: number;
  /** `index` is its place among the document's frame elements. */
  frames: { index: number; suggestion: Suggestion }[];
}

export interface Appeared {
  controls: { suggestion: Suggestion; reading: Reading }[];
  total: number;
}

/** What the bundle offers. */
export interface ScreenApi {
  survey(request: SurveyRequest): Survey;
  /** The parts are absent if the query matches nothing. */
  look(query: Query): { url: string; structure: string; parts?: PartPrint[] };
  count(queries: Query[]): Count[];
  diagnose(request: DiagnoseRequest): Finding | undefined;
  coverage(queries: Query[]): CoveredControl[];
  mark(keys: string[]): number;
  /** With `within`, only the matches inside what that query matches. */
  read(request: { queries: Query[]; within?: Query }): Reading[];
  appeared(existing: ExistingField[]): Appeared;
  search(request: SearchRequest): SearchResult;
}
