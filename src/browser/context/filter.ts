import type { QueryStep } from '../../injected/protocol.js';
import { type LocatorInput, parseLocator, showMatch, toTextMatch } from './target.js';
import type { UserContext } from './user-context.js';

export interface LocatorFilter {
  /** A part of the element's text. */
  text?: string | RegExp;
  notText?: string | RegExp;
  /** Something inside the element. */
  has?: LocatorInput;
  hasNot?: LocatorInput;
  visible?: boolean;
}

const FILTER_KEYS = ['text', 'notText', 'has', 'hasNot', 'visible'];

/** The step of a query, and the call as a locator's name shows it. */
export function parseFilter(filter: LocatorFilter, userContext: UserContext): { step: QueryStep; call: string } {
  const entries = Object.entries(filter) as [string, string | undefined][];
  // A filter that asks for nothing would let any element through.
  if (entries.length === 0 || entries.some(([key, value]) => !FILTER_KEYS.includes(key) || value === undefined)) {
    const given = entries.map(([key, value]) => `${key}: ${value}`).join(', ');
    throw new TypeError(`filter() takes values for ${FILTER_KEYS.join(', ')}; it was given { ${given} }.`);
  }
  const [text, notText] = [filter.text, filter.notText].map((each) => (each === undefined ? each : toTextMatch(each)));
  const [has, hasNot] = [filter.has, filter.hasNot].map((each) =>
    each === undefined ? each : [parseLocator(each, userContext)],
  );
  return {
    step: { filter: { text, notText, has, hasNot, visible: filter.visible } },
    call: `.filter({ ${entries.map(([key, value]) => `${key}: ${showMatch(value!)}`).join(', ')} })`,
  };
}
