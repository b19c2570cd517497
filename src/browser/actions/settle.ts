import { evaluate } from './evaluate.js';
import type { Target } from '../context/target.js';
import { causeOf } from '../steps/errors.js';
import { DocumentGoneError } from '../../channel/channel.js';
import { realNow } from '../../support/real-time.js';

const QUIET_MS = 100;
// A clock or a stream never goes quiet.
const LONGEST_MS = 3000;

/** Tells when a page has done what it does after its load event, as fetching and drawing a list. */
export class Settling {
  /** The requests that have had no answer yet, where the channel tells. */
  #waiting: string[] = [];

  static async watch(target: Target): Promise<Settling> {
    const settling = new Settling(target);
    const { userContext } = target;
    const { traffic, context } = userContext;
    if (!context.network) return settling;
    await traffic.route(
      '**',
      ({ url, isNavigation }) => void (settling.#waiting = isNavigation ? [] : [...settling.#waiting, url]),
    );
    await traffic.listen(({ url }) => (settling.#waiting = settling.#waiting.filter((each) => each !== url)));
    userContext.events.on('requestFailed', (text) => {
      settling.#waiting = settling.#waiting.filter((each) => !text.startsWith(`${each} `));
    });
    return settling;
  }

  /** Without `watch`, it knows nothing of requests. */
  constructor(private readonly target: Target) {}

  async settled(longestMs = LONGEST_MS, quietMs = QUIET_MS): Promise<void> {
    for (const deadline = realNow() + longestMs; realNow() < deadline;) {
      const wasWaiting = this.#waiting.length > 0;
      const isQuiet = await evaluate(this.target, staysQuiet, [quietMs]).catch((error: unknown) => {
        // The page has moved on to another by itself.
        if (!causeOf(error, DocumentGoneError)) throw error;
      });
      if (isQuiet && !wasWaiting && this.#waiting.length === 0) return;
    }
  }
}

/** Runs in the page. */
function staysQuiet(ms: number): Promise<boolean> {
  return new Promise((resolve) => {
    let isQuiet = document.readyState === 'complete';
    const observer = new MutationObserver(() => (isQuiet = false));
    observer.observe(document, { childList: true, subtree: true });
    window.setTimeout(() => {
      observer.disconnect();
      resolve(isQuiet);
    }, ms);
  });
}
