import type { Browser } from '../browser/browser.js';
import type { RelativeLocator } from '../browser/context/relative.js';
import { targetOf } from '../browser/context/subject.js';
import type { LocatorInput } from '../browser/context/target.js';
import type { Locator } from '../browser/locator.js';
import { Scope } from '../browser/scope.js';
import { asUsers, commandOn } from '../browser/steps/command.js';
import type { WaitOptions } from '../browser/waiting/wait.js';
import { waitUntilOpen } from './arrival.js';
import { ComponentList } from './component-list.js';
import type { Component, ComponentClass } from './component.js';
import type { Page, PageClass } from './page.js';

/** What pages and components share: they find things, and hold components. */
export abstract class Container {
  readonly browser: Browser;
  readonly #scope: Pick<Scope, 'find'>;

  /** @internal */
  constructor(browser: Browser, within: Scope | Locator) {
    this.browser = browser;
    this.#scope = within.ownedBy(this);
  }

  find(locator: LocatorInput | RelativeLocator): Locator {
    return this.#scope.find(locator);
  }

  frame(locator: LocatorInput | Locator): Scope {
    return Scope.ofFrame(this.#locate(locator));
  }

  component<C extends Component>(type: ComponentClass<C>, locator: LocatorInput | Locator): C {
    return new type(this.#locate(locator));
  }

  /** A lazy list, with a component for each element that matches. */
  components<C extends Component>(type: ComponentClass<C>, locator: LocatorInput | Locator): ComponentList<C> {
    return new ComponentList(type, this.#locate(locator));
  }

  /** Waits until the browser shows that page, and gives it. */
  arriveAt<P extends Page>(type: PageClass<P>, options?: WaitOptions): Promise<P> {
    return commandOn(targetOf(this.browser)!, `arrive at ${type.name}`, async () =>
      waitUntilOpen(await asUsers(() => new type(this.browser)), options),
    );
  }

  #locate(locator: LocatorInput | Locator): Locator {
    return typeof locator === 'object' && 'find' in locator ? locator : this.find(locator);
  }
}
