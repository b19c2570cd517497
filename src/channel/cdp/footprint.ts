import type { Protocol } from 'devtools-protocol';
import { type Footprint, OFFLINE_ERROR } from '../footprint.js';
import { lowerCased } from '../network.js';
import type { CdpEvent } from './protocol.js';
import type { CdpTab } from './tab.js';

/** `tab` is absent for the events of a worker. */
export function trackFootprint(event: CdpEvent, footprint: Footprint | undefined, tab?: CdpTab): void {
  if (!footprint) return;
  const answered = (id: string, { url, status, headers }: Protocol.Network.Response) =>
    footprint.response(id, url, status, lowerCased(Object.entries(headers)));
  switch (event.method) {
    case 'Network.requestWillBeSent': {
      const { requestId: id, request, redirectResponse, type: kind = '', frameId } = event.params;
      if (redirectResponse) answered(id, redirectResponse);
      const into = kind !== 'Document' ? undefined : frameId === tab?.id ? 'window' : 'frame';
      return footprint.request({ id, url: request.url, method: request.method, kind, into });
    }
    case 'Network.responseReceived':
      return answered(event.params.requestId, event.params.response);
    case 'Network.loadingFailed':
      if (event.params.errorText === OFFLINE_ERROR) footprint.failedOffline(event.params.requestId);
      // As its page or worker leaves, a request counts as cancelled even if it goes on.
      if (!event.params.canceled || (tab && tab === tab.context.firstTab && !tab.navigations.any))
        footprint.ended(event.params.requestId);
  }
}
