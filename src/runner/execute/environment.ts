import type { UserContext } from '../../browser/context/user-context.js';
import { browserFor } from '../../config/lookup.js';
import type { Isolation, Settings } from '../../config/settings.js';
import { loadExtensions } from '../../extensions/load.js';
import type { Extensions } from '../../extensions/types.js';
import { consoleAppender, jsonLinesAppender } from '../../log/appenders.js';
import { Appenders, type LogEntry } from '../../log/logger.js';
import type { TestFacts } from '../definition.js';
import { Workbench } from '../workbench.js';
import type { BrowserPool } from './browser-pool.js';

/** What the tests of one variant share in one process: settings, extensions, appenders and browsers. */
export class TestEnvironment {
  readonly #appenders = new Appenders();
  readonly #shared = new Map<string, UserContext>();

  static async create(settings: Settings, pool: BrowserPool, out: string, startedAt: number): Promise<TestEnvironment> {
    return new TestEnvironment(
      settings,
      await loadExtensions(settings.extensions, settings.root),
      pool,
      out,
      startedAt,
    );
  }

  private constructor(
    readonly settings: Settings,
    readonly extensions: Extensions,
    private readonly pool: BrowserPool,
    readonly out: string,
    readonly startedAt: number,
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

  get bench(): Workbench {
    return new Workbench(this.settings, this.extensions, this.pool);
  }

  log(entry: LogEntry): void {
    this.#appenders.process(entry);
  }

  async openContext(alias: string, isolation: Isolation, facts: TestFacts, expectsMore: boolean): Promise<UserContext> {
    const key = sharingKey(alias, isolation, facts);
    const shared = this.#shared.get(key);
    if (isolation !== 'test' && shared && !shared.channel.isLost) return shared;
    if (isolation !== 'test' && shared) this.pool.end(shared, true);

    const browser = browserFor(this.settings, alias);
    const persistent = isolation === 'none' && browser.profile !== undefined;
    const options = { settings: this.settings, browser, extensions: this.extensions, persistent };
    const user = await this.pool.begin(
      options,
      `${facts.className}.${facts.name}`,
      expectsMore && isolation === 'test',
    );
    if (isolation !== 'test') this.#shared.set(key, user);
    return user;
  }

  /** Tells a cloud. `failure` is absent for a test that passed. */
  async reportVerdict(user: UserContext, { className, name }: TestFacts, failure?: string): Promise<void> {
    await this.pool.dashboardOf(user)?.tell(`${className}.${name}`, failure);
  }

  closeContext(user: UserContext, isolation: Isolation, isBroken: boolean): void {
    user.endTest();
    if (isolation !== 'test' && !isBroken) return;
    for (const [key, shared] of this.#shared) if (shared === user) this.#shared.delete(key);
    this.pool.end(user, isBroken);
  }

  /** Ends the contexts that a class has shared, and with `all`, also those that were to outlast it. */
  endShared(all = false): void {
    for (const [key, user] of this.#shared) {
      if (!all && key.startsWith('none')) continue;
      this.#shared.delete(key);
      this.pool.end(user);
    }
  }

  close(): Promise<void> {
    return this.#appenders.close();
  }
}

function sharingKey(alias: string, isolation: Isolation, { file, batch }: TestFacts): string {
  return [isolation, alias, ...(isolation === 'class' ? [file, batch] : [])].join('\n');
}
