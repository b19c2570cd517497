// The engine's locators, for a trace's viewer. It is bundled into a function of a rebuilt document's window.
import '../form/strategies';
import '../strategies/built-in';
import '../table/state';
import { splitLocator } from '../../support/locator-text';
import { suggestionText } from '../../support/suggestion';
import { elementAt } from '../dom';
import { EACH_ITEM, type Filter, type Query } from '../protocol';
import { resolve } from '../query';
import { registerCustomStrategies, strategies, type Strategy } from '../strategies/registry';
import { controlAt } from '../suggest/control';
import { Suggester } from '../suggest/suggester';
import { parseTextMatch } from '../text';
import type { Locators } from './format';

declare const api: Locators;
declare const locators: Record<string, Strategy>;

registerCustomStrategies(locators);

const CALL = /\.(?:(first|last)\(\)|nth\((-?\d+)\)|filter\(\{ ?((?:text|has|visible):(?:(?!\.filter\().)+?) ?\}\))$/;
const VALUE = /"(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.)*'|\/(?:[^/\\]|\\.)+\/[imsu]*/.source;
const FILTER = new RegExp(`(text|has|visible): ?(${VALUE}|true|false)`, 'g');
const CELL = new RegExp(` *([^:,]+): ?(${VALUE})`, 'g');

function filterOf(source: string): Filter {
  const given = Object.fromEntries([...source.matchAll(FILTER)].map(([, key, value]) => [key!, value!]));
  const { text, has, visible } = given as Partial<Record<string, string>>;
  if (Object.keys(given).length === 0) throw new Error(`cannot read the filter { ${source} }`);
  return {
    text: text === undefined ? undefined : parseTextMatch(text),
    has: has === undefined ? undefined : parse(parseTextMatch(has) as string),
    visible: visible === undefined ? undefined : visible === 'true',
  };
}

function parse(text: string): Query {
  const [call, end, index, filter] = CALL.exec(text) ?? [];
  if (call) {
    const step = filter ? { filter: filterOf(filter) } : { nth: index ? Number(index) : end === 'last' ? -1 : 0 };
    return [...parse(text.slice(0, -call.length)), step];
  }
  const [, part, inside = ''] = /^(row|cell)\(\{? ?(.*?) ?\}?\)$/.exec(text) ?? [];
  if (part === 'cell') return [{ strategy: 'table:cell', value: parseTextMatch(inside) as string }];
  if (part === 'row') {
    const cells = [...inside.matchAll(CELL)].map(([, header, wanted]) => [header, parseTextMatch(wanted!)]);
    return [{ strategy: 'table:row', value: JSON.stringify(Object.fromEntries(cells)) }];
  }
  const step = splitLocator(text);
  if (!Object.hasOwn(strategies, step.strategy)) throw new Error(`${step.strategy}= is no strategy of this project`);
  return [step];
}

api.find = (parts) => resolve(parts.flatMap(parse));
api.matches = (query) => resolve(query.filter((step) => !('nth' in step && step.nth === EACH_ITEM)));
api.elementAt = (x, y) => {
  const element = elementAt(x, y);
  return element && controlAt(element);
};
api.locatorOf = (element) => suggestionText(new Suggester().suggest(element));
