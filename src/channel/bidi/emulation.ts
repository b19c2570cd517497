// BiDi has commands for a place and for an origin's permissions. In Chromium, DevTools does the rest.
import { isChromium } from '../../session/capabilities.js';
import { UnsupportedError } from '../channel.js';
import { changePermissions, emulateMedia, type Emulation, hasMedia, hasMoved } from '../emulation.js';
import { ProtocolError } from '../socket.js';
import type { BidiContext } from './context.js';
import { DEFAULT_CONTEXT } from './cookies.js';
import { devTools } from './protocol.js';

export class BidiEmulation {
  #emulation: Emulation = {};
  /** Outside Chromium: the origins that have the permissions. */
  readonly #granted = new Set<string>();

  constructor(private readonly context: BidiContext) {}

  async set(emulation: Emulation): Promise<void> {
    const { channel, id, visited } = this.context;
    const before = this.#emulation;
    this.#emulation = emulation;
    if (hasMoved(before, emulation)) {
      const coordinates = emulation.geolocation ?? null;
      await channel.send('emulation.setGeolocationOverride', { coordinates, userContexts: [id] });
    }
    if (hasMedia(before) || hasMedia(emulation))
      for (const [frame, tab] of channel.tabs) if (tab.context === this.context) await this.#setMedia(frame);
    if (isChromium(channel.session.settings))
      return changePermissions(devTools(channel.send), before, emulation, id === DEFAULT_CONTEXT ? undefined : id);
    const withdrawn = (before.permissions ?? []).filter((name) => !emulation.permissions?.includes(name));
    const origins = [...this.#granted];
    this.#granted.clear();
    for (const origin of origins) await this.#setPermissions(withdrawn, 'prompt', origin);
    for (const origin of [...origins, ...visited]) await this.prepareOrigin(origin);
  }

  /** For a new window, and for a frame that may have moved to another process. */
  async prepareFrame(id: string): Promise<void> {
    if (hasMedia(this.#emulation)) await this.#setMedia(id);
  }

  /** For a page that a window is about to show. */
  async prepareOrigin(url: string): Promise<void> {
    const { permissions = [] } = this.#emulation;
    if (permissions.length === 0 || isChromium(this.context.channel.session.settings) || !/^https?:/.test(url)) return;
    const { origin } = new URL(url);
    if (this.#granted.has(origin)) return;
    this.#granted.add(origin);
    await this.#setPermissions(permissions, 'granted', origin);
  }

  async #setMedia(context: string): Promise<void> {
    const { send, tabs } = this.context.channel;
    try {
      const { session } = await send<{ session: string }>('goog:cdp.getSession', { context });
      await emulateMedia(devTools(send, session), this.#emulation);
    } catch (error) {
      // A frame or pop-up may go at any time.
      if (tabs.has(context)) throw error;
    }
  }

  async #setPermissions(names: readonly string[], state: string, origin: string): Promise<void> {
    for (const name of names) {
      const request = { descriptor: { name }, state, origin, userContext: this.context.id };
      await this.context.channel.send('permissions.setPermission', request).catch((error: Error) => {
        if (!(error instanceof ProtocolError)) throw error;
        // One that could not be granted need not be taken back.
        if (state === 'granted')
          throw new UnsupportedError(`This browser does not grant the permission "${name}" (${error.message}).`);
      });
    }
  }
}
