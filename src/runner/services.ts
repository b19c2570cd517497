import os from 'node:os';
import type { BrowserSettings, RunPlan } from '../config/settings.js';
import { startWebServer, type WebServer } from '../session/web-server.js';

/** The servers that a run starts for itself. */
export class Services {
  readonly #started = new Map<string, Promise<WebServer>>();

  /** Writes their addresses into the plan. */
  async startWebServers({ variants, root }: Pick<RunPlan, 'root' | 'variants'>): Promise<void> {
    for (const { settings } of variants) {
      const { webServer } = settings;
      if (!webServer) continue;
      const { url } = await this.#once(JSON.stringify(webServer), () => startWebServer(webServer, root));
      settings.baseUrl ??= url;
    }
  }

  /** Starts the `autoStart` Grids that these browsers use, and writes their addresses into the plan. */
  async startGrids(plan: RunPlan, browsers: BrowserSettings[]): Promise<void> {
    const all = plan.variants.flatMap(({ settings }) => Object.values(settings.browsers));
    for (const { grid } of browsers) {
      if (!grid?.autoStart || grid.url) continue;
      const onIt = (each: BrowserSettings) => each.grid?.name === grid.name;
      // Twice the workers, since a test may need a second browser for a second user.
      const slots = grid.slots ?? 2 * (plan.workers ?? os.availableParallelism());
      const { startGridServer } = await import('../session/grid-server.js');
      const { url } = await this.#once(`grid ${grid.name}`, () =>
        startGridServer(grid, browsers.filter(onIt), slots, plan.root),
      );
      for (const each of all.filter(onIt)) each.grid!.url = url;
    }
  }

  async stop(): Promise<void> {
    const servers = await Promise.allSettled(this.#started.values());
    await Promise.all(servers.map(async (server) => server.status === 'fulfilled' && server.value.stop()));
  }

  #once(key: string, start: () => Promise<WebServer>): Promise<WebServer> {
    if (!this.#started.has(key)) this.#started.set(key, start());
    return this.#started.get(key)!;
  }
}
