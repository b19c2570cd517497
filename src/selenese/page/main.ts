// Bundled at build time into a function of `loader`, `facts`, `locators` and `version`.
import { isStillLoading } from '../../injected/loading.js';
import { parsePairs } from '../patterns.js';
import type { Method } from './actions.js';
import { registered } from './bot.js';
import { withExtensionBuiltIns } from './built-ins.js';
import { rollups, Selenium, selenium } from './globals.js';
import { INTERNALS } from './internals.js';
import { addedPatternKinds, PatternMatcher } from './pattern-matcher.js';
import type { PageReply, PageRequest, SourceFacts } from './protocol.js';
import { bareVariables, isPlain, load, type Loader, restore, save, toJson } from './scope.js';
import { call, SeleniumError } from './shared.js';

declare const loader: Loader;
declare const facts: SourceFacts;
declare const locators: typeof registered;
declare const version: number;

const methods = Selenium.prototype as unknown as Record<string, Method>;
// Those of a class are not enumerable.
const ownMethods = () =>
  Object.entries(Object.getOwnPropertyDescriptors(methods)).map(
    ([name, { value }]) => [name, value as unknown] as const,
  );
const builtIn = new Map(ownMethods());
let isLoaded = false;
let condition: ((() => unknown) & { timeout?: number }) | undefined;

Object.assign(registered, locators);
Object.assign(INTERNALS, {
  userMethods: (): unknown =>
    Object.fromEntries([
      ...ownMethods().flatMap(([name, method]) =>
        typeof method === 'function' && method !== builtIn.get(name) ? [[name, method.length]] : [],
      ),
      ...addedPatternKinds().map((kind) => [`pattern ${kind}`, 1]),
    ]),
  matchesPattern: (pattern: string, text: string) => Boolean(PatternMatcher.matches(pattern, text)),
  isTrue: (script: string) => Boolean(call.evaluate(script, bareVariables)),
  evaluate: (script: string) => call.evaluate(script, call.state.storedVars),
  isConditionMet: () => Boolean(condition ? condition() : true),
  expandRollup(name: string, args: string) {
    const rule = rollups.get(name);
    if (!rule) throw SeleniumError(`There is no rollup named "${name}"`);
    return (rule.getExpandedCommands?.(parsePairs(args)) ?? rule.expandedCommands ?? []).map(
      ({ command, target = '', value = '' }) => [command, String(target), String(value)],
    );
  },
});

function mark(view: Window): void {
  try {
    Object.assign(view.document, { __selenautSeen: true });
  } catch {
    // Of another origin; its own frames may not be.
  }
  for (let at = 0; at < view.length; at++) mark(view[at]!);
}

function answer({ method, args, state, marks, waitsForLoad }: PageRequest): PageReply {
  if (waitsForLoad && isStillLoading()) return { isLoading: true };
  Object.assign(call, { state, reply: { deferred: [], logs: [], secrets: [] } });
  if (marks) mark(window.top!);
  const reply: PageReply = call.reply;
  try {
    const carryOut = () => {
      if (!isLoaded) load(loader, facts);
      isLoaded = true;
      restore();
      const run = (Object.hasOwn(INTERNALS, method) ? INTERNALS : methods)[method];
      if (!run) throw SeleniumError(`There is no ${method} in the page`);
      return run.apply(selenium, args as [string, string]);
    };
    const value = facts.touchesBuiltIns ? withExtensionBuiltIns(carryOut) : carryOut();
    if (typeof value === 'function' && method.startsWith('do'))
      [condition, reply.hasCondition] = [value as typeof condition, true];
    // eslint-disable-next-line @typescript-eslint/no-base-to-string
    const portable = () => (value === undefined || isPlain(value, 0) ? value : String(value));
    reply.value = reply.hasCondition ? condition!.timeout : portable();
  } catch (thrown) {
    const error = (thrown ?? {}) as Error & { isAssertionFailedError?: boolean; isMistake?: boolean };
    const kind = error.name && error.name !== 'Error' ? `${error.name}: ` : '';
    reply.error = {
      message: kind + (error.message ?? String(thrown)),
      isMismatch: error.isAssertionFailedError === true,
      isMistake: error.isMistake === true || !isLoaded,
    };
  }
  if (isLoaded) save();
  return { ...reply, state };
}

Object.defineProperty(window, '__selenautCore', {
  value: { version, run: (request: PageRequest) => toJson(answer(request)) },
  configurable: true,
});
