// Network control, on the channels that have a socket.

export interface RequestData {
  url: string;
  method: string;
  /** With names in lower case. */
  headers: Record<string, string>;
  body?: Buffer;
  /** A redirect has led to it. Firefox gives it the headers that were added to the request before. */
  followsRedirect?: boolean;
  /** It has a body, and the browser has not told it. */
  isBodyUnknown?: boolean;
  /** It is for a window's next page. */
  isNavigation: boolean;
}

export interface ResponseData {
  url: string;
  method: string;
  status: number;
  headers: Record<string, string>;
  /** It leads to a new document in a window or frame. */
  isDocument: boolean;
  /** Waits for its end. Only while the options say `keepsBodies`, and only if the browser still has it. */
  body(): Promise<Buffer | undefined>;
}

export type RequestDecision =
  | { kind: 'continue'; changes: Partial<RequestData> }
  | { kind: 'answer'; status: number; headers: [name: string, value: string][]; body: Buffer }
  | { kind: 'abort' };

export interface NetworkOptions {
  /** Every request waits for it. It never rejects. */
  intercept?: (request: RequestData) => Promise<RequestDecision>;
  /** Hears of a request that was answered otherwise than `intercept` had decided. */
  onOverruled?: (url: string) => void;
  /** Hears of each response once its headers are there: a body that the page does not read may never end. */
  onResponse?: (response: ResponseData) => void;
  keepsBodies?: boolean;
  offline?: boolean;
  /** So that `intercept` sees every navigation for what it is. Where the channel can. */
  bypassesServiceWorkers?: boolean;
}

export interface Network {
  /** For all windows of the context, also those yet to open. Replaces the options before. */
  set(options: NetworkOptions): Promise<void>;
}

// A worker that has stopped answers nothing until it starts again.

export const WORKER_MS = 2000;

export const UNTOUCHED: RequestDecision = { kind: 'continue', changes: {} };

export function lowerCased(headers: Iterable<[string, string]>): Record<string, string> {
  return Object.fromEntries(Array.from(headers, ([name, value]) => [name.toLowerCase(), value]));
}
