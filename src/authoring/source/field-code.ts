// The names and the code of a page object's fields.
import { freeName, identifier, lowered, PAGE_MEMBERS } from '../../selenese/convert/code.js';
import { findCalls, isPositional, type Suggestion } from '../../support/suggestion.js';
import type { CodeStyle } from './style.js';

export const BY_POSITION = '// By position, since nothing else tells it apart. A test id would.';

/** The names that one class has taken, with those that Selenaut's own classes and every object have. */
export class FieldNames {
  readonly #taken: Set<string>;

  /** `instance` is one of the class, if that exists. */
  constructor(instance: object = {}, declared: string[] = []) {
    const names = [...PAGE_MEMBERS.map(lowered), 'root', 'then', ...declared];
    for (let at: object | null = instance; at; at = Object.getPrototypeOf(at) as object | null)
      names.push(...Object.getOwnPropertyNames(at));
    this.#taken = new Set(names);
  }

  /** A name that is taken gets its `context` before it, and only then a number. */
  take(words: string, context?: string): string {
    const nameOf = (text: string) => lowered(identifier(text.replace(/^\W*(?=\d)/, 'item '), new Set()));
    const plain = nameOf(words);
    const said = words.toLowerCase().split(' ');
    const more = (context ?? '').split(' ').filter((word) => word && !said.includes(word.toLowerCase()));
    const options = [plain, ...(more.length > 0 ? [nameOf(`${more.join(' ')} ${words}`)] : [])];
    const isReserved = plain === 'root' || plain === 'then' || PAGE_MEMBERS.map(lowered).includes(plain) || plain in {};
    return freeName(
      options.find((name) => !this.#taken.has(name)) ?? (isReserved ? `${plain}Field` : plain),
      this.#taken,
    );
  }
}

/** As in `.frame('id=pay').find('label=Card')`. `self` is what the code is called on, for a frame that takes several steps. */
export function findingCode(
  frames: Suggestion[],
  element: Suggestion,
  quote: CodeStyle['quote'],
  self: string,
): string {
  const scope = frames.reduce((outer, frame) => `${outer}.frame(${locatorArgument(frame, quote, outer)})`, self);
  return scope + findCalls(element, quote);
}

/** For `component` and `frame`, which take a string or a locator. */
export function locatorArgument(suggestion: Suggestion, quote: CodeStyle['quote'], self: string): string {
  const calls = findCalls(suggestion, quote);
  const plain = quote(suggestion[0]!.locator);
  return calls === `.find(${plain})` ? plain : self + calls;
}

export function positionNote(...suggestions: Suggestion[]): string[] {
  return suggestions.some(isPositional) ? [BY_POSITION] : [];
}
