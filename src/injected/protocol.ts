// What Node and the in-page engine say to each other. Everything here is plain JSON.
import type { ElementFacts } from '../support/successor.js';

export type { ElementFacts };

export type TextMatch = string | { source: string; flags: string };

export interface Filter {
  text?: TextMatch;
  notText?: TextMatch;
  has?: Query;
  hasNot?: Query;
  visible?: boolean;
}

/** As selenium-webdriver names them. */
export interface Relation {
  kind: 'above' | 'below' | 'left' | 'right' | 'near' | `straight${'Above' | 'Below' | 'Left' | 'Right'}`;
  anchor: Query;
  /** The anchor as written. */
  text: string;
}

export type QueryStep =
  | { strategy: string; value: string }
  | { nth: number }
  | { filter: Filter }
  | { or: Query }
  | { relative: QueryStep; relations: Relation[] };
export type Query = QueryStep[];

/** As the `nth` of a query, it stands for each item of a list of components. */
export const EACH_ITEM = 987_654_321;

export interface Point {
  x: number;
  y: number;
}

export interface AimedPoint extends Point {
  /** A document of another origin lies between this one and the top. */
  isForeign: boolean;
  /** The same point, as input must be sent to it if this is the top document. */
  forInput: Point;
  /** The element is not ready for this reason, and may be once the pointer has moved to the point. */
  because?: string;
  /** It is a box that is partly checked. */
  isMixed?: boolean;
}

export interface Box extends Point {
  width: number;
  height: number;
}

/** A line of an outline. In one that is wanted, what is absent may be anything. */
export interface OutlineNode<Text = string> {
  role: string;
  name?: Text;
  states: Record<string, string>;
  /** Its value, or its text if it has nothing else. */
  text?: Text;
  children: OutlineNode<Text>[];
}

export type ElementState = 'visible' | 'present' | 'enabled' | 'disabled' | 'editable' | 'checked' | 'focused';

export type Condition =
  | { is: 'present' }
  | { is: Exclude<ElementState, 'present'> }
  | { is: 'class'; wanted: TextMatch }
  | { is: 'css'; property: string; wanted: TextMatch }
  | { is: 'outline'; wanted: OutlineNode<TextMatch>[] }
  | { is: 'text' | 'containsText' | 'innerText' | 'value'; wanted: TextMatch }
  | { is: 'title' | 'url'; wanted: TextMatch }
  /** After a click on a check box, which may take the box away. */
  | { is: 'toggled'; wanted: boolean | 'either' }
  | { is: 'texts' | 'containsTexts'; wanted: TextMatch[] }
  | { is: 'values' | 'containsValues'; wanted: TextMatch[] }
  | { is: 'count'; wanted: number }
  | { is: 'attribute'; name: string; wanted?: TextMatch };

export type OptionChoice = string | { value: string } | { index: number };

export interface PointerGoal {
  kind: 'pointer';
  /** How many presses will follow. With none, as for a hover, the element may be disabled. */
  presses: number;
  /** From the element's top left corner. */
  position?: Point;
  allowCover?: boolean;
  startsDrag?: boolean;
  /** It is a drag's destination, so the dragged thing may be in the way. */
  isDrop?: boolean;
  /** Nothing is to be done if the element is already in this state. */
  unlessChecked?: boolean;
  isTouch?: boolean;
  /** It is a plain click, which chooses an option of a drop-down. */
  mayChoose?: boolean;
}

/** Gives a box in the viewport: the `whole` one, the part that is `seen` now, or the whole one after a `scroll` to it. */
export interface PlaceGoal {
  kind: 'place';
  what: 'whole' | 'seen' | 'scroll';
  /** The element is a frame, and it is about this box inside it. */
  inner?: Box;
}

/** What a drag carries, by type. */
export type DragData = Record<string, string>;

/** The steps of a native drag that is carried out by script. They are about a document, and need no element. */
export type DragGoal = { kind: 'drag' } & (
  | { step: 'watch' }
  | { step: 'end' }
  /** Gives the `DragData`, or nothing if the browser or the page wants no native drag. */
  | { step: 'start' }
  | { step: 'move' | 'drop'; point: Point; data: DragData }
  | { step: 'release'; wasDropped: boolean }
);

