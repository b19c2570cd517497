import type { Miss } from '../../injected/protocol.js';

const MOST_KEPT = 50;
const MOST_TOLD = 3;

/** The alerts and toasts that came and went during one wait, over all its turns and documents. */
export class PastNotices {
  readonly #seen = new Set<string>();
  #showing: string[] = [];

  note({ notices }: Pick<Miss, 'notices'>): void {
    if (!notices) return;
    for (const text of notices.seen) if (this.#seen.size < MOST_KEPT) this.#seen.add(text);
    this.#showing = notices.showing;
  }

  /** For a failure's message. */
  lines(): string[] {
    const gone = [...this.#seen].filter((text) => !this.#showing.some((shown) => shown.includes(text)));
    // A toast and its parts each count as one, and its whole text is enough.
    const whole = gone.filter((text) => !gone.some((other) => other !== text && other.includes(text)));
    return whole.slice(0, MOST_TOLD).map((text) => `while it waited, the page showed ${JSON.stringify(text)}`);
  }
}
