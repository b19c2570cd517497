import path from 'node:path';
import type { BrowserState } from '../../browser/actions/state-format.js';
import type { Browser } from '../../browser/browser.js';
import { targetOf } from '../../browser/context/subject.js';
import { decodeLeniently } from '../../browser/network/urls.js';
import type { CrawlOptions } from '../../config/tasks.js';
import { loadModule } from '../../extensions/modules.js';
import type { Workbench } from '../../runner/workbench.js';
import { InfrastructureError, SetupError } from '../../support/errors.js';
import { pause, realNow } from '../../support/real-time.js';
import { isFile } from '../../support/text-file.js';
import { addressOf } from '../source.js';
import { CrawlFolder } from './folder.js';
import { Frontier, type QueuedPage } from './frontier.js';
import { type Crawl, CRAWL_VERSION, type CrawledPage, readCrawl } from './model.js';
import { type Link, normalised, Rules } from './rules.js';
import { type Sight, Visitor } from './visitor.js';

// A context that has seen this many pages is replaced, which keeps the browser's memory flat.
const PAGES_A_CONTEXT = 25;

type Options = CrawlOptions & { out: string };

/** Follows the links of one origin, and writes the crawl's folder. */
export async function crawl(
  bench: Workbench,
  options: Options,
  progress?: (done: number, known: number) => void,
): Promise<Crawl> {
  const start = addressOf(options.url ?? '', bench.settings.baseUrl);
  const earlier = options.compare === undefined ? undefined : readCrawl(options.compare);
  const folder = await CrawlFolder.open(options.out);
  try {
    const result = await new Crawler(bench, start, options, folder, progress).run();
    if (earlier)
      result.changes = await (await import('./changes.js')).changesSince(earlier, options.compare!, result, folder);
    return await folder.publish(result);
  } finally {
    folder.discard();
  }
}

class Crawler {
  readonly #rules: Rules;
  readonly #frontier: Frontier;
  readonly #url: string;
  #state?: BrowserState;
  #level: QueuedPage[] = [];
  #queue: QueuedPage[] = [];
  readonly #seen = new Map<QueuedPage, { page?: CrawledPage; links: Link[] }>();
  readonly #pages: CrawledPage[] = [];
  #waiting: (() => void)[] = [];
  #isOver = false;
  #nextTurn = 0;
  #done = 0;

  constructor(
    private readonly bench: Workbench,
    private readonly start: URL,
    private readonly options: Options,
    private readonly folder: CrawlFolder,
    private readonly progress?: (done: number, known: number) => void,
  ) {
    this.#url = normalised(start.href)!;
    this.#rules = new Rules(start.origin, options);
    this.#frontier = new Frontier(this.#url, this.#rules, options);
  }

