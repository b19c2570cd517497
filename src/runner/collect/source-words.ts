import tokenize from 'js-tokens';

export interface Word {
  text: string;
  line: number;
}

/** A source's tokens, without comments and spaces. */
export function wordsOf(source: string): Word[] {
  const words: Word[] = [];
  let line = 1;
  for (const { type, value } of tokenize(source)) {
    if (!/Comment|WhiteSpace|LineTerminator/.test(type)) words.push({ text: value, line });
    if (value.includes('\n')) line += value.split('\n').length - 1;
  }
  return words;
}

/** The index of the bracket that closes the one at `open`, or else of the last word. */
export function closingOf(words: Word[], open: number): number {
  for (let [at, depth] = [open, 0]; at < words.length; at++) {
    if (/^[([{]$/.test(words[at]!.text)) depth++;
    if (/^[)\]}]$/.test(words[at]!.text) && --depth === 0) return at;
  }
  return words.length - 1;
}
