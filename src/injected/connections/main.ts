// No protocol can answer a request bit by bit, or a WebSocket at all, so the page's own classes take these from Node.
// It is a bundle of its own, which is sent only to the pages of a test that has such a route.
import { RoutedEventSource } from './event-source';
import { streamingFetch } from './fetch';
import { fits, link, standIn, tell } from './link';
import type { Message, Patterns } from './messages';
import { RoutedSocket } from './socket';

const fitsSocket = (url: string) =>
  [url.replace(/^http/, 'ws'), url.replace(/^ws/, 'http')].some((each) => each && fits(link.patterns.sockets, each));

window.fetch = streamingFetch;
window.EventSource = standIn(EventSource, RoutedEventSource, (url) => fits(link.patterns.streams, url));
window.WebSocket = standIn(WebSocket, RoutedSocket, fitsSocket);

addEventListener('pagehide', () => {
  for (const id of link.receivers.keys()) tell(id, { type: 'close', code: 1001 });
});

const connections = {
  route(patterns: Patterns, post: (text: string) => void): void {
    Object.assign(link, { patterns, post });
  },
  receive(id: string, message: Message): void {
    link.receivers.get(id)?.(message);
  },
  /** The test is over. */
  end(): void {
    link.patterns = { sockets: [], streams: [] };
    for (const receive of [...link.receivers.values()]) receive({ type: 'close', code: 1001 });
  },
};

Object.defineProperty(window, '__selenautConnections', { value: connections });
