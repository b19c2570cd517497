// What the store of page objects keeps: a record for each test that has passed, and the views that those refer to.
import * as v from 'valibot';
import type { Query } from '../../injected/protocol.js';
import type { PartPrint, Purpose } from '../../injected/screen/format.js';
import type { Pass } from '../changes/pass.js';
import { time } from '../schemas.js';

export const STORE_VERSION = 1;

/** The frames to pass through, and the query in the last of them. */
export interface Located {
  frames: Query[];
  query: Query;
}

/** One way in which a test used one locator. */
export interface Use extends Located {
  /** The class of the page object that the locator came from, or that the test had used last on this screen. */
  page?: string;
  /** The field, as in `header.cartLink`, if the locator is one or narrows one. */
  field?: string;
  /** The fields that it lies in. */
  within: string[];
  /** The field and those that it lies in, each with its class, as in `Header.cartLink`. */
  owned: string[];
  /** The first word of the step, such as `click`. */
  verb: string;
  purpose: Purpose;
  /** Of the document. */
  path: string;
  count: number;
  parts?: PartPrint[];
  view?: string;
  /** The test had not acted on this page yet. */
  isOnArrival?: boolean;
  /** For an action: the requests that began before the next one. */
  requests?: string[];
}

export interface TestRecord extends Pick<Pass, 'calls' | 'errors'> {
  version: typeof STORE_VERSION;
  /** As in `specs/cart.spec.ts:Cart.testPays [chrome]`. */
  test: string;
  passedAt: string;
  uses: Use[];
}

export interface StoredField extends Located {
  /** As in `header.cartLink`. */
  name: string;
  /** Absent for a field in a frame. */
  count?: number;
}

export interface View {
  version: typeof STORE_VERSION;
  /** The name of the class. */
  page: string;
  url: string;
  structure: string;
  fields: StoredField[];
  /** The files of its snapshot: the documents and nodes, the long texts by the index of their node, and the resources by URL. */
  snapshot: string;
  texts: Record<string, string>;
  resources: Record<string, string>;
}

const [text, number] = [v.string(), v.number()];
const [texts, fileName] = [v.array(text), v.pipe(text, v.regex(/^[\da-f]+$/))];
const query = v.array(v.looseObject({}));
const located = { frames: v.array(query), query };
const print = v.looseObject({ role: text, place: text });
const use = v.looseObject({
  ...located,
  within: texts,
  owned: texts,
  verb: text,
  purpose: text,
  path: text,
  count: number,
  parts: v.optional(v.array(v.looseObject({ print, count: number, breadth: number, peers: texts }))),
  view: v.optional(fileName),
  requests: v.optional(texts),
});
const SCHEMAS = {
  record: v.looseObject({
    test: text,
    passedAt: time,
    uses: v.array(use),
    calls: v.array(v.looseObject({ name: text })),
    errors: texts,
  }),
  view: v.looseObject({
    page: text,
    url: v.pipe(text, v.url()),
    structure: text,
    fields: v.array(v.looseObject({ ...located, name: text, count: v.optional(number) })),
    snapshot: fileName,
    texts: v.record(text, fileName),
    resources: v.record(text, fileName),
  }),
};

/** Throws what is wrong with it. */
export function parseStored(kind: 'record', content: string): TestRecord;
export function parseStored(kind: 'view', content: string): View;
export function parseStored(kind: keyof typeof SCHEMAS, content: string): unknown {
  const parsed = v.safeParse(v.pipe(text, v.parseJson(), v.looseObject({ version: number })), content);
  if (parsed.success && parsed.output.version > STORE_VERSION)
    throw new Error(`it has format version ${parsed.output.version}, and needs a newer Selenaut`);
  if (!parsed.success || parsed.output.version !== STORE_VERSION || !v.is(SCHEMAS[kind], parsed.output))
    throw new Error('it is damaged');
  return parsed.output;
}

export function locatedKey({ frames, query }: Located): string {
  return JSON.stringify([...frames, query]);
}
