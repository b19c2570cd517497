// Finds and names elements in a rebuilt page, through its frames.
import type { Locators } from '../../injected/snapshot/format.js';
import type { KnownLocator, TraceData } from '../pages/trace-page.js';

/** The build gives it: see src/injected/snapshot/locators.ts. */
declare function locatorsFor(window: Window, testIdAttribute: string | undefined, strategies: object): Locators;
/** From a script of its own, so that an extension's fault costs only its strategies. */
declare const strategiesFor: ((window: Window, document: Document) => object) | undefined;

export class PageLocators {
  readonly #byDocument = new WeakMap<Document, Locators>();
  #fields?: [field: string, matches: Element[]][];

  constructor(
    private readonly frame: HTMLIFrameElement,
    private readonly data: TraceData,
  ) {}

  /** A field's name, or a locator as a step's title spells it: `frame(#pay) >> label=Card`. */
  find(text: string): Element[] {
    const known = this.data.locators.find((each) => each.field === text || each.text === text);
    return known ? this.#matchesOf(known) : this.#find(this.frame.contentDocument!, text.split(/\s+>>\s+/));
  }

  /** In the coordinates of the top document. */
  elementAt(x: number, y: number, page = this.frame.contentDocument!): Element | undefined {
    const origin = this.originOf(page);
    const element = this.#in(page).elementAt(x - origin.x, y - origin.y);
    const inner = (element as HTMLIFrameElement | undefined)?.contentDocument;
    return (inner && this.elementAt(x, y, inner)) ?? element;
  }

  /** Of the fields that match it, the one that matches least else. */
  fieldOf(element: Element): string | undefined {
    this.#fields ??= this.data.locators.flatMap((each) => (each.field ? [[each.field, this.#orNone(each)]] : []));
    const fitting = this.#fields.filter(([, matches]) => matches.includes(element));
    return fitting.sort(([a, ofA], [b, ofB]) => ofA.length - ofB.length || a.length - b.length)[0]?.[0];
  }

  locatorOf(element: Element): string {
    const frame = this.frameOf(element.ownerDocument);
    const own = this.#in(element.ownerDocument).locatorOf(element);
    return frame ? `${this.locatorOf(frame).replace(/^((?:frame\(.*\) >> )*)(.*)$/, '$1frame($2)')} >> ${own}` : own;
  }

  /** Nothing for the top document. */
  frameOf(page: Document): Element | undefined {
    const frame = page.defaultView?.frameElement;
    return frame && frame !== this.frame ? frame : undefined;
  }

  originOf(page: Document): { x: number; y: number } {
    const frame = this.frameOf(page);
    if (!frame) return { x: 0, y: 0 };
    const [outer, box] = [this.originOf(frame.ownerDocument), frame.getBoundingClientRect()];
    return { x: outer.x + box.x + frame.clientLeft, y: outer.y + box.y + frame.clientTop };
  }

  #in(page: Document): Locators {
    if (!this.#byDocument.has(page)) {
      const strategies = typeof strategiesFor === 'function' ? strategiesFor(page.defaultView!, page) : {};
      this.#byDocument.set(page, locatorsFor(page.defaultView!, this.data.testIdAttribute, strategies));
    }
    return this.#byDocument.get(page)!;
  }

  #find(page: Document, parts: string[]): Element[] {
    const frame = /^frame\((.*)\)$/.exec(parts[0] ?? '')?.[1];
    if (!frame) return parts.length > 0 ? this.#in(page).find(parts) : [];
    const inner = (this.#in(page).find([frame])[0] as HTMLIFrameElement | undefined)?.contentDocument;
    return inner ? this.#find(inner, parts.slice(1)) : [];
  }

  #matchesOf({ frames, query }: KnownLocator): Element[] {
    const page = frames.reduce<Document | null | undefined>(
      (outer, each) => outer && (this.#in(outer).matches(each)[0] as HTMLIFrameElement | undefined)?.contentDocument,
      this.frame.contentDocument,
    );
    return page ? this.#in(page).matches(query) : [];
  }

  /** An extension's strategy may need the page's scripts, which a snapshot has not. */
  #orNone(known: KnownLocator): Element[] {
    try {
      return this.#matchesOf(known);
    } catch {
      return [];
    }
  }
}
