// Alerts and toasts. One that tells why a step fails has often gone by the time that the step gives up.
import { now } from './clock';
import type { Miss } from './protocol';
import { isVisible } from './state';
import { textOf } from './text';

const NOTICES = [
  '[role=alert], [role=status], [aria-live=assertive], [aria-live=polite], output',
  ...['toast', 'snackbar', 'notification', 'alert', 'flash'].map((word) => `[class*=${word} i]`),
].join();
const PAUSE_MS = 120;
const MOST_CANDIDATES = 50;
// Longer text is left out, not cut: half of a secret would no longer be recognised.
const LONGEST_TEXT = 300;

/** Collects their texts during one turn of a wait. */
export class NoticeWatch {
  private readonly seen = new Set<string>();
  private nextLookAt = now() + PAUSE_MS;

  look(): void {
    const began = now();
    if (began < this.nextLookAt) return;
    for (const text of noticesShown()) this.seen.add(text);
    // On a large page, this takes at most a fortieth of the time.
    this.nextLookAt = began + Math.max(PAUSE_MS, 40 * (now() - began));
  }

  end(): Miss['notices'] {
    const showing = noticesShown();
    return { seen: [...new Set([...this.seen, ...showing])], showing };
  }
}

function noticesShown(): string[] {
  const all = Array.from(document.querySelectorAll(NOTICES))
    .filter((each) => each !== document.body && each !== document.documentElement)
    .slice(0, MOST_CANDIDATES);
  const texts = all.filter(isVisible).map((each) => textOf(each));
  return [...new Set(texts)].filter((text) => text.length <= LONGEST_TEXT && /\p{L}{2}/u.test(text));
}
