// The type of each field that a driver types into, so that a password stays out of the reports.
import { addSecret } from '../../log/secrets.js';
import { isUnknownCommand } from '../../session/selenium.js';
import type { KeptBrowser } from './kept-browser.js';

const UNKNOWN = 'unknown';

export class FieldTypes {
  readonly #types = new Map<string, string>();
  /** Appium has no such command in a native app. */
  #canAsk = true;

  /** Ask before typing, since the keys may take the field away. */
  async of(browser: KeptBrowser, id: string): Promise<string> {
    if (this.#canAsk && !this.#types.has(id)) {
      try {
        this.#types.set(id, String(await browser.send('GET', `/element/${id}/property/type`)));
      } catch (error) {
        // The question has dismissed the dialog, so typing would no longer meet it.
        if ((error as Error).name === 'UnexpectedAlertOpenError') throw error;
        this.#canAsk = !isUnknownCommand(error);
      }
    }
    return this.#types.get(id) ?? UNKNOWN;
  }

  /** For a step's title. */
  async shownText(browser: KeptBrowser, id: string, text: unknown): Promise<string> {
    const type = await this.of(browser, id);
    // Keys such as Enter are characters of the private use area.
    const parts = String(text).split(/[\ue000-\ue05d]/);
    if (type === 'password') parts.forEach(addSecret);
    return type === 'password' || type === UNKNOWN ? '***' : JSON.stringify(parts.join('').slice(0, 200));
  }
}
