import { realNow } from '../../support/real-time.js';
import type { Exchange, Exchanges } from '../exchanges.js';
import type { BidiRequest, EventParams } from './protocol.js';

const LONGEST_WAIT_MS = 3_600_000;

/** A request is heard of only with its answer or failure, since its start would be one more event for each. */
export function trackExchange(
  event: string,
  { request, response, navigation, timestamp = 0, errorText = '' }: EventParams,
  exchanges: Exchanges,
  readBody: (request: string) => Promise<Buffer | undefined>,
): void {
  if (!request || !/^network\.(response|fetchError)/.test(event)) return;
  const { request: id, method, url, timings } = request;
  if (!exchanges.has(id)) {
    // Both are by the browser's clock, which on a Grid is not ours.
    const waitedMs = timestamp - ((timings?.timeOrigin ?? 0) + (timings?.requestTime ?? 0));
    const startedAt = realNow() - (waitedMs > 0 && waitedMs < LONGEST_WAIT_MS ? Math.round(waitedMs) : 0);
    exchanges.began(id, { method, url, kind: navigation ? 'document' : kindOf(request), startedAt });
    if (response) exchanges.answered(id, response.status);
  }
  if (event === 'network.responseCompleted') exchanges.ended(id, () => readBody(id));
  if (event === 'network.fetchError') exchanges.failed(id, errorText);
}

function kindOf({ destination, initiatorType, 'goog:resourceType': type }: BidiRequest): Exchange['kind'] {
  if (destination === 'script' || destination === 'style') return destination;
  return /^(fetch|xmlhttprequest|Fetch|XHR)$/.test(type ?? initiatorType ?? '') ? 'data' : 'other';
}
