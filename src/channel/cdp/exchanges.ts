import { ignore } from '../../support/errors.js';
import { realNow } from '../../support/real-time.js';
import type { Exchange, Exchanges } from '../exchanges.js';
import type { CdpEvent, Send } from './protocol.js';

const KINDS: Record<string, Exchange['kind']> = {
  Document: 'document',
  Fetch: 'data',
  XHR: 'data',
  Script: 'script',
  Stylesheet: 'style',
};

export function trackExchange(event: CdpEvent, exchanges: Exchanges, send: Send): void {
  switch (event.method) {
    case 'Network.requestWillBeSent': {
      const { requestId, request, redirectResponse, type = '' } = event.params;
      if (redirectResponse) {
        exchanges.answered(requestId, redirectResponse.status);
        exchanges.ended(requestId, () => Promise.resolve(undefined));
      }
      const { method, url } = request;
      return exchanges.began(requestId, { method, url, kind: KINDS[type] ?? 'other', startedAt: realNow() });
    }
    case 'Network.responseReceived':
      return exchanges.answered(event.params.requestId, event.params.response.status);
    case 'Network.loadingFailed':
      return exchanges.failed(event.params.requestId, event.params.errorText);
    case 'Network.loadingFinished':
      return exchanges.ended(event.params.requestId, () => bodyOf(event.params.requestId, send).catch(ignore));
  }
}

export async function bodyOf(requestId: string, send: Send): Promise<Buffer> {
  const { body, base64Encoded } = await send('Network.getResponseBody', { requestId });
  return Buffer.from(body, base64Encoded ? 'base64' : 'utf8');
}
