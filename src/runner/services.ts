import type { RunPlan } from '../config/settings.js';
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

  async stop(): Promise<void> {
    const servers = await Promise.allSettled(this.#started.values());
    await Promise.all(servers.map(async (server) => server.status === 'fulfilled' && server.value.stop()));
  }

  #once(key: string, start: () => Promise<WebServer>): Promise<WebServer> {
    if (!this.#started.has(key)) this.#started.set(key, start());
    return this.#started.get(key)!;
  }
}
