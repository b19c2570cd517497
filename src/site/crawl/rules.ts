// Which links a crawl follows.
import robotsParser from 'robots-parser';
import type { Browser } from '../../browser/browser.js';
import { fitsWildcard } from '../../config/selection.js';
import type { CrawlOptions } from '../../config/tasks.js';
import { pathOf } from './model.js';
import { fetchRobots } from './robots.js';

const AGENT = 'Selenaut';
const LONGEST_URL = 2000;
const SIGN_OUT =
  /(?<!\p{L})((log|sign)[-_ +]?(out|off)|abmelden|ausloggen|d[ée]connexion|uitloggen|cerrar[-_ ]sesi[oó]n)(?!\p{L})/iu;
const DOWNLOAD =
  /\.(pdf|zip|gz|tgz|bz2|xz|tar|7z|rar|exe|msi|dmg|pkg|deb|rpm|apk|jar|iso|bin|csv|docx?|xlsx?|pptx?|od[tsp]|epub|ics|mp[34]|mov|avi|webm|wav|ogg)$/i;

export interface Link {
  url: string;
  text: string;
  isDownload: boolean;
  /** A script sends it as a form. */
  hasMethod: boolean;
}

type Robots = ReturnType<typeof robotsParser.default>;

export class Rules {
  #robots?: Robots;

  constructor(
    readonly origin: string,
    private readonly options: CrawlOptions,
  ) {}

  /** The least time between two pages. */
  get gapMs(): number {
    return 1000 * Math.max(1 / (this.options.rate ?? Infinity), this.#robots?.getCrawlDelay(AGENT) ?? 0);
  }

  async readRobots(browser: Browser): Promise<void> {
    if (this.options.ignoreRobots) return;
    const text = await fetchRobots(browser, this.origin);
    this.#robots = (robotsParser as unknown as typeof robotsParser.default)(`${this.origin}/robots.txt`, text);
  }

  /** Why this link is not to be followed. */
  objection({ url, text, isDownload, hasMethod }: Link): string | undefined {
    const { include = [] } = this.options;
    if (SIGN_OUT.test(text)) return 'sign-out';
    if (isDownload || DOWNLOAD.test(new URL(url).pathname)) return 'download';
    if (hasMethod) return 'form';
    if (url.length > LONGEST_URL) return 'too long';
    return (
      this.barrier(url) ??
      (include.length > 0 && !include.some((pattern) => fits(pattern, url)) ? 'not included' : undefined)
    );
  }

  /** Why the browser must not go there, not even after a redirect. */
  barrier(url: string): string | undefined {
    if (URL.parse(url)?.origin !== this.origin) return 'other origin';
    if (SIGN_OUT.test(pathOf(url))) return 'sign-out';
    if (this.isForbidden(url)) return 'robots.txt';
    return this.options.exclude?.some((pattern) => fits(pattern, url)) ? 'excluded' : undefined;
  }

  isForbidden(url: string): boolean {
    return this.#robots?.isDisallowed(url, AGENT) === true;
  }
}

/** With `*`, it must fit the whole path or URL. Without, it may stand anywhere in it. */
function fits(pattern: string, url: string): boolean {
  const [path, wanted] = [pathOf(url), pattern.replace(/[^!-~]/gu, encodeURIComponent)];
  if (!wanted.includes('*'))
    return wanted.startsWith('/') ? path.startsWith(wanted) : (/^https?:/.test(wanted) ? url : path).includes(wanted);
  return [path, path.replace(/[?#].*/, ''), url].some((each) => fitsWildcard(wanted, each));
}

/** Without credentials, and without a fragment unless that is a route, as `#/cart` is. */
export function normalised(address: string): string | undefined {
  const url = URL.parse(address);
  if (!url || !/^https?:$/.test(url.protocol)) return undefined;
  const route = /^#!?\/.|^#![^/]/.test(url.hash) ? url.hash : '';
  return url.origin + url.pathname + url.search + route;
}