  async run(): Promise<Crawl> {
    const startedAt = new Date(realNow()).toISOString();
    const hasContexts = await this.bench.use((browser) => this.#prepare(browser));
    if (this.#rules.isForbidden(this.#url))
      throw new SetupError(`robots.txt forbids crawling ${this.#url}. To crawl anyway, pass --ignore-robots.`);
    this.#nextLevel();
    // Without contexts each worker needs a browser, which a Grid may not have free.
    const workers = this.options.workers ?? (hasContexts ? 4 : 1);
    await Promise.all(Array.from({ length: workers }, () => this.#work())).finally(() => this.#end());
    return { version: CRAWL_VERSION, url: this.#url, startedAt, pages: this.#pages, skipped: this.#frontier.skipped };
  }

  async #prepare(browser: Browser): Promise<boolean> {
    const { script, state } = this.options;
    const { root } = this.bench.settings;
    await this.#authenticate(browser);
    if (state) await browser.loadState(state);
    if (script) {
      if (!isFile(path.resolve(root, script))) throw new SetupError(`The script ${script} does not exist.`);
      const { default: run } = await loadModule(path.resolve(root, script), root);
      if (typeof run !== 'function')
        throw new SetupError(
          `${script} must export a function as its default, as in: export default async (browser) => { … }`,
        );
      await browser.open(this.#url);
      await (run as (browser: Browser) => unknown)(browser);
    }
    if (script ?? state) this.#state = await browser.saveState();
    await this.#rules.readRobots(browser);
    return !targetOf(browser)!.userContext.channel.lacks.has('contexts');
  }

  async #authenticate(browser: Browser): Promise<void> {
    const { origin, username, password } = this.start;
    if (username)
      await browser.authenticate({ origin, username: decodeLeniently(username), password: decodeLeniently(password) });
  }

  async #work(): Promise<void> {
    let lost: QueuedPage | undefined;
    for (let stop = await this.#take(); stop; stop ??= await this.#take()) {
      let hasBrowser = false;
      const session = async (browser: Browser) => {
        hasBrowser = true;
        await this.#authenticate(browser);
        if (this.#state) await browser.loadState(this.#state);
        const visitor = await Visitor.prepare(browser, this.#rules, this.bench.settings.pageErrors);
        for (let count = 1; stop; stop = await this.#take(), count++) {
          await this.#awaitTurn();
          const sight = await visitor.visit(stop.url, this.options.fullPage);
          await this.#note(stop, sight);
          stop = undefined;
          if (sight.hasFailed || count === PAGES_A_CONTEXT) return;
        }
      };
      await this.bench.use(session).catch(async (error: Error) => {
        if (!(error instanceof InfrastructureError) || !stop || !hasBrowser) throw error;
        // A page that takes its browser down twice is broken.
        if (lost !== stop) return void (lost = stop);
        await this.#note(stop, {
          status: 0,
          title: '',
          errors: [error.message],
          failedRequests: [],
          links: [],
          hasFailed: true,
        });
        stop = undefined;
      });
    }
  }

  async #take(): Promise<QueuedPage | undefined> {
    while (!this.#isOver && this.#queue.length === 0) await new Promise<void>((resolve) => this.#waiting.push(resolve));
    return this.#isOver ? undefined : this.#queue.shift();
  }

  async #awaitTurn(): Promise<void> {
    const turn = Math.max(realNow(), this.#nextTurn);
    this.#nextTurn = turn + this.#rules.gapMs;
    if (turn > realNow()) await pause(turn - realNow());
  }

  async #note(stop: QueuedPage, { links, image, isDownload, hasFailed, ...facts }: Sight): Promise<void> {
    const { url, linkedFrom, depth } = stop;
    if (depth === 0 && (hasFailed ?? !image)) {
      const cause =
        facts.errors[0] ??
        (isDownload
          ? 'it is a download, not a page'
          : `it redirects to ${facts.redirectedTo}, where this crawl may not go`);
      throw new SetupError(`Cannot crawl ${url}: ${cause}`);
    }
    if (isDownload) this.#frontier.skip(url, 'download');
    const page = isDownload
      ? undefined
      : { url, ...facts, linkedFrom, screenshot: image && (await this.folder.addPicture('pages', url, image)) };
    this.#seen.set(stop, { page, links });
    if (this.#seen.size === this.#level.length) this.#nextLevel();
    this.progress?.(++this.#done, this.#frontier.size);
  }

  /** Level by level and in order, so that the outcome does not depend on which page was quickest. */
  #nextLevel(): void {
    for (const stop of this.#level) {
      const { page } = this.#seen.get(stop)!;
      if (page) this.#pages.push(page);
      if (page?.redirectedTo && page.screenshot) this.#frontier.alias(page.redirectedTo, stop);
    }
    for (const stop of this.#level) this.#frontier.follow(stop, this.#seen.get(stop)!.links);
    this.#seen.clear();
    this.#queue = [...(this.#level = this.#frontier.takeLevel())];
    if (this.#level.length === 0) this.#end();
    else this.#waiting.splice(0).forEach((wake) => wake());
  }

  #end(): void {
    this.#isOver = true;
    this.#waiting.splice(0).forEach((wake) => wake());
  }
}
