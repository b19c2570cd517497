import { Settling } from '../../browser/actions/settle.js';
import type { Browser } from '../../browser/browser.js';
import { targetOf } from '../../browser/context/subject.js';
import type { PageRequest, RouteAnswer } from '../../browser/network/routes.js';
import { causeOf } from '../../browser/steps/errors.js';
import { LoadError } from '../../channel/channel.js';
import type { Settings } from '../../config/settings.js';
import { unexpectedErrors } from '../../runner/attempt/page-errors.js';
import { ignore, InfrastructureError, messageOf } from '../../support/errors.js';
import { within } from '../../support/time.js';
import { holdStill } from '../../visual/still.js';
import { openSource } from '../source.js';
import type { CrawledPage } from './model.js';
import { type Link, normalised, type Rules } from './rules.js';

const MOST_FAILED_REQUESTS = 20;
const MOST_LINKS = 10_000;

export interface Sight extends Omit<CrawledPage, 'url' | 'linkedFrom' | 'screenshot'> {
  links: Link[];
  image?: Buffer;
  /** It turned out to be no page. */
  isDownload?: true;
  /** It did not load, and its browser may be stuck. */
  hasFailed?: true;
}

/** Looks at one page after another, in one browser. */
export class Visitor {
  #settling!: Settling;
  #sight!: Sight;
  #wanted?: string;
  /** The page that was let through last. */
  #admitted?: string;

  static async prepare(browser: Browser, rules: Rules, pageErrors: Settings['pageErrors']): Promise<Visitor> {
    const visitor = new Visitor(browser, rules, pageErrors);
    const { userContext } = targetOf(browser)!;
    userContext.events.on('requestFailed', (text) => {
      const failed = visitor.#sight?.failedRequests;
      if (failed?.length < MOST_FAILED_REQUESTS) failed.push(text);
    });
    if (userContext.context.network) {
      userContext.traffic.bypassServiceWorkers();
      await userContext.traffic.route('**', (request) => visitor.#admit(request));
      // A browser's own page for an error without a body may tell no status.
      await userContext.traffic.listen(
        ({ url, status }) => url.replace(/#.*/, '') === visitor.#admitted && (visitor.#sight.status = status),
      );
    }
    visitor.#settling = await Settling.watch(targetOf(browser)!);
    return visitor;
  }

  private constructor(
    private readonly browser: Browser,
    private readonly rules: Rules,
    private readonly pageErrors: Settings['pageErrors'],
  ) {}

  async visit(url: string, fullPage = false): Promise<Sight> {
    const { userContext } = targetOf(this.browser)!;
    // So that no late error of the last page counts for this one, and a hash route loads afresh.
    await this.browser.open('about:blank');
    userContext.events.takePageErrors();
    const sight: Sight = (this.#sight = { status: 0, title: '', errors: [], failedRequests: [], links: [] });
    this.#wanted = url.replace(/#.*/, '');
    try {
      await this.#look(url, sight, fullPage);
    } catch (error) {
      if (error instanceof InfrastructureError) throw error;
      return { ...sight, errors: [messageOf(error).split('\n').at(-1)!.trim()], hasFailed: true };
    }
    await within(3000, userContext.context.flush(), ignore);
    if (this.pageErrors.action === 'fail')
      sight.errors = unexpectedErrors(
        userContext.events.takePageErrors().map(({ text }) => text),
        this.pageErrors.allow,
      );
    for (const popup of (await this.browser.windows()).filter((each) => each !== this.browser)) await popup.close();
    return sight;
  }

  #admit({ url, method, isNavigation }: PageRequest): RouteAnswer | undefined {
    if (!isNavigation) return undefined;
    const address = url.replace(/#.*/, '');
    if (method === 'GET' && (address === this.#wanted || !this.rules.barrier(address)))
      return void (this.#admitted = address);
    if (method === 'GET') this.#sight.redirectedTo = normalised(url);
    // With this answer, a browser stays where it is.
    if (address === this.#admitted) this.#admitted = undefined;
    return { status: 204 };
  }

  async #look(url: string, sight: Sight, fullPage: boolean): Promise<void> {
    const { browser } = this;
    await openSource(browser, { url }).catch((error: Error) => {
      if (!sight.redirectedTo && !causeOf(error, LoadError)?.wasAborted) throw error;
    });
    await this.#settling.settled();
    const { href, status, title, links } = await browser.evaluate(readPage, MOST_LINKS);
    if (href === 'about:blank') return void (sight.redirectedTo ?? (sight.isDownload = true));
    // Chromium shows a page of its own for an error without a body.
    const address = normalised(href) ?? url;
    if (address !== url) sight.redirectedTo = address;
    // Where requests cannot be stopped, the browser has been there, and the crawl at least goes no further.
    if (new URL(address).origin !== this.rules.origin) return;
    sight.status = status || sight.status;
    sight.title = title;
    sight.links = status >= 400 ? [] : links;
    if (href.startsWith('chrome-error:') && sight.status < 400) throw new Error('the browser shows its own error page');
    sight.failedRequests = sight.failedRequests.filter((text) => !text.startsWith(`${address.replace(/#.*/, '')} `));
    await holdStill(targetOf(browser)!).catch(ignore);
    sight.image = await browser.screenshot({ fullPage }).catch(() => browser.screenshot());
  }
}

/** Runs in the page. */
function readPage(mostLinks: number): { href: string; status: number; title: string; links: Link[] } {
  const roots: (Document | ShadowRoot)[] = [document];
  const links: Link[] = [];
  for (const root of roots) {
    for (const element of root.querySelectorAll('*')) {
      const inner = element.shadowRoot ?? (element as HTMLIFrameElement).contentDocument;
      if (inner) roots.push(inner);
      const href = element.matches('a, area') ? element.getAttribute('href') : null;
      if (href === null || links.length >= mostLinks) continue;
      const names = [
        element.textContent,
        element.getAttribute('aria-label'),
        element.getAttribute('title'),
        element.querySelector('img')?.alt,
      ].map((name) => (name ?? '').replace(/\s+/g, ' ').trim());
      // Through a new element, since a link in SVG does not resolve its own address.
      const link = element.ownerDocument.createElement('a');
      link.href = href;
      links.push({
        url: link.href,
        text: names.filter((name) => name && name.length <= 40).join(' '),
        isDownload: element.hasAttribute('download'),
        hasMethod: element.matches(
          '[data-method]:not([data-method=get i]), [data-turbo-method]:not([data-turbo-method=get i])',
        ),
      });
    }
  }
  const [navigation] = performance.getEntriesByType('navigation') as PerformanceNavigationTiming[];
  return { href: location.href, status: navigation?.responseStatus ?? 0, title: document.title, links };
}
