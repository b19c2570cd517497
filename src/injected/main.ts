// The engine's entry. It is bundled at build time into a function of `sharedWithPage` and the users' `locators`.
import './enter';
import './form/strategies';
import './strategies/built-in';
import { outlineLines, outlineOf } from './aria/outline';
import { awaitLayout } from './await-layout';
import { focusedElement } from './dom';
import { held } from './goals/reading';
import { awaitLanding, disarm } from './guard';
import { matchOf, survey } from './match';
import { leaveNatives, withNatives, withPageBuiltIns } from './natives';
import type { Query, WaitRequest } from './protocol';
import { resolve } from './query';
import { isPasswordField } from './state';
import { registerCustomStrategies, type Strategy } from './strategies/registry';
import { wait } from './wait';

declare const locators: Record<string, Strategy>;

registerCustomStrategies(locators, withPageBuiltIns);

let lastHeld = 0;

/** Node counts upwards. */
function hold(element: Element): number {
  held[--lastHeld] = element;
  return lastHeld;
}

/** For evidence, which is wanted also if the locator was the fault. */
function matchesOf(query: Query): Element[] {
  try {
    return query.length > 0 ? resolve(query) : [];
  } catch {
    return [];
  }
}

const asText = (read: () => unknown) => withNatives(() => JSON.stringify(read()));

// Answers are text, so that no driver's serialiser meets a page's broken built-ins.
const engine = {
  async wait(request: WaitRequest, element?: Element): Promise<string> {
    const outcome = await wait(request, element);
    return withNatives(() => JSON.stringify(outcome));
  },
  awaitLanding,
  awaitLayout,
  disarm: () => withNatives(disarm),
  take(id: number): Element | undefined {
    const element = held[id];
    delete held[id];
    return element;
  },
  match: (query: Query) => asText(() => matchOf(matchesOf(query))),
  survey: () => asText(survey),
  outline: () => withNatives(() => outlineLines(outlineOf(document.body ?? document.documentElement)).join('\n')),
  /** `take` is the bundle of src/injected/snapshot. */
  snapshot: (query: Query, take: (targets: Element[], holdFrame: typeof hold) => unknown) =>
    asText(() => take(matchesOf(query), hold)),
  /** A frame may hide a password field, so it counts as one. */
  focusIsSecret: () =>
    withNatives(() => {
      const focused = focusedElement();
      return focused && (isPasswordField(focused) || focused.matches('iframe, frame')) ? 'yes' : 'no';
    }),
};

Object.defineProperty(window, '__selenaut', { value: engine, configurable: true });
leaveNatives();
