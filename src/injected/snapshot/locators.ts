// The engine's locators, for a trace's viewer. It is bundled into a function of a rebuilt document's window.
import '../strategies/attributes';
import '../strategies/css';
import '../strategies/label';
import '../strategies/link';
import '../strategies/role';
import '../strategies/text';
import '../strategies/xpath';
import { splitLocator } from '../../support/locator-text';
import { elementAt } from '../dom';
import type { Query } from '../protocol';
import { resolve } from '../query';
import { locate } from '../recorder/locate';
import { strategies } from '../strategies/registry';
import { parseTextMatch } from '../text';
import type { Locators } from './format';

declare const api: Locators;

const CALL = /\.(?:(first|last)\(\)|nth\((-?\d+)\)|filter\(\{ ?text: ?(.+?) ?\}\))$/;

function parse(text: string): Query {
  const [call, end, index, words] = CALL.exec(text) ?? [];
  if (call) {
    const step = words
      ? { filter: { text: parseTextMatch(words) } }
      : { nth: index ? Number(index) : end === 'last' ? -1 : 0 };
    return [...parse(text.slice(0, -call.length)), step];
  }
  const step = splitLocator(text);
  if (!Object.hasOwn(strategies, step.strategy)) throw new Error(`${step.strategy}= is not a built-in strategy`);
  return [step];
}

api.find = (parts) => resolve(parts.flatMap(parse));
api.elementAt = elementAt;
api.locatorOf = (element) => {
  const { locator, within } = locate(element);
  return within ? `${within.locator}.filter({ text: ${JSON.stringify(within.text)} }) >> ${locator}` : locator;
};