export type Goal =
  | PointerGoal
  | PlaceGoal
  /** The element is a frame, and `point` is inside it. */
  | ({ kind: 'framePoint'; point: Point } & Pick<PointerGoal, 'presses' | 'allowCover' | 'startsDrag' | 'isDrop'>)
  /** The element is a frame, and `box` is inside it. */
  | { kind: 'frameBox'; box: Box }
  | { kind: 'fill'; text: string; canInsert: boolean }
  /** Gives whether a guard now waits for keys. */
  | { kind: 'focus'; guardsKeys?: boolean }
  | { kind: 'setFocus'; focused: boolean }
  | { kind: 'paste'; text: string }
  /** `looks` is what the editor showed before. It never fails. */
  | { kind: 'editorShows'; text: string; looks: string }
  | { kind: 'confirmEditor'; text: string }
  | { kind: 'confirmReplaced' }
  | { kind: 'confirmRichText'; text: string; before?: string }
  /** For a WebDriver command that is about to be sent. */
  /** With `value`, the engine gives the field that value, in the driver's place. */
  | { kind: 'steady'; action: 'click' | 'type' | 'clear'; value?: string }
  | DragGoal
  | { kind: 'select'; choices: OptionChoice[] }
  | { kind: 'hold'; as: 'frame' | 'element' | 'upload'; id: number; files?: number; isFolder?: boolean }
  | {
      kind: 'read';
      what:
        | 'text'
        | 'innerText'
        | 'value'
        | 'values'
        | 'outline'
        | 'isVisible'
        | 'isEnabled'
        | 'isChecked'
        | 'count'
        | 'texts'
        | 'box'
        | 'boxes'
        | 'shownParts'
        | 'needsScrolling';
    }
  | { kind: 'attribute'; name: string }
  /** `without` finds the widgets that the user reads and fills. */
  | { kind: 'form'; without: Query[] }
  | FieldGoal
  | { kind: 'parameters' | 'table' }
  | { kind: 'assert'; condition: Condition; negated: boolean }
  /** Gives what was found as soon as the assertion fails, or nothing if it holds to the end of the turn. */
  | { kind: 'watch'; condition: Condition; negated: boolean };

export interface WaitRequest {
  query: Query;
  goal: Goal;
  /** For this turn. */
  budgetMs: number;
  /** For this turn and those that may follow. */
  leftMs?: number;
  /** No further request will follow, so a miss is explained in full. */
  last: boolean;
  /** The element may be covered. */
  force?: boolean;
  /** The outcome is to say what the query matched. */
  wantsMatch?: boolean;
}

/** What a step saw when it last looked. */
export interface Match {
  /** The path of the document, with a route in its fragment. */
  page: string;
  /** How many elements the locator matched. */
  count?: number;
  /** If that was one. */
  element?: ElementFacts;
  /** What names the row, card or item that the element is in, and its column if that is in a table. */
  row?: string;
  column?: string;
  /** Of an assertion on rows: the cells that it compares. */
  table?: ComparedRows;
}

export interface ComparedRows {
  /** Absent if other rows do not matter. */
  count?: number;
  /** Each row's name, and its texts by header. */
  rows: [name: string, cells: Record<string, string>][];
}

export interface Miss {
  ok: false;
  /** What was found instead, a line each. */
  found: string[];
  /** Waiting cannot help. */
  fatal?: boolean;
  /** Something may be in the way, such as a banner. */
  isBlocked?: boolean;
  /** WebKit lets a frame of another origin take the focus only after a click. */
  needsClick?: boolean;
  /** How long the engine itself has kept the page busy, in a turn that found no element. */
  searchMs?: number;
  /** The alerts and toasts that showed during this turn, and those that still do. */
  notices?: { seen: string[]; showing: string[] };
}

export type Outcome = ({ ok: true; value?: unknown } | Miss) & {
  /** The element is a password field, so text that is sent to it or read from it is a secret. */
  secret?: boolean;
  match?: Match;
};

