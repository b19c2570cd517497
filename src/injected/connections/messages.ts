// What the page and Node tell each other of routed sockets and streams.

/** The parts of a `UrlPattern` that a page can test by itself. */
export interface PagePattern {
  method?: string;
  source: string;
  flags: string;
  /** The source of a regular expression for the end of a URL that does not count. */
  ignored?: string;
}

export interface Patterns {
  sockets: PagePattern[];
  streams: PagePattern[];
}

/** Bytes are in Base64. */
export type Data = { text: string } | { bytes: string };

export type Message =
  | { type: 'socket'; url: string; protocols: string[] }
  | { type: 'stream' }
  | { type: 'open' }
  | ({ type: 'data' } & Data)
  | { type: 'close'; code?: number; reason?: string }
  /** As when the network fails. */
  | { type: 'break' };

/** On a request, it has the id under which the page can take a stream. On the response, it says that one will come. */
export type StreamHeader = 'x-selenaut-stream';
