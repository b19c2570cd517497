// What a page tells goes into code, so its shape is checked first.
import * as v from 'valibot';
import { withoutCredentials } from '../../browser/network/urls.js';
import type { Message } from '../../injected/recorder/messages.js';

const count = v.pipe(v.number(), v.safeInteger());
const point = v.optional(v.object({ x: count, y: count }));
const narrowing = {
  text: v.optional(v.string()),
  has: v.optional(v.string()),
  visible: v.optional(v.literal(true)),
  nth: v.optional(count),
};
const suggestion = v.array(v.object({ locator: v.string(), ...narrowing }));
const located = v.object({
  suggestion,
  portable: v.string(),
  name: v.string(),
  context: v.optional(v.string()),
  fields: v.array(
    v.object({
      index: count,
      items: v.array(v.object(narrowing)),
      narrowing: v.optional(v.object(narrowing)),
      inside: v.optional(suggestion),
    }),
  ),
});
const deed = v.variant('type', [
  v.object({ type: v.picklist(['hover', 'check', 'uncheck', 'assertVisible']) }),
  v.object({
    type: v.picklist(['click', 'doubleClick', 'rightClick']),
    position: point,
    modifiers: v.optional(v.array(v.picklist(['Alt', 'ControlOrMeta', 'Shift']))),
  }),
  v.object({
    type: v.literal('fill'),
    value: v.optional(v.string()),
    byKeys: v.optional(v.boolean()),
    hadText: v.optional(v.boolean()),
  }),
  v.object({ type: v.picklist(['press', 'assertText', 'assertValue']), value: v.string() }),
  v.object({ type: v.picklist(['select', 'upload']), values: v.array(v.string()) }),
  v.object({ type: v.literal('drag'), destination: located, from: point, to: point }),
  v.object({ type: v.literal('unrecorded'), what: v.string() }),
]);
const screen = v.object({
  ready: v.array(count),
  pathData: v.array(
    v.tuple([
      v.string(),
      v.pipe(
        v.nullish(v.string()),
        v.transform((name) => name ?? undefined),
      ),
    ]),
  ),
});
const place = {
  frames: v.array(count),
  url: v.pipe(
    v.string(),
    v.url(),
    v.transform((url) => withoutCredentials(new URL(url))),
  ),
};
const message = v.pipe(
  v.string(),
  v.parseJson(),
  v.variant('type', [
    v.object({ ...place, type: v.literal('deed'), deed, target: located }),
    v.object({ ...place, type: v.literal('load'), how: v.string(), isCaused: v.boolean() }),
    v.object({ ...place, type: v.picklist(['leaving', 'moved', 'stop']) }),
    v.object({ ...place, type: v.literal('screen'), screen }),
    v.object({ ...place, type: v.literal('bar'), isAtBottom: v.boolean() }),
    v.object({ ...place, type: v.literal('frames'), children: v.array(v.nullable(located)) }),
  ]),
);

export function parseMessage(text: string): Message | undefined {
  const parsed = v.safeParse(message, text);
  return parsed.success ? parsed.output : undefined;
}
