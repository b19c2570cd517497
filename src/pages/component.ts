import { Browser } from '../browser/browser.js';
import { registerSubject, subjectOf } from '../browser/context/subject.js';
import type { Locator } from '../browser/locator.js';
import { Container } from './container.js';

export type ComponentClass<C extends Component = Component> = new (root: Locator) => C;

/** A part of a screen. It finds only inside its root. */
export class Component extends Container {
  readonly root: Locator;

  constructor(root: Locator) {
    const subject = subjectOf(root);
    if (subject?.kind !== 'elements') throw new TypeError(`${new.target.name} needs a locator as its root.`);
    super(Browser.of(subject.target.userContext, subject.target.tab), root);
    this.root = root;
    registerSubject(this, subject);
  }
}
