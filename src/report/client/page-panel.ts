// Shows a snapshot under a pane that takes the pointer, so that the page itself gets no input.
import type { TraceData } from '../pages/trace-page.js';
import { byId, make } from './dom.js';
import { PageLocators } from './page-locators.js';
import { rebuild } from './rebuild.js';

const MOST_MARKS = 200;
const LABEL_OFFSET = 16;

export class PagePanel {
  readonly #input = byId<HTMLInputElement>('locator');
  readonly #screen = byId('screen');
  readonly #stage = make('div', { className: 'stage' });
  /** It has the size of the scaled stage. */
  readonly #holder = make('div', { className: 'holder' }, this.#stage);
  readonly #pane = make('div', { className: 'pane' });
  readonly #marked: Record<'target' | 'match' | 'pointed', Element[]> = { target: [], match: [], pointed: [] };
  #frame?: HTMLIFrameElement;
  #locators?: PageLocators;
  #shown?: number;
  #point?: { x: number; y: number };

  constructor(private readonly data: TraceData) {
    new ResizeObserver(() => requestAnimationFrame(() => this.#fit())).observe(this.#screen);
    this.#input.addEventListener('input', () => this.#search());
    this.#pane.addEventListener('pointermove', (event) => this.#label(this.#elementAt(event), event));
    this.#pane.addEventListener('pointerleave', (event) => this.#label(undefined, event));
    this.#pane.addEventListener('wheel', (event) => this.#scroll(event));
    this.#pane.addEventListener('click', (event) => {
      const element = this.#elementAt(event);
      this.#input.value = element ? this.#locators!.locatorOf(element) : '';
      this.#search();
    });
    byId('enlarge').addEventListener('click', () => this.#enlarge(!this.#isEnlarged));
    addEventListener('keydown', ({ key }) => key === 'Escape' && this.#enlarge(false));
  }

  /** `point` is where the pointer acted. */
  show(index: number, point?: { x: number; y: number }): void {
    this.#point = point;
    if (index === this.#shown) return this.#draw();
    this.#shown = index;
    const { url, width, height, isCut } = this.data.snapshots.documents[index]!;
    byId('address').textContent = url.slice(0, 200) + (isCut ? ' (only its first part was kept)' : '');
    this.#input.disabled = false;
    this.#frame = make('iframe', { title: 'The page', tabIndex: -1, width: `${width}`, height: `${height}` });
    this.#frame.sandbox.add('allow-same-origin');
    this.#stage.replaceChildren(this.#frame, this.#pane);
    this.#screen.replaceChildren(this.#holder);
    this.#fit();
    this.#locators = new PageLocators(this.#frame, this.data);
    this.#marked.target = rebuild(this.#frame, index, this.data.snapshots);
    this.#marked.pointed = [];
    this.#search();
    // Images and fonts move things when they have been decoded.
    this.#frame.contentDocument!.addEventListener('load', () => this.#draw(), true);
    void this.#frame.contentDocument!.fonts.ready.then(() => this.#draw());
  }

  /** A picture, the video or a note, in place of a snapshot. */
  showOther(content: HTMLElement): void {
    this.#shown = this.#frame = undefined;
    this.#input.disabled = true;
    for (const id of ['address', 'found']) byId(id).textContent = '';
    byId('pointed').hidden = true;
    if (content.parentNode !== this.#screen) this.#screen.replaceChildren(content);
  }

  get #isEnlarged(): boolean {
    return byId('page').classList.contains('enlarged');
  }

  #enlarge(isOn: boolean): void {
    byId('page').classList.toggle('enlarged', isOn);
    byId('enlarge').ariaPressed = String(isOn);
    this.#fit();
  }

  #fit(): void {
    if (!this.#frame) return;
    const [width, height] = [Number(this.#frame.width), Number(this.#frame.height)];
    const { clientWidth, clientHeight } = this.#screen;
    const scale = this.#isEnlarged ? 1 : Math.min(1, clientWidth / width, clientHeight / height);
    this.#stage.style.scale = String(scale);
    this.#holder.style.cssText = `width:${Math.floor(width * scale)}px;height:${Math.floor(height * scale)}px`;
  }

  #search(): void {
    const text = this.#input.value.trim();
    this.#marked.match = [];
    try {
      const found = (this.#marked.match = text ? this.#locators!.find(text) : []);
      byId('found').textContent = text && `${found.length} ${found.length === 1 ? 'match' : 'matches'}`;
      if (found[0]) this.#reveal(found[0]);
    } catch (error) {
      byId('found').textContent = (error as Error).message;
    }
    this.#draw();
  }

  /** `scrollIntoView` also scrolls the viewer. */
  #reveal(element: Element): void {
    const [left, top] = [scrollX, scrollY];
    element.scrollIntoView({ block: 'nearest', behavior: 'instant' });
    scrollTo(left, top);
  }

  #elementAt({ offsetX, offsetY }: MouseEvent): Element | undefined {
    return this.#locators!.elementAt(offsetX, offsetY);
  }

  #label(element: Element | undefined, { clientX, clientY }: MouseEvent): void {
    const label = byId('pointed');
    label.hidden = !element;
    if (element !== this.#marked.pointed[0]) {
      this.#marked.pointed = element ? [element] : [];
      label.textContent = element ? (this.#locators!.fieldOf(element) ?? this.#locators!.locatorOf(element)) : '';
      this.#draw();
    }
    const left = Math.max(0, Math.min(clientX + LABEL_OFFSET, innerWidth - label.offsetWidth - 4));
    const below = clientY + LABEL_OFFSET;
    const top = below + label.offsetHeight > innerHeight ? clientY - LABEL_OFFSET - label.offsetHeight : below;
    label.style.translate = `${left}px ${top}px`;
  }

  #scroll(event: WheelEvent): void {
    const above = (each: Element) =>
      each.assignedSlot ??
      each.parentElement ??
      (each.parentNode as ShadowRoot).host ??
      this.#locators!.frameOf(each.ownerDocument);
    for (let at: Element | undefined = this.#elementAt(event); at; at = above(at)) {
      const [left, top] = [at.scrollLeft, at.scrollTop];
      at.scrollBy({ left: event.deltaX, top: event.deltaY, behavior: 'instant' });
      if (at.scrollLeft === left && at.scrollTop === top) continue;
      event.preventDefault();
      this.#point = undefined;
      return this.#draw();
    }
  }

  #draw(): void {
    if (!this.#frame) return;
    const marks = Object.entries(this.#marked).flatMap(([className, elements]) =>
      elements.slice(0, MOST_MARKS).flatMap((element) => {
        const [box, origin] = [element.getBoundingClientRect(), this.#locators!.originOf(element.ownerDocument)];
        const mark = make('div', { className });
        mark.style.cssText = `left:${origin.x + box.x}px;top:${origin.y + box.y}px;width:${box.width}px;height:${box.height}px`;
        return box.width + box.height > 0 ? mark : [];
      }),
    );
    this.#pane.replaceChildren(...marks);
    if (!this.#point) return;
    const dot = this.#pane.appendChild(make('div', { className: 'point' }));
    dot.style.cssText = `left:${this.#point.x}px;top:${this.#point.y}px`;
  }
}
