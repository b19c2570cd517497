// What a screen offers for a page object. Everything here is plain JSON.
import type { Suggestion } from '../../support/suggestion.js';
import type { FieldState, Query } from '../protocol.js';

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
