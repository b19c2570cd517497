// Shows a snapshot under a pane that takes the pointer, so that the page itself gets no input.
import type { Locators } from '../../injected/snapshot/format.js';
import type { TraceData } from '../pages/trace-page.js';
import { make } from './dom.js';
import { rebuild } from './rebuild.js';

/** The build gives it: see src/injected/snapshot/locators.ts. */
declare function locatorsFor(window: Window, testIdAttribute?: string): Locators;

const MOST_MARKS = 200;
const byId = <T extends HTMLElement>(id: string) => document.getElementById(id) as T;

export class PagePanel {
  readonly #input = byId<HTMLInputElement>('locator');
  readonly #stage = make('div', { className: 'stage' });
  readonly #pane = make('div', { className: 'pane' });
  readonly #locators = new WeakMap<Document, Locators>();
  readonly #marked: Record<'target' | 'match' | 'pointed', Element[]> = { target: [], match: [], pointed: [] };
  #frame?: HTMLIFrameElement;
  #shown?: number;

  constructor(private readonly data: TraceData) {
    byId('screen').append(this.#stage);
    new ResizeObserver(() => requestAnimationFrame(() => this.#fit())).observe(byId('page'));
    this.#input.addEventListener('input', () => this.#search());
    this.#pane.addEventListener('pointermove', (event) => this.#point(this.#elementAt(event)));
    this.#pane.addEventListener('pointerleave', () => this.#point(undefined));
    this.#pane.addEventListener('wheel', (event) => this.#scroll(event));
    this.#pane.addEventListener('click', (event) => {
      const element = this.#elementAt(event);
      this.#input.value = element ? this.#locatorOf(element) : '';
      this.#search();
    });
  }

  show(index: number | undefined): void {
    byId('page').hidden = index === undefined;
    if (index === undefined || index === this.#shown) return;
    this.#shown = index;
    const { url, width, height, isCut } = this.data.snapshots.documents[index]!;
    byId('address').textContent = url.slice(0, 200) + (isCut ? ' (only its first part was kept)' : '');
    this.#frame = make('iframe', { title: 'The page', tabIndex: -1, width: `${width}`, height: `${height}` });
    this.#frame.sandbox.add('allow-same-origin');
    this.#stage.replaceChildren(this.#frame, this.#pane);
    this.#fit();
    this.#marked.target = rebuild(this.#frame, index, this.data.snapshots);
    this.#marked.pointed = [];
    this.#search();
    // Images and fonts move things when they have been decoded.
    this.#frame.contentDocument!.addEventListener('load', () => this.#draw(), true);
    void this.#frame.contentDocument!.fonts.ready.then(() => this.#draw());
  }

  #fit(): void {
    if (!this.#frame) return;
    const scale = Math.min(1, byId('screen').clientWidth / Number(this.#frame.width));
    this.#stage.style.scale = String(scale);
    byId('screen').style.height = `${Number(this.#frame.height) * scale}px`;
  }

  #in(page: Document): Locators {
    if (!this.#locators.has(page)) this.#locators.set(page, locatorsFor(page.defaultView!, this.data.testIdAttribute));
    return this.#locators.get(page)!;
  }

  #search(): void {
    const text = this.#input.value.trim();
    this.#marked.match = [];
    try {
      const found = (this.#marked.match = text
        ? this.#find(this.#frame!.contentDocument!, text.split(/\s+>>\s+/))
        : []);
      byId('found').textContent = text && `${found.length} ${found.length === 1 ? 'match' : 'matches'}`;
      if (found[0]) this.#reveal(found[0]);
    } catch (error) {
      byId('found').textContent = (error as Error).message;
    }
    this.#draw();
  }

  /** As a step's title spells it: `frame(#pay) >> label=Card`. */
  #find(page: Document, parts: string[]): Element[] {
    const frame = /^frame\((.*)\)$/.exec(parts[0] ?? '')?.[1];
    if (!frame) return parts.length > 0 ? this.#in(page).find(parts) : [];
    const inner = (this.#in(page).find([frame])[0] as HTMLIFrameElement | undefined)?.contentDocument;
    return inner ? this.#find(inner, parts.slice(1)) : [];
  }

  /** `scrollIntoView` also scrolls the viewer. */
  #reveal(element: Element): void {
    const [left, top] = [scrollX, scrollY];
    element.scrollIntoView({ block: 'nearest', behavior: 'instant' });
    scrollTo(left, top);
  }

  #elementAt({ offsetX, offsetY }: MouseEvent): Element | undefined {
    const inside = (page: Document): Element | undefined => {
      const origin = this.#originOf(page);
      const element = this.#in(page).elementAt(offsetX - origin.x, offsetY - origin.y);
      const inner = (element as HTMLIFrameElement | undefined)?.contentDocument;
      return (inner && inside(inner)) ?? element;
    };
    return inside(this.#frame!.contentDocument!);
  }

  #locatorOf(element: Element): string {
    const frame = this.#frameOf(element.ownerDocument);
    const own = this.#in(element.ownerDocument).locatorOf(element);
    return frame ? `${this.#locatorOf(frame).replace(/^((?:frame\(.*\) >> )*)(.*)$/, '$1frame($2)')} >> ${own}` : own;
  }

  #point(element: Element | undefined): void {
    if (element === this.#marked.pointed[0]) return;
    this.#marked.pointed = element ? [element] : [];
    byId('pointed').textContent = element ? this.#locatorOf(element) : '';
    this.#draw();
  }

  #scroll(event: WheelEvent): void {
    const above = (each: Element) =>
      each.assignedSlot ??
      each.parentElement ??
      (each.parentNode as ShadowRoot).host ??
      this.#frameOf(each.ownerDocument);
    for (let at: Element | undefined = this.#elementAt(event); at; at = above(at)) {
      const [left, top] = [at.scrollLeft, at.scrollTop];
      at.scrollBy({ left: event.deltaX, top: event.deltaY, behavior: 'instant' });
      if (at.scrollLeft === left && at.scrollTop === top) continue;
      event.preventDefault();
      return this.#draw();
    }
  }

  #draw(): void {
    const marks = Object.entries(this.#marked).flatMap(([className, elements]) =>
      elements.slice(0, MOST_MARKS).flatMap((element) => {
        const [box, origin] = [element.getBoundingClientRect(), this.#originOf(element.ownerDocument)];
        const mark = make('div', { className });
        mark.style.cssText = `left:${origin.x + box.x}px;top:${origin.y + box.y}px;width:${box.width}px;height:${box.height}px`;
        return box.width + box.height > 0 ? mark : [];
      }),
    );
    this.#pane.replaceChildren(...marks);
  }

  /** Nothing for the top document. */
  #frameOf(page: Document): Element | undefined {
    const frame = page.defaultView?.frameElement;
    return frame && frame !== this.#frame ? frame : undefined;
  }

  #originOf(page: Document): { x: number; y: number } {
    const frame = this.#frameOf(page);
    if (!frame) return { x: 0, y: 0 };
    const [outer, box] = [this.#originOf(frame.ownerDocument), frame.getBoundingClientRect()];
    return { x: outer.x + box.x + frame.clientLeft, y: outer.y + box.y + frame.clientTop };
  }
}
