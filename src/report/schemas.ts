// The parts that results.json and the history's records have in common.
import * as v from 'valibot';

const text = v.string();

export const time = v.pipe(
  text,
  v.check((value) => !Number.isNaN(Date.parse(value)), 'Expected a time in ISO 8601'),
);

export const buildMark = { startedAt: time, build: v.optional(text), commit: v.optional(text) };

const element = v.object({
  role: text,
  name: v.optional(text),
  text: v.optional(text),
  id: v.optional(text),
  testId: v.optional(text),
  place: text,
  state: v.optional(v.picklist(['hidden', 'disabled'])),
});

const table = v.object({ count: v.optional(v.number()), rows: v.array(v.tuple([text, v.record(text, text)])) });

export const match = v.object({
  page: text,
  count: v.optional(v.number()),
  element: v.optional(element),
  row: v.optional(text),
  column: v.optional(text),
  table: v.optional(table),
});

/** Without its title. */
export const assertion = {
  source: v.optional(text),
  field: v.optional(text),
  subject: text,
  check: text,
  wanted: text,
  size: v.number(),
  isLoose: v.optional(v.literal(true)),
};
