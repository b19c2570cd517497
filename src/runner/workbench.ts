import { Browser } from '../browser/browser.js';
import type { RunningTest } from '../browser/context/user-context.js';
import { browserFor } from '../config/lookup.js';
import type { BrowserSettings, Settings } from '../config/settings.js';
import type { Extensions } from '../extensions/types.js';
import type { BrowserPool } from './execute/browser-pool.js';

/** Browsers for work that is no spec, with the project's aliases, Grids and extensions. */
export class Workbench {
  constructor(
    readonly settings: Settings,
    readonly extensions: Extensions,
    readonly pool: BrowserPool,
    /** If the work is a job's task: the attempt that records its log, requests and files. */
    private readonly test?: RunningTest,
  ) {}

  get browserSettings(): BrowserSettings {
    return browserFor(this.settings, this.settings.browser);
  }

  /** Lends `work` a clean browser. */
  async use<T>(work: (browser: Browser) => Promise<T>, changes: Partial<BrowserSettings> = {}): Promise<T> {
    const { extensions } = this;
    const userContext = await this.pool.begin(
      { settings: this.settings, browser: { ...this.browserSettings, ...changes }, extensions },
      'selenaut',
      { expectsMore: false },
    );
    if (this.test) userContext.beginTest(this.test);
    const browser = Browser.of(userContext, userContext.context.firstTab);
    try {
      return await work(browser);
    } finally {
      await userContext.traffic.reset(false);
      userContext.endTest();
      this.pool.end(userContext);
    }
  }
}
