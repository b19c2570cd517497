// A suggested locator, as the page gives it and as messages spell it. Also bundled for pages, so it imports nothing.

/** One `find(…)`, and the calls that narrow it. */
export interface LocatorPart {
  locator: string;
  text?: string;
  has?: string;
  visible?: true;
  /** The last resort. */
  nth?: number;
}

/** Each part is searched inside the one before. */
export type Suggestion = LocatorPart[];

export function isPositional(suggestion: Suggestion): boolean {
  return suggestion.some(({ nth }) => nth !== undefined);
}

/** The calls that narrow a part, as in `.filter({ text: "Mug" })`. */
export function narrowingCalls({ text, has, visible, nth }: LocatorPart, quote: (text: string) => string): string {
  const filters = [
    text === undefined ? '' : `text: ${quote(text)}`,
    has === undefined ? '' : `has: ${quote(has)}`,
    visible ? 'visible: true' : '',
  ].filter(Boolean);
  return (filters.length > 0 ? `.filter({ ${filters.join(', ')} })` : '') + (nth === undefined ? '' : `.nth(${nth})`);
}

/** As code: `.find('role=dialog').find('text=OK')`. */
export function findCalls(suggestion: Suggestion, quote: (text: string) => string): string {
  return suggestion.map((part) => `.find(${quote(part.locator)})${narrowingCalls(part, quote)}`).join('');
}

/** As a step's title spells it: `role=dialog >> text=OK`. */
export function suggestionText(suggestion: Suggestion): string {
  return suggestion.map((part) => part.locator + narrowingCalls(part, JSON.stringify)).join(' >> ');
}
