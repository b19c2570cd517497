// Finds an option in a list that may draw only the part that is in view.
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
const REDRAW_MS = 100;
const MOST_SHOWN = 30;

let last: { scroller: Element; label: string; drawn: string; at: number } | undefined;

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
    `its options${scroller ? ' in view' : ''}: ${labels.slice(0, MOST_SHOWN).map(quote).join(', ') || 'none'}`,
  );
  if (!scroller) return miss;
  turnPage(scroller, label, labels.join('\n'));
  return { ...miss, nextFrame: true };
}

/** From the top to the end, and round again, since more may have loaded. */
function turnPage(scroller: Element, label: string, drawn: string): void {
  const isSameSearch = last?.scroller === scroller && last.label === label;
  if (isSameSearch && last!.drawn === drawn && now() - last!.at < REDRAW_MS) return;
  const { scrollTop, clientHeight, scrollHeight } = scroller;
  const isAtEnd = scrollTop + clientHeight >= scrollHeight - 1;
  scroller.scrollTo({ top: isSameSearch && !isAtEnd ? scrollTop + clientHeight : 0, behavior: 'instant' });
  last = { scroller, label, drawn, at: now() };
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
