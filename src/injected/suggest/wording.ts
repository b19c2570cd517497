// Which part of a name or text will still be there tomorrow.
import { VARYING_TEXT } from '../../support/generated';
import { escapeRegex } from '../../support/regex';
import { collapse } from '../text';

export interface Wording {
  /** The text itself, if nothing in it varies. */
  exact?: string;
  /** Otherwise a regular expression for what does not vary, as in `/^Issues\b/`. */
  pattern?: string;
  /** The text itself, if only a number or the page's own data is in the way, which may be what tells it from its like. */
  literal?: string;
  /** What does not vary, to name a field after. */
  words: string;
}

const GAP = '\0';
const AFTER_COUNT = '\x01';
const LONGEST = 80;
// The characters of icon fonts, and the symbols that serve as icons.
const GLYPH = /(?:[\p{Co}\p{Extended_Pictographic}\u2190-\u21ff\u25a0-\u27bf\u2039\u203a\u22ee\u22ef×«»]\ufe0f?)+/gu;
const REQUIRED_MARK = /^\s*\*|\*\s*:?\s*$/g;
const MONTH = '(?:January|February|March|April|May|June|July|August|September|October|November|December)';
const DATE_IN_WORDS = new RegExp(
  `\\b(?:\\d+|an?) (?:week|month|year)s? ago\\b|\\b(?:just now|yesterday)\\b|\\b${MONTH} \\d+\\b|\\b\\d+ ${MONTH}\\b`,
  'gi',
);
const NUMBER = /(?<![\p{L}\d])[#$€£¥]?\d[\d.,]*(?:[kKM%+]|\s?[KMG]i?B)?(?![\p{L}\d])/gu;
const CLEAR_COUNT = /[([]\s*\d[\d.,]*[kKM+]?\s*[)\]]|^\d[\d.,]* \p{L}|: \d+$/u;

/** `data` are the values that this page is about, such as the name of a project. */
export function wordingOf(source: string | null | undefined, data: string[] = []): Wording {
  const text = collapse(source ?? '');
  if (text === '' || text.length > LONGEST * 3) return { words: '' };
  const timeless = text.replace(VARYING_TEXT, GAP).replace(DATE_IN_WORDS, GAP);
  const bare = timeless.replace(GLYPH, GAP).replace(REQUIRED_MARK, GAP);
  const gapped = data.reduce(withoutWord, bare).replace(NUMBER, AFTER_COUNT);
  const isShort = text.length <= LONGEST;
  if (gapped === text && /\p{L}/u.test(text)) return { exact: isShort ? text : undefined, words: text };

  const literal = bare === text && isShort && !CLEAR_COUNT.test(text) ? text : undefined;
  // eslint-disable-next-line no-control-regex
  const pieces = gapped.split(/[\0\x01]/).map((piece) => piece.replace(/^[^\p{L}]+|[^\p{L}\d]+$/gu, ''));
  const kept = pieces.filter((piece) => piece.length > 1);
  if (kept.length === 0) return { literal, words: '' };
  return { pattern: patternFor(kept, gapped), literal, words: kept.join(' ') };
}

function withoutWord(text: string, word: string): string {
  return text.replace(new RegExp(`(?<![\\p{L}\\d_-])${escapeRegex(word)}(?![\\p{L}\\d_-])`, 'gu'), GAP);
}

function patternFor(pieces: string[], gapped: string): string | undefined {
  const [first, last] = [pieces[0]!, pieces.at(-1)!];
  const start = gapped.startsWith(first) ? '^' : /^\w/.test(first) ? '\\b' : '';
  // "1 Commit" becomes "2 Commits".
  const isCounted = gapped.endsWith(`${AFTER_COUNT} ${last}`);
  const end = isCounted ? '' : gapped.endsWith(last) ? '$' : /\w$/.test(last) ? '\\b' : '';
  const stems = isCounted ? [...pieces.slice(0, -1), last.replace(/(?<=ch|sh|x|ss)es$|ies$|(?<!s)s$/, '')] : pieces;
  const body = stems.map((piece) => escapeRegex(piece).replace(/\\?\//g, '\\/')).join('.*');
  return body.length <= LONGEST ? `/${start}${body}${end}/` : undefined;
}
