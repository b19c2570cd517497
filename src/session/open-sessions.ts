import type { GridSettings } from '../config/settings.js';

/** The Grid sessions of another process. If that dies, they would hold their slots until the Grid timed them out. */
export class OpenSessions {
  readonly #open = new Map<string, GridSettings>();

  /** A session has begun or, without `grid`, ended. */
  note(id: string, grid?: GridSettings): void {
    if (grid) this.#open.set(id, grid);
    else this.#open.delete(id);
  }

  async endAll(): Promise<void> {
    if (this.#open.size === 0) return;
    const { endGridSession } = await import('./grid-session.js');
    await Promise.all([...this.#open].map(([id, grid]) => endGridSession(grid, id)));
    this.#open.clear();
  }
}
