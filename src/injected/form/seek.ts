// Finds an option in a list that may draw only the part that is in view.
import { cutList } from '../../support/cut-list';
import { now } from '../clock';
import { lineage } from '../dom';
import { notYet, type Progress, reached } from '../goals/look';
import type { FoundOption } from '../protocol';
import { boxOf } from '../state';
import { quote } from '../text';
import type { Parts } from './fields';
import { listsOf, type Offer, offersNamed, offersOf } from './popup';
import { isWithin } from './relations';

// How long a list may take to draw the rows that it was scrolled to.
const REDRAW_MS = 1000;
const MOST_SHOWN = 30;

let last: { scroller: Element; label: string; at: number } | undefined;

export function seek(field: Parts, label: string): Progress {
  const offers = offersOf(field);
  const labels = offers.map((offer) => offer.label);
  const [option] = offersNamed(offers, label);
  const scroller = scrollerOf(field, offers);
  if (option) {
    last = undefined;
    if (scroller && reveal(option, scroller)) return { ...notYet('its list is still moving'), nextFrame: true };
    const value = option.getAttribute('data-value') ?? option.getAttribute('value') ?? label;
    return reached({ value, others: labels.filter((each) => each !== label) } satisfies FoundOption);
  }
  const miss = notYet(
    `it offers no option ${quote(label)}`,
    `its options${scroller ? ' in view' : ''}: ${cutList(labels.map(quote), MOST_SHOWN).join(', ') || 'none'}`,
  );
  if (!scroller) return miss;
  turnPage(scroller, label, offers);
  return { ...miss, nextFrame: true };
}

/** From the top to the end, and round again, since more may have loaded. It never passes rows that were not drawn. */
function turnPage(scroller: Element, label: string, offers: Offer[]): void {
  const { scrollTop, clientHeight, scrollHeight } = scroller;
  let top = 0;
  if (last?.scroller === scroller && last.label === label) {
    const seen = drawnHeight(scroller, offers);
    if (seen < clientHeight / 2 && now() - last.at < REDRAW_MS) return;
    const isAtEnd = scrollTop + clientHeight >= scrollHeight - 1;
    if (!isAtEnd) top = scrollTop + Math.max(seen, clientHeight / 2);
  }
  scroller.scrollTo({ top, behavior: 'instant' });
  last = { scroller, label, at: now() };
}

/** How far the rows reach without a gap, from the top of the view. */
function drawnHeight(scroller: Element, offers: Offer[]): number {
  const start = scroller.getBoundingClientRect().top;
  let end = start;
  for (const { top, bottom, height } of offers.map(({ element }) => boxOf(element)).sort((a, b) => a.top - b.top))
    if (top <= end + 3 * height) end = Math.max(end, bottom);
  return end - start;
}

/** Such a list often scrolls by script, with `overflow: hidden`, where a click would not scroll it. */
function reveal(option: Element, scroller: Element): boolean {
  const [box, view, before] = [boxOf(option), boxOf(scroller), scroller.scrollTop];
  const middle = box.top + box.height / 2;
  if (middle > view.top && middle < view.bottom) return false;
  scroller.scrollBy({ top: middle - view.top - view.height / 2, behavior: 'instant' });
  return scroller.scrollTop !== before;
}

export function scrollerOf(field: Parts, offers: Offer[]): Element | undefined {
  const inner = offers.at(-1)?.element ?? listsOf(field)[0];
  const scrolls = (each: Element) =>
    each.clientHeight > 0 &&
    each.scrollHeight > each.clientHeight + 4 &&
    getComputedStyle(each).overflowY !== 'visible';
  const around = inner ? lineage(inner).slice(offers.length > 0 ? 1 : 0) : [];
  return around.find((each) => !isWithin(field.controls[0]!, each) && scrolls(each));
}
