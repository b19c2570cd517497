// The answer to `find`: fields by their names, and elements by their words, in frames too.
import { findingCode } from '../../authoring/source/field-code.js';
import { frameAt, MOST_FRAME_DEPTH } from '../../authoring/write/survey.js';
import { targetOf } from '../../browser/context/subject.js';
import { callScreen } from '../../browser/waiting/call-screen.js';
import type { Frame } from '../../channel/channel.js';
import type { Field } from '../../pages/fields.js';
import { quote } from '../../selenese/convert/code.js';
import { ignore } from '../../support/errors.js';
import type { Suggestion } from '../../support/suggestion.js';
import { elementLine } from './describe.js';
import { isInList, pathOf, type Screen } from './screen.js';

const MOST_LINES = 15;

/** Empty if nothing fits. */
export async function findOnScreen({ browser, readings }: Screen, text: string): Promise<string[]> {
  const { userContext, tab } = targetOf(browser)!;
  const letters = (words: string) => words.toLowerCase().replace(/[^\p{L}\p{N}]/gu, '');
  const named = [...readings.keys()].filter(
    ({ names }) => letters(text) && letters(names.at(-1)!).includes(letters(text)),
  );
  const isOne = (field: Field) => !isInList(field) && readings.get(field)!.count === 1;
  const codeOf = (field: Field) => `page.${pathOf(field)}`;
  const lines = new Map(named.map((field) => [codeOf(field), elementLine(codeOf(field), readings.get(field))]));
  let leftOut = 0;

  const search = async (frame: Frame, frames: Suggestion[]) => {
    const fields = [...readings.keys()].filter(({ target }) => target.frames.length === frames.length);
    const queries = fields.map(({ target }) => target.query);
    const result = await callScreen(userContext, frame, 'search', { text, queries });
    leftOut += result.total - result.found.length;
    for (const { reading, suggestion, field: at } of result.found) {
      const field = fields[at ?? -1];
      const code = field && isOne(field) ? codeOf(field) : findingCode(frames, suggestion, quote, 'browser');
      const among = field && !isOne(field) ? ` (one of ${codeOf(field)})` : '';
      lines.set(code, elementLine(code, reading) + among);
    }
    for (const { index, suggestion } of frames.length < MOST_FRAME_DEPTH ? result.frames : []) {
      const child = await frameAt(frame, index, userContext);
      if (child) await search(child, [...frames, suggestion]).catch(ignore);
    }
  };
  await search(tab.mainFrame, []);

  const all = [...lines].sort(([a], [b]) => Number(b.startsWith('page.')) - Number(a.startsWith('page.')));
  leftOut += Math.max(0, all.length - MOST_LINES);
  return [
    ...all.slice(0, MOST_LINES).map(([, line]) => line),
    ...(leftOut > 0 ? [`… ${leftOut} more: give more of the text, or look at a part.`] : []),
  ];
}
