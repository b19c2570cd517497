// The parts of WebDriver BiDi that this channel reads.

export interface RemoteValue {
  type: string;
  value?: unknown;
  sharedId?: string;
}

export type EvaluateResult =
  { type: 'success'; result: RemoteValue; realm: string } | { type: 'exception'; exceptionDetails: { text: string } };

export interface Bytes {
  type: 'string' | 'base64';
  value: string;
}

export interface BidiHeader {
  name: string;
  value: Bytes;
}

export interface BidiRequest {
  request: string;
  url: string;
  method: string;
  headers: BidiHeader[];
  bodySize: number | null;
  destination?: string;
  initiatorType?: string | null;
  timings?: { timeOrigin: number; requestTime: number };
  'goog:postData'?: string;
  'goog:resourceType'?: string;
}

export interface BidiCookie {
  name: string;
  value: Bytes;
  domain: string;
  path: string;
  expiry?: number;
  httpOnly: boolean;
  secure: boolean;
  sameSite: 'strict' | 'lax' | 'none' | 'default';
}

/** The parameters of all the events that we subscribe to; each event has some of them. */
export interface EventParams {
  context?: string | null;
  parent?: string | null;
  originalOpener?: string | null;
  userContext?: string;
  source?: { context?: string; realm?: string };
  realm?: string;
  timestamp?: number;
  redirectCount?: number;
  navigation?: string | null;
  url?: string;
  type?: string;
  message?: string;
  defaultValue?: string;
  level?: 'debug' | 'info' | 'warn' | 'error';
  text?: string | null;
  args?: RemoteValue[];
  stackTrace?: { callFrames: { url: string; lineNumber: number; columnNumber: number; functionName: string }[] };
  request?: BidiRequest;
  response?: { status: number; statusText: string; headers: BidiHeader[] };
  isBlocked?: boolean;
  errorText?: string;
  suggestedFilename?: string;
  status?: string;
  filepath?: string | null;
}

export type Send = <T = unknown>(method: string, params?: object) => Promise<T>;

/** Sends DevTools commands through Chromium's extension of BiDi. */
export function devTools(send: Send, session?: string) {
  return async (method: string, params: object) =>
    (await send<{ result: unknown }>('goog:cdp.sendCommand', { method, params, session })).result;
}
