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

export const match = v.object({ page: text, count: v.optional(v.number()), element: v.optional(element) });
