import { ignore } from '../../support/errors.js';
import { BLANK_PAGE, BLANK_PATH } from '../channel.js';
import type { CdpContext } from './context.js';
import type { CdpEvent, Send } from './protocol.js';

/** Pauses only the requests that need us, since every paused one costs a round trip. */
export class CdpRequests {
  servesBlank = false;
  readonly #challenged = new Set<string>();

  constructor(
    private readonly send: Send,
    private readonly context: CdpContext,
  ) {}

  update(): Promise<void> {
    const origins = [...this.context.credentials.keys()];
    const patterns = this.context.network.options.intercept
      ? ['*']
      : [...origins.map((origin) => `${origin}/*`), ...(this.servesBlank ? [`*${BLANK_PATH}`] : [])];
    if (patterns.length === 0) return this.send('Fetch.disable');
    return this.send('Fetch.enable', {
      patterns: patterns.map((urlPattern) => ({ urlPattern })),
      handleAuthRequests: true,
    });
  }

  onEvent(event: CdpEvent): void {
    const { send } = this;
    if (event.method === 'Fetch.requestPaused') {
      const { requestId, request } = event.params;
      const blank = {
        requestId,
        responseCode: 200,
        responseHeaders: [{ name: 'content-type', value: 'text/html' }],
        body: btoa(BLANK_PAGE),
      };
      const isBlank = this.servesBlank && request.url.endsWith(BLANK_PATH);
      (isBlank ? send('Fetch.fulfillRequest', blank) : this.context.network.answer(event.params, send)).catch(ignore);
    } else if (event.method === 'Fetch.authRequired') {
      const { requestId, authChallenge } = event.params;
      const known = authChallenge.source === 'Proxy' ? undefined : this.context.credentials.get(authChallenge.origin);
      // A second challenge means that they were wrong.
      const answer =
        known && !this.#challenged.has(requestId)
          ? ({ response: 'ProvideCredentials', username: known.username, password: known.password } as const)
          : undefined;
      this.#challenged.add(requestId);
      send('Fetch.continueWithAuth', { requestId, authChallengeResponse: answer ?? { response: 'CancelAuth' } }).catch(
        ignore,
      );
    }
  }
}
