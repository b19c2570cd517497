// The objects of Selenium Core that user extensions and scripts expect around them.
import { asText, normaliseSpaces, parsePairs } from '../patterns.js';
import { ACCESSORS, getInputValue } from './accessors.js';
import { ACTIONS } from './actions.js';
import { PageBot } from './bot.js';
import { triggerEvent, triggerKeyEvent } from './events.js';
import { selectCss, selectXPath, sizzle } from './locators.js';
import { PatternMatcher } from './pattern-matcher.js';
import { NODE_ACTIONS } from './protocol.js';
import { call, getText, mismatch, SeleniumError, splitLocator } from './shared.js';

export interface RollupRule {
  name: string;
  getExpandedCommands?(args: Record<string, string>): { command: string; target?: string; value?: string }[];
  expandedCommands?: { command: string; target?: string; value?: string }[];
}

export const rollups = new Map<string, RollupRule>();

export class Selenium {
  browserbot = new PageBot();

  /** Core waits for the function that an action returns; so do we, with our own timeout. */
  static decorateFunctionWithTimeout(condition: () => unknown, timeout: unknown): () => unknown {
    return Object.assign(() => condition(), { timeout: Number(timeout) });
  }

  get defaultTimeout(): number {
    return call.state.timeout;
  }

  page(): PageBot {
    return this.browserbot;
  }

  replaceVariables(text: string): string {
    const { storedVars } = call.state;
    return text.replace(/\$\{(\w+)\}/g, (written, name: string) =>
      Object.hasOwn(storedVars, name) ? String(storedVars[name]) : written,
    );
  }

  preprocessParameter(cell: string): string {
    return this.replaceVariables(cell);
  }

  makePageLoadCondition(timeout: unknown): void {
    call.reply.deferred.push(['doWaitForPageToLoad', timeout ? asText(timeout) : '']);
  }
}

const deferring =
  (method: string) =>
  (...args: unknown[]) =>
    void call.reply.deferred.push([method, ...args.map((each) => (each === undefined ? '' : asText(each)))]);
Object.assign(
  Selenium.prototype,
  ACTIONS,
  ACCESSORS,
  Object.fromEntries(NODE_ACTIONS.map((method) => [method, deferring(method)])),
);

export const selenium = new Selenium();

/** Each takes an optional comment first. */
function comparing(holds: (wanted: unknown, found: unknown) => boolean, words: string) {
  return (...args: unknown[]) => {
    const [wanted, found] = args.slice(-2);
    if (!holds(wanted, found))
      throw mismatch(
        `${args.length > 2 ? `${asText(args[0])}\n` : ''}wanted ${words}${JSON.stringify(asText(wanted))}\nfound  ${JSON.stringify(asText(found))}`,
      );
  };
}

const log = (level: 'debug' | 'info' | 'warn' | 'error') => (message: unknown) =>
  void call.reply.logs.push([level, asText(message)]);
const agent = navigator.userAgent;
const browserName = agent.includes('Firefox/') ? 'Firefox' : agent.includes('Chrome/') ? 'Google Chrome' : 'Safari';

export const GLOBALS = {
  Selenium,
  selenium,
  PageBot,
  BrowserBot: PageBot,
  MozillaBrowserBot: PageBot,
  MozillaPageBot: PageBot,
  browserbot: selenium.browserbot,
  SeleniumError,
  PatternMatcher,
  LOG: { debug: log('debug'), info: log('info'), warn: log('warn'), error: log('error'), exception: log('error') },
  Assert: {
    fail(message: string): never {
      throw mismatch(message);
    },
    equals: comparing((wanted, found) => wanted === found, ''),
    matches: comparing((wanted, found) => Boolean(PatternMatcher.matches(asText(wanted), found)), ''),
    notMatches: comparing((wanted, found) => !PatternMatcher.matches(asText(wanted), found), 'anything but '),
  },
  RollupManager: class {
    addRollupRule(rule: RollupRule): void {
      rollups.set(rule.name, rule);
    }
  },
  // The flow-control add-ons patch these as they load. Their commands are built in, so the patches need only not fail.
  HtmlRunnerTestLoop: class {},
  HtmlTestCase: class {},
  TestLoop: class {},
  objectExtend: Object.assign,
  browserVersion: {
    name: browserName,
    isFirefox: browserName === 'Firefox',
    isGecko: browserName === 'Firefox',
    isGoogleChrome: browserName === 'Google Chrome',
    isSafari: browserName !== 'Firefox',
  },
  getText,
  getInputValue,
  eval_css: selectCss,
  eval_xpath: selectXPath,
  // It looks the document over as it loads, so it waits until it is used.
  Sizzle: new Proxy(function () {}, {
    apply: (_, self, args): unknown => Reflect.apply(sizzle(), self, args),
    get: (_, name): unknown => Reflect.get(sizzle(), name),
  }),
  normalizeSpaces: normaliseSpaces,
  triggerEvent,
  triggerKeyEvent,
  parse_kwargs: parsePairs,
  parse_locator: splitLocator,
  absolutify: (url: string, base: string) => new URL(url, base).href,
  canonicalize: (url: string) => new URL(url, location.href).href,
  parseUrl: (url: string) => new URL(url),
};
