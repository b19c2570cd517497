import os from 'node:os';
import { type BrowserSettings, type RunPlan, type Settings, webServersOf, withSettings } from '../config/settings.js';
import { startWebServer, type WebServer } from '../session/web-server.js';

/** The plan, taking a web server that is up already as it is. */
export function reusingServers(plan: RunPlan): RunPlan {
  return withSettings(plan, (settings) => ({
    webServer: webServersOf(settings).map((each) => ('url' in each ? { ...each, reuse: true } : each)),
  }));
}

/** The servers that a run starts for itself. */
export class Services {
  readonly #started = new Map<string, Promise<WebServer>>();
  readonly #gridUrls = new Map<string, string>();

  /** Gives the plan with their addresses. */
  async startWebServers(plan: RunPlan): Promise<RunPlan> {
    const urls = new Map<Settings, string>();
    for (const { settings } of plan.variants) {
      for (const webServer of webServersOf(settings)) {
        const { url } = await this.#once(JSON.stringify(webServer), () => startWebServer(webServer, plan.root));
        if (!urls.has(settings)) urls.set(settings, url);
      }
    }
    return withSettings(plan, (settings) => ({ baseUrl: settings.baseUrl ?? urls.get(settings) }));
  }

  /** Starts the `autoStart` Grids that these browsers use, and gives the browsers with their addresses. */
  async startGrids(plan: RunPlan, browsers: BrowserSettings[]): Promise<BrowserSettings[]> {
    for (const { grid } of browsers) {
      if (!grid?.autoStart || grid.url) continue;
      const onIt = browsers.filter((each) => each.grid?.name === grid.name);
      // Twice the workers, since a test may need a second browser for a second user.
      const slots = grid.slots ?? 2 * (plan.workers ?? os.availableParallelism());
      const { startGridServer } = await import('../session/grid-server.js');
      const { url } = await this.#once(`grid ${grid.name}`, () => startGridServer(grid, onIt, slots, plan.root));
      this.#gridUrls.set(grid.name, url);
    }
    return browsers.map((browser) => this.#located(browser));
  }

  /** The plan with the addresses of the Grids that have been started. */
  withGrids(plan: RunPlan): RunPlan {
    return withSettings(plan, ({ browsers }) => ({
      browsers: Object.fromEntries(Object.entries(browsers).map(([alias, browser]) => [alias, this.#located(browser)])),
    }));
  }

  async stop(): Promise<void> {
    const servers = await Promise.allSettled(this.#started.values());
    await Promise.all(servers.map(async (server) => server.status === 'fulfilled' && server.value.stop()));
  }

  #located(browser: BrowserSettings): BrowserSettings {
    const { grid } = browser;
    const url = grid && this.#gridUrls.get(grid.name);
    return url ? { ...browser, grid: { ...grid, url } } : browser;
  }

  #once(key: string, start: () => Promise<WebServer>): Promise<WebServer> {
    if (!this.#started.has(key)) this.#started.set(key, start());
    return this.#started.get(key)!;
  }
}
