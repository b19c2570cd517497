import type { RunningTest, UserContext } from '../../browser/context/user-context.js';
import { outsidePhases } from '../../browser/steps/phase.js';
import { browserFor } from '../../config/lookup.js';
import { isShared, type Isolation, type Settings } from '../../config/settings.js';
import { loadExtensions } from '../../extensions/load.js';
import type { Extensions } from '../../extensions/types.js';
import { consoleAppender, jsonLinesAppender } from '../../log/appenders.js';
import { Appenders, type LogEntry } from '../../log/logger.js';
import type { TestFacts } from '../definition.js';
import type { PageStoreListener as Listener } from '../page-store/listener.js';
import { Workbench } from '../workbench.js';
import type { BrowserPool } from './browser-pool.js';
import type { Wishes } from './next-context.js';

/** How a test has left its context. */
interface Ending {
  isLost?: boolean;
  isStuck?: boolean;
  mayStayWarm?: boolean;
}

/** What the tests of one variant share in one process: settings, extensions, appenders and browsers. */
export class TestEnvironment {
  readonly #appenders = new Appenders();
  readonly #shared = new Map<string, UserContext>();
  readonly #byBaseUrl = new Map<string, Settings>();

  static async create(settings: Settings, pool: BrowserPool, out: string, startedAt: number): Promise<TestEnvironment> {
    return new TestEnvironment(
      settings,
      await loadExtensions(settings.extensions, settings.root),
      pool,
      out,
      startedAt,
      settings.pages.store || settings.debug.stress?.repairs
        ? (await import('../page-store/listener.js')).PageStoreListener
        : undefined,
    );
  }

  private constructor(
    readonly settings: Settings,
    readonly extensions: Extensions,
    private readonly pool: BrowserPool,
    readonly out: string,
    readonly startedAt: number,
    /** Loaded only where the settings ask for it. */
    readonly PageStoreListener?: typeof Listener,
  ) {
    const { level, file } = settings.log;
    const terminal = consoleAppender({ level });
    // What pages log is in the report; on the terminal it would bury the results.
    const isShown = (entry: LogEntry) =>
      level === 'debug' || entry.source === 'test' || (entry.source === 'page' && entry.level === 'warn');
    this.#appenders.add({ process: (entry) => (isShown(entry) ? terminal.process(entry) : undefined) });
    if (file) this.#appenders.add(jsonLinesAppender(file, { level }));
    for (const appender of extensions.appenders) this.#appenders.add(appender);
  }

  benchFor(test: RunningTest): Workbench {
    return new Workbench(this.settings, this.extensions, this.pool, test);
  }

  log(entry: LogEntry): void {
    this.#appenders.process(entry);
  }

  async openContext(alias: string, isolation: Isolation, facts: TestFacts, wishes: Wishes): Promise<UserContext> {
    const key = sharingKey(alias, isolation, facts);
    const shared = this.#shared.get(key);
    if (shared && !shared.channel.isLost) return shared;
    if (shared) this.pool.end(shared, 'broken');

    const [settings, { extensions }] = [await this.#settingsFor(facts), this];
    const browser = browserFor(settings, alias);
    const persistent = isolation === 'none' && browser.profile !== undefined;
    const userContext = await this.pool.begin(
      { settings, browser, extensions, persistent, warm: isolation === 'warm' },
      `${facts.className}.${facts.name}`,
      { ...wishes, expectsMore: wishes.expectsMore && !isShared(isolation) },
    );
    if (isShared(isolation)) this.#shared.set(key, userContext);
    return userContext;
  }

  /** The same object for the same address, so that such tests can share a warm context. */
  async #settingsFor({ baseUrl, file, className }: TestFacts): Promise<Settings> {
    if (baseUrl === undefined) return this.settings;
    if (!this.#byBaseUrl.has(baseUrl)) {
      const { ownBaseUrl } = await import('../../config/base-url.js');
      const own = ownBaseUrl(baseUrl, this.settings, `${file}: ${className}`);
      this.#byBaseUrl.set(baseUrl, own === this.settings.baseUrl ? this.settings : { ...this.settings, baseUrl: own });
    }
    return this.#byBaseUrl.get(baseUrl)!;
  }

  /** Tells a cloud. `failure` is absent for a test that passed. */
  async reportVerdict(userContext: UserContext, { className, name }: TestFacts, failure?: string): Promise<void> {
    await this.pool.dashboardOf(userContext)?.tell(`${className}.${name}`, failure);
  }

  /** Undoes what a test has changed, and ends its context unless that is shared. */
  async releaseContext(userContext: UserContext, isolation: Isolation, ending: Ending = {}): Promise<void> {
    const { isLost = false, isStuck = false, mayStayWarm = false } = ending;
    const goesOn = isShared(isolation);
    if (mayStayWarm && userContext.context.footprint) {
      userContext.endTest();
      return this.pool.end(userContext, 'warm');
    }
    // A stuck page goes with its context, unless that is shared or would have to be cleared through the page.
    const staysStuck = isStuck && (goesOn || userContext.channel.lacks.has('contexts'));
    // Routes end with the test, also in a context that goes on.
    const keepsRoutes = !(await userContext.traffic.reset(goesOn));
    const keepsChanges = !staysStuck && !(await outsidePhases(() => userContext.undoChanges(goesOn)));
    const isBroken = isLost || staysStuck || keepsRoutes || keepsChanges;
    userContext.endTest();
    if (goesOn && !isBroken) return;
    for (const [key, shared] of this.#shared) if (shared === userContext) this.#shared.delete(key);
    this.pool.end(userContext, isBroken ? 'broken' : undefined);
  }

  /** Ends the contexts that a class has shared, and with `all`, also those that were to outlast it. */
  endShared(all = false): void {
    for (const [key, userContext] of this.#shared) {
      if (!all && key.startsWith('none')) continue;
      this.#shared.delete(key);
      this.pool.end(userContext);
    }
  }

  close(): Promise<void> {
    return this.#appenders.close();
  }
}

function sharingKey(alias: string, isolation: Isolation, { file, batch, baseUrl }: TestFacts): string {
  return [isolation, alias, baseUrl, ...(isolation === 'class' ? [file, batch] : [])].join('\n');
}