/** What a `fill` goal leaves to Node. */
export interface FillPlan {
  send: 'text' | 'delete' | 'paste' | 'nothing';
  /** What it holds now, if it is an editor. */
  richText?: string;
  /** What it shows now, if it is a code editor. */
  editorLooks?: string;
  /** It had text, which must not be there afterwards. */
  hadText?: boolean;
}

/** What a `select` goal leaves to Node, if a widget stands for the <select>. */
export interface WidgetChoice {
  /** Of the widget, in the form around it. */
  path: string[];
  labels: string[];
}

/** What a `steady` goal leaves to the driver. */
export interface SteadyPlan {
  /** What had kept the element from being ready. */
  waitedFor?: string;
  /** From its middle to a part of it that is not covered. */
  offset?: Point;
  /** The driver is to send nothing. */
  isDone?: boolean;
}

/** Where guarded input landed. A miss was swallowed, so it is safe to send again. */
export type Landing = 'hit' | 'miss' | 'unseen';

/** A `stepper` is a slider or spin button that takes only arrow keys. */
export type FieldKind =
  | 'text'
  | 'number'
  | 'range'
  | 'stepper'
  | 'checkbox'
  | 'checkboxes'
  | 'radios'
  | 'select'
  | 'listbox'
  | 'combobox'
  | 'file';

export type FieldPart =
  /** What a person clicks. */
  | 'face'
  /** The button that empties a combobox. */
  | 'clearer'
  /** One of the field's own. */
  | { option: number }
  /** An option in a combobox's pop-up. */
  | { offered: string }
  /** The button that takes this value out of a combobox. */
  | { remover: string }
  /** An ancestor. */
  | { level: number };

/** The element is the form. */
export interface FieldGoal {
  kind: 'field';
  path: string[];
  task: 'popup' | 'focus' | 'focusSearch' | 'leave' | 'blur' | { seek: string };
}

export interface PopupState {
  isOpen: boolean;
  /** The combobox is a text box and no more. */
  isTextBox: boolean;
  /** It has not the role of a combobox, so its options may be mere suggestions. */
  takesAnyText: boolean;
  /** The text in the box that filters the options, if there is such a box. */
  search?: string;
  offered: FieldOption[];
  /** The list says that it takes several options, so its marks show what is chosen. */
  isMultiple: boolean;
  /** The list may have more options than it draws. */
  isScrolling: boolean;
  /** The values that have a remover. */
  removable: string[];
  hasClearer: boolean;
  /** Where to click the face, if not in its middle. */
  freeSpot?: Point;
}

export interface FoundOption {
  value: string;
  /** The labels of the other options that were drawn. */
  others: string[];
}

/** How to close a field's pop-up: by a key, or by a click on a blank part of an ancestor. */
export type Exit = 'Escape' | { level: number; position: Point };

export interface FieldOption {
  label: string;
  value: string;
  isChosen: boolean;
}

export interface FieldState {
  path: string[];
  aliases: string[][][];
  kind: FieldKind;
  /** An input's type, or else the tag. */
  type: string;
  /** `null` for a field with options. */
  value: string | number | boolean | string[] | null;
  /** What the hidden controls behind a widget hold. */
  twinValues: string[];
  /** A combobox has only those that are chosen. */
  options: FieldOption[];
  /** Its options are chosen in a list that the page draws. */
  hasPopup: boolean;
  /** A combobox draws each of its values as a box of its own. */
  hasTags: boolean;
  isMultiple: boolean;
  isShown: boolean;
  /** It may be drawn only while it has the focus, with its label in its place till then. */
  isFaded: boolean;
  isInWidget: boolean;
  isSecret: boolean;
  isRequired: boolean;
  isEnabled: boolean;
  error?: string;
}

export interface FormState {
  fields: FieldState[];
  isBusy: boolean;
}

export interface TableState {
  headers: string[];
  rows: string[][];
  /** If a virtual grid draws only some rows: how many, as in "20 of its 1000 rows". */
  part?: string;
}
