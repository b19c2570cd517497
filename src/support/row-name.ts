const LONGEST_NAME = 60;

/** The first of a row's texts that is made of words, and so tells it from the other rows better than a number does. */
export function rowNameIn(texts: string[]): string | undefined {
  return texts.find((text) => text.length <= LONGEST_NAME && /\p{L}{2}/u.test(text));
}
