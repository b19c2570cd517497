// Turns the words of an assertion into a condition for the page.
import { types } from 'node:util';
import type { Subject } from '../browser/context/subject.js';
import { showMatch, toTextMatch } from '../browser/context/target.js';
import { resolveUrl, withoutCredentials } from '../browser/network/urls.js';
import type { Condition, ElementState } from '../injected/protocol.js';
import { escapeRegex } from '../support/regex.js';
import { parseOutline } from './outline.js';
import type { AssertionOptions } from './types.js';

export interface Check {
  condition: Condition;
  /** `have text` */
  phrase: string;
  wanted?: string;
  options?: AssertionOptions;
}

/** What the words before an assertion say. */
export interface Chain {
  subject: Subject;
  /** What was given to `expect`. */
  value: unknown;
  contains: boolean;
  negated: boolean;
  message?: string;
  /** The assertion's own name and arguments. */
  call: [name: string, ...args: unknown[]];
}

type Text = string | RegExp;
export interface CheckDefinition {
  on: Subject['kind'][];
  make(chain: Chain, ...args: never[]): Check;
}

const asText = (wanted: Text | number): Text => (typeof wanted === 'number' ? String(wanted) : wanted);
const isBlank = (wanted: Text) => typeof wanted === 'string' && wanted.trim() === '';

/** A text that was read from an empty element must not make a check that holds for every page. */
function refuseEmpty(wanted: Text, isEmptyPart: boolean): void {
  if (isEmptyPart) throw new TypeError('Every text contains "", so this assertion could never fail.');
  if (types.isRegExp(wanted) && wanted.source === '(?:)')
    throw new TypeError('Every text matches an empty pattern, so this assertion could never fail.');
}

function asPart(wanted: Text, contains: boolean): Text {
  refuseEmpty(wanted, contains && wanted === '');
  return contains && typeof wanted === 'string' ? new RegExp(escapeRegex(wanted)) : wanted;
}

function state(is: ElementState): CheckDefinition {
  return {
    on: ['elements'],
    make(_, options?: AssertionOptions) {
      if (options !== undefined && typeof options !== 'object')
        throw new TypeError(
          `${is}() takes only { timeout } and { stays }. For the opposite, write .not.to.be.${is}().`,
        );
      return { condition: { is }, phrase: `be ${is}`, options };
    },
  };
}

function compare(is: 'value' | 'innerText' | 'title' | 'url', on: Subject['kind']): CheckDefinition {
  return {
    on: [on],
    make({ contains, subject }, given: Text | number, options?: AssertionOptions) {
      const text = asText(given);
      const isAddress = is === 'url' && typeof text === 'string' && !contains;
      const wanted = isAddress
        ? withoutCredentials(resolveUrl(text, subject.target.userContext.settings.baseUrl))
        : text;
      const condition = { is, wanted: toTextMatch(asPart(wanted, contains)) } as Condition;
      return { condition, phrase: `${contains ? 'contain' : 'have'} ${is}`, wanted: showMatch(wanted), options };
    },
  };
}

/** Of a select, in any order. */
export function chosenValues({ contains }: Chain, wanted: Text[], options?: AssertionOptions): Check {
  if (contains && wanted.length === 0)
    throw new TypeError('Every list contains [], so this assertion could never fail.');
  return {
    condition: { is: contains ? 'containsValues' : 'values', wanted: wanted.map((each) => toTextMatch(asText(each))) },
    phrase: `${contains ? 'contain' : 'have'} values`,
    wanted: `[${wanted.map(showMatch).join(', ')}]`,
    options,
  };
}

export const CHECKS: Record<string, CheckDefinition> = {
  visible: state('visible'),
  present: state('present'),
  enabled: state('enabled'),
  disabled: state('disabled'),
  editable: state('editable'),
  checked: state('checked'),
  focused: state('focused'),
  value: {
    on: ['elements'],
    make: (chain, wanted: Text | number | Text[], options?: AssertionOptions) =>
      Array.isArray(wanted)
        ? chosenValues(chain, wanted, options)
        : compare('value', 'elements').make(chain, wanted as never, options as never),
  },
  class: {
    on: ['elements'],
    make(_, wanted: Text, options?: AssertionOptions) {
      if (typeof wanted === 'string' && /^\s*$|(^|\s)\./.test(wanted))
        throw new TypeError(`class() takes the name of a class, without a dot, not ${showMatch(wanted)}.`);
      return {
        condition: { is: 'class', wanted: toTextMatch(wanted) },
        phrase: 'have class',
        wanted: showMatch(wanted),
        options,
      };
    },
  },
  css: {
    on: ['elements'],
    make({ contains }, name: string, given: Text | number, options?: AssertionOptions) {
      if (typeof name !== 'string') throw new TypeError('css() takes the name of the property first.');
      const property = name.startsWith('--') ? name : name.replace(/[A-Z]/g, '-$&').toLowerCase();
      const wanted = asText(given);
      const condition = { is: 'css', property, wanted: toTextMatch(asPart(wanted, contains)) } as const;
      return { condition, phrase: `have css ${property}`, wanted: showMatch(wanted), options };
    },
  },
  outline: {
    on: ['elements', 'window'],
    make(_, text: string, options?: AssertionOptions) {
      const condition = { is: 'outline', wanted: parseOutline(text) } as const;
      const lines = text.split(/\r?\n/).filter((line) => line.trim() !== '');
      const margin = Math.min(...lines.map((line) => line.search(/\S/)));
      const wanted = lines.length === 1 ? text.trim() : lines.map((line) => `\n    ${line.slice(margin)}`).join('');
      return { condition, phrase: 'have outline', wanted, options };
    },
  },
  innerText: compare('innerText', 'elements'),
  title: compare('title', 'window'),
  url: compare('url', 'window'),
  text: {
    on: ['elements', 'window'],
    make({ contains }, wanted: Text | number | Text[], options?: AssertionOptions) {
      if (Array.isArray(wanted)) {
        if (contains && (wanted.length === 0 || wanted.some(isBlank)))
          throw new TypeError('Every list contains [] and "", so this assertion could never fail.');
        return {
          condition: { is: contains ? 'containsTexts' : 'texts', wanted: wanted.map(toTextMatch) },
          phrase: `${contains ? 'contain' : 'have'} texts`,
          wanted: `[${wanted.map(showMatch).join(', ')}]`,
          options,
        };
      }
      const text = asText(wanted);
      refuseEmpty(text, contains && isBlank(text));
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
    make(_, wanted: number, options?: AssertionOptions) {
      if (!Number.isInteger(wanted) || wanted < 0)
        throw new TypeError(`count() takes a whole number, not ${JSON.stringify(wanted)}.`);
      return { condition: { is: 'count', wanted }, phrase: 'have count', wanted: String(wanted), options };
    },
  },
  attribute: {
    on: ['elements'],
    make({ contains }, ...args: [name: string, wanted?: Text, options?: AssertionOptions]) {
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
