// What a tab may ask of the server.
import * as v from 'valibot';

const ids = v.array(v.string());
const index = v.pipe(v.number(), v.integer(), v.minValue(0));

export const commandSchema = v.variant('type', [
  /** With `toStep`, the one test stops before that step of that attempt's trace. */
  v.object({ type: v.literal('run'), ids, toStep: v.optional(v.object({ attempt: index, index })) }),
  v.object({ type: v.literal('watch'), ids, isOn: v.boolean() }),
  v.object({ type: v.literal('stopMode'), mode: v.picklist(['never', 'failure', 'steps']) }),
  v.object({ type: v.literal('line'), id: v.string(), line: v.string() }),
  v.object({ type: v.literal('apply'), patch: v.string() }),
  v.object({ type: v.picklist(['stop', 'check', 'repair']) }),
]);

export type Command = v.InferOutput<typeof commandSchema>;
