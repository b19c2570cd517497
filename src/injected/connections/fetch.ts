import { absolute, bytesOf, fits, link, newId, tell } from './link';
import type { StreamHeader } from './messages';

const HEADER: StreamHeader = 'x-selenaut-stream';
const nativeFetch = window.fetch.bind(window);

/** The request goes its usual way through the routes. Only the body of the answer comes by another. */
export function streamingFetch(input: RequestInfo | URL, init?: RequestInit): Promise<Response> {
  const given = input instanceof Request ? input : undefined;
  const method = (init?.method ?? given?.method ?? 'GET').toUpperCase();
  const isRouted = fits(link.patterns.streams, given?.url ?? absolute(input), method);
  return isRouted ? fetchStream(input, init) : nativeFetch(input, init);
}

async function fetchStream(input: RequestInfo | URL, init?: RequestInit): Promise<Response> {
  const id = newId();
  const request = new Request(input, init);
  request.headers.set(HEADER, id);
  const response = await nativeFetch(request);
  if (!response.headers.has(HEADER)) return response;
  const { status, statusText, headers, url } = response;
  const streaming = new Response(bodyFromNode(id, request.signal), { status, statusText, headers });
  return Object.defineProperty(streaming, 'url', { value: url });
}

function bodyFromNode(id: string, signal: AbortSignal): ReadableStream<Uint8Array> {
  const cancel = () => {
    if (link.receivers.delete(id)) tell(id, { type: 'close' });
  };
  const start = (controller: ReadableStreamDefaultController<Uint8Array>) => {
    link.receivers.set(id, (message) => {
      if (message.type === 'data') return controller.enqueue(bytesOf(message));
      link.receivers.delete(id);
      if (message.type === 'close') controller.close();
      else controller.error(new TypeError('network error'));
    });
    signal.addEventListener('abort', () => {
      cancel();
      controller.error(signal.reason);
    });
    tell(id, { type: 'stream' });
  };
  return new ReadableStream({ start, cancel });
}
