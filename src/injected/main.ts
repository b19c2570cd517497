// The engine's entry. It is bundled at build time into a function of `sharedWithPage` and the users' `locators`.
import './enter';
import './form/strategies';
import './strategies/attributes';
import './strategies/css';
import './strategies/label';
import './strategies/link';
import './strategies/role';
import './strategies/text';
import './strategies/xpath';
import { awaitLayout } from './await-layout';
import { focusedElement } from './dom';
import { held } from './goals/reading';
import { awaitLanding, disarm } from './guard';
import { leaveNatives, withNatives, withPageBuiltIns } from './natives';
import type { WaitRequest } from './protocol';
import { isPasswordField } from './state';
import { registerStrategy, type Strategy } from './strategies/registry';
import { wait } from './wait';

declare const locators: Record<string, Strategy>;

for (const [name, find] of Object.entries(locators)) {
  registerStrategy(name, (value, root) => {
    const found: unknown = withPageBuiltIns(() => find(value, root));
    if (found === null || found === undefined) return [];
    return (found as Node).nodeType ? [found as Element] : Array.from(found as Iterable<Element>);
  });
}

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
  /** A frame may hide a password field, so it counts as one. */
  focusIsSecret: () =>
    withNatives(() => {
      const focused = focusedElement();
      return focused && (isPasswordField(focused) || focused.matches('iframe, frame')) ? 'yes' : 'no';
    }),
};

Object.defineProperty(window, '__selenaut', { value: engine, configurable: true });
leaveNatives();
