import type { LocatorFilter } from '../browser/context/filter.js';
import { registerSubject, subjectOf } from '../browser/context/subject.js';
import type { Locator } from '../browser/locator.js';
import { commandOn } from '../browser/steps/command.js';
import { Wait } from '../browser/waiting/wait.js';
import type { Component, ComponentClass } from './component.js';

/** Components of one class. Like a locator, it looks at the page only when it is used. */
export class ComponentList<C extends Component> {
  /** Matches the root of every component in the list. */
  readonly root: Locator;
  readonly #type: ComponentClass<C>;

  /** @internal */
  constructor(type: ComponentClass<C>, root: Locator) {
    this.#type = type;
    this.root = root;
    registerSubject(this, subjectOf(root)!);
  }

  nth(index: number): C {
    return new this.#type(this.root.nth(index));
  }

  first(): C {
    return new this.#type(this.root.first());
  }

  last(): C {
    return new this.#type(this.root.last());
  }

  filter(filter: LocatorFilter): ComponentList<C> {
    return new ComponentList(this.#type, this.root.filter(filter));
  }

  count(): Promise<number> {
    return this.root.count();
  }

  /** A component for each element that matches now. */
  all(): Promise<C[]> {
    const { target } = subjectOf(this.root)!;
    return commandOn(target, `list ${this.root.toString()}`, async () => {
      const { value } = await new Wait(target).reach({ kind: 'read', what: 'count' });
      return Array.from({ length: value as number }, (_, index) => this.nth(index));
    });
  }
}
