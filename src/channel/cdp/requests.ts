import { ignore } from '../../support/errors.js';
import { BLANK_PATH } from '../channel.js';
import type { CdpEvent } from './protocol.js';
import type { CdpTarget } from './target.js';

/** Pauses only the requests that need us, since every paused one costs a round trip. */
export class CdpRequests {
  servesBlank = false;
  readonly #challenged = new Set<string>();

  constructor(private readonly target: CdpTarget) {}

  update(): Promise<void> {
    const origins = [...this.target.tab.context.credentials.keys()];
    const patterns = this.target.tab.context.network.options.intercept
      ? ['*']
      : [...origins.map((origin) => `${origin}/*`), ...(this.servesBlank ? [`*${BLANK_PATH}`] : [])];
    if (patterns.length === 0) return this.target.send('Fetch.disable');
    return this.target.send('Fetch.enable', {
      patterns: patterns.map((urlPattern) => ({ urlPattern })),
      handleAuthRequests: true,
    });
  }

  onEvent(event: CdpEvent): void {
    const { send } = this.target;
    if (event.method === 'Fetch.requestPaused') {
      const { requestId, request } = event.params;
      const blank = {
        requestId,
        responseCode: 200,
        responseHeaders: [{ name: 'content-type', value: 'text/html' }],
        body: '',
      };
      const isBlank = this.servesBlank && request.url.endsWith(BLANK_PATH);
      (isBlank
        ? send('Fetch.fulfillRequest', blank)
        : this.target.tab.context.network.answer(event.params, send)
      ).catch(ignore);
    } else if (event.method === 'Fetch.authRequired') {
      const { requestId, authChallenge } = event.params;
      const known =
        authChallenge.source === 'Proxy' ? undefined : this.target.tab.context.credentials.get(authChallenge.origin);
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
