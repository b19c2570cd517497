// A document as a trace keeps it. Everything here is plain JSON.
import type { Query } from '../protocol.js';

/** What attributes do not tell. */
export interface ElementState {
  namespace?: string;
  value?: string;
  checked?: boolean;
  selected?: boolean;
  scroll?: [left: number, top: number];
  /** It is open in the top layer. */
  layer?: 'modal' | 'popover';
  /** The step is about it. */
  isTarget?: boolean;
  /** The URL of what an image or a canvas shows. */
  picture?: string;
  size?: [width: number, height: number];
  /** A frame's document. From the page, the number under which the engine holds the frame. */
  frame?: number;
}

/** Text, or an element. The tags `#shadow` and `#sheet` stand for a shadow root and an adopted style sheet. */
export type SnapshotNode<Child> =
  string | [tag: string, attributes: [string, string][], children: Child[], state?: ElementState];

export type TreeNode =
  string | [tag: string, attributes: [string, string][], children: TreeNode[], state?: ElementState];

export interface DocumentFacts {
  url: string;
  width: number;
  height: number;
  isQuirks: boolean;
  isDark: boolean;
  /** It had more nodes than a snapshot takes. */
  isCut?: boolean;
}

export interface TakenDocument extends DocumentFacts {
  root: TreeNode;
  /** The images, fonts and unreadable style sheets that it has loaded. */
  resources: string[];
  /** Images as data URLs, by their own URLs. */
  drawn: Record<string, string>;
}

/** All of an attempt's snapshots. They share the nodes that are alike, and refer to nodes and documents by index. */
export interface Snapshots {
  nodes: SnapshotNode<number>[];
  documents: (DocumentFacts & { root: number })[];
  /** By URL: a data URL, or the text of a style sheet. */
  resources: Record<string, string>;
}

/** What src/injected/snapshot/locators.ts offers for one document. */
export interface Locators {
  /** Each part is searched inside the one before. Throws what is wrong with one. */
  find(parts: string[]): Element[];
  /** Of a field in a list of components, in every item. */
  matches(query: Query): Element[];
  elementAt(x: number, y: number): Element | undefined;
  locatorOf(element: Element): string;
}
