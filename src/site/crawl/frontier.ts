import type { CrawlOptions } from '../../config/tasks.js';
import { type Crawl, pathOf } from './model.js';
import { type Link, normalised, type Rules } from './rules.js';

const MOST_SOURCES = 50;
const MOST_SKIPPED = 5000;
// A calendar leads from one dated page to the next for ever.
const DATED =
  /(?<!\d)(19|20)\d\d[-/._]?(0?[1-9]|1[0-2])(?!\d)|(?<!\d)(19|20)\d\d-?\d\d-?\d\d|[?&/](year|month|week|day|date)[=/]|calendar/i;
const MOST_DATED_IN_A_ROW = 12;

export interface QueuedPage {
  url: string;
  depth: number;
  datedInARow: number;
  linkedFrom: string[];
}

/** The pages that are known, and those that come next. */
export class Frontier {
  readonly #known = new Map<string, QueuedPage>();
  readonly #skipped = new Map<string, string>();
  #next: QueuedPage[] = [];
  #count = 0;

  constructor(
    start: string,
    private readonly rules: Rules,
    private readonly options: CrawlOptions,
  ) {
    this.#add({ url: start, depth: 0, datedInARow: 0, linkedFrom: [] });
  }

  get size(): number {
    return this.#count;
  }

  get skipped(): Crawl['skipped'] {
    return [...this.#skipped].map(([url, reason]) => ({ url, reason }));
  }

  /** The pages one link further out. */
  takeLevel(): QueuedPage[] {
    return this.#next.splice(0);
  }

  /** A redirect has shown that a stop has this address too. */
  alias(url: string, stop: QueuedPage): void {
    if (!this.#known.has(url)) this.#known.set(url, stop);
  }

  skip(url: string, reason: string): void {
    if (this.#skipped.size < MOST_SKIPPED || reason === 'sign-out') this.#skipped.set(url, reason);
  }

  follow(from: QueuedPage, links: Link[]): void {
    const { maxPages = 500, maxDepth = 50 } = this.options;
    const own = links.flatMap((link) => {
      const url = normalised(link.url);
      return url?.startsWith(`${this.rules.origin}/`) ? [{ ...link, url }] : [];
    });
    // First, since one link to an address may show what another to the same hides.
    for (const link of own) {
      const reason = this.#known.has(link.url) ? undefined : this.rules.objection(link);
      if (reason) this.skip(link.url, reason);
    }
    for (const link of own) {
      const { url } = link;
      const known = this.#known.get(url);
      if (known) {
        const { linkedFrom } = known;
        if (known !== from && linkedFrom.length < MOST_SOURCES && !linkedFrom.includes(from.url))
          linkedFrom.push(from.url);
        continue;
      }
      if (this.rules.objection(link) || /^(sign-out|download|form)$/.test(this.#skipped.get(url) ?? '')) continue;
      const datedInARow = DATED.test(pathOf(url)) ? from.datedInARow + 1 : 0;
      if (datedInARow > MOST_DATED_IN_A_ROW) this.skip(url, 'endless calendar');
      else if (from.depth >= maxDepth) this.skip(url, 'past the depth limit');
      else if (this.#count >= maxPages) this.skip(url, 'past the page limit');
      else this.#add({ url, depth: from.depth + 1, datedInARow, linkedFrom: [from.url] });
    }
  }

  #add(stop: QueuedPage): void {
    this.#skipped.delete(stop.url);
    this.#known.set(stop.url, stop);
    this.#next.push(stop);
    this.#count++;
  }
}
