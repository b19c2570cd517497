// Turns the words of an assertion into a condition for the page.
import type { Subject } from '../browser/context/subject.js';
import { showMatch, toTextMatch } from '../browser/context/target.js';
import { resolveUrl, withoutCredentials } from '../browser/network/urls.js';
import type { WaitOptions } from '../browser/waiting/wait.js';
import type { Condition } from '../injected/protocol.js';

export interface Check {
  condition: Condition;
  /** `have text` */
  phrase: string;
  wanted?: string;
  options?: WaitOptions;
}

/** What the words before an assertion say. */
export interface Chain {
  subject: Subject;
  /** What was given to `expect`. */
  value: unknown;
  contains: boolean;
  negated: boolean;
  message?: string;
}

type Text = string | RegExp;
export interface CheckDefinition {
  on: Subject['kind'][];
  make(chain: Chain, ...args: never[]): Check;
}

const asText = (wanted: Text | number): Text => (typeof wanted === 'number' ? String(wanted) : wanted);
const asPart = (wanted: Text, contains: boolean): Text =>
  contains && typeof wanted === 'string' ? new RegExp(wanted.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&')) : wanted;

function state(is: 'visible' | 'enabled' | 'checked' | 'focused'): CheckDefinition {
  return {
    on: ['elements'],
    make(_, options?: WaitOptions) {
      if (options !== undefined && typeof options !== 'object')
        throw new TypeError(`${is}() takes only { timeout }. For the opposite, write .not.to.be.${is}().`);
      return { condition: { is }, phrase: `be ${is}`, options };
    },
  };
}

function compare(is: 'value' | 'title' | 'url', on: Subject['kind']): CheckDefinition {
  return {
    on: [on],
    make({ contains, subject }, given: Text | number, options?: WaitOptions) {
      const text = asText(given);
      const isAddress = is === 'url' && typeof text === 'string' && !contains;
      const wanted = isAddress ? withoutCredentials(resolveUrl(text, subject.target.user.settings.baseUrl)) : text;
      const condition = { is, wanted: toTextMatch(asPart(wanted, contains)) } as Condition;
      return { condition, phrase: `${contains ? 'contain' : 'have'} ${is}`, wanted: showMatch(wanted), options };
    },
  };
}

export const CHECKS: Record<string, CheckDefinition> = {
  visible: state('visible'),
  enabled: state('enabled'),
  checked: state('checked'),
  focused: state('focused'),
  value: compare('value', 'elements'),
  title: compare('title', 'window'),
  url: compare('url', 'window'),
  text: {
    on: ['elements', 'window'],
    make({ contains }, wanted: Text | number | Text[], options?: WaitOptions) {
      if (Array.isArray(wanted)) {
        if (contains) throw new TypeError('A list of texts goes with .to.have.text(…), not with contain.');
        return {
          condition: { is: 'texts', wanted: wanted.map(toTextMatch) },
          phrase: 'have texts',
          wanted: `[${wanted.map(showMatch).join(', ')}]`,
          options,
        };
      }
      const text = asText(wanted);
      if (contains && typeof text === 'string' && text.trim() === '')
        throw new TypeError('Every text contains "", so this assertion could never fail.');
      return {
        condition: { is: contains ? 'containsText' : 'text', wanted: toTextMatch(text) },
        phrase: `${contains ? 'contain' : 'have'} text`,
        wanted: showMatch(text),
        options,
      };
    },
  },
  count: {
    on: ['elements'],
    make(_, wanted: number, options?: WaitOptions) {
      if (!Number.isInteger(wanted) || wanted < 0)
        throw new TypeError(`count() takes a whole number, not ${JSON.stringify(wanted)}.`);
      return { condition: { is: 'count', wanted }, phrase: 'have count', wanted: String(wanted), options };
    },
  },
  attribute: {
    on: ['elements'],
    make({ contains }, ...args: [name: string, wanted?: Text, options?: WaitOptions]) {
      const [name, wanted, options] = args;
      if (typeof name !== 'string') throw new TypeError('attribute() takes the name of the attribute first.');
      // A variable that is undefined by mistake must not turn the assertion into a weaker one.
      if (args.length === 2 && wanted === undefined)
        throw new TypeError(`The value wanted for the attribute ${name} is undefined.`);
      const condition: Condition = {
        is: 'attribute',
        name,
        wanted: wanted === undefined ? wanted : toTextMatch(asPart(wanted, contains)),
      };
      return {
        condition,
        phrase: `have attribute ${name}`,
        wanted: wanted === undefined ? wanted : showMatch(wanted),
        options,
      };
    },
  },
};
