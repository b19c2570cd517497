export type ResourceParams = Record<string, string | number | boolean | null | undefined | (string | number)[]>;

export interface ActionDescription {
  method: string;
  /** With `{name}` and `{name=default}` parts. Other parameters go into the query. */
  url: string;
  /** For a parameter: `Resource.REQUIRED`, or a pattern that its whole value must fit. */
  check?: Record<string, true | RegExp>;
  /** How an object is sent. Default: `json`. */
  type?: 'json' | 'form';
}

export type ResourceDescription = Record<string, ActionDescription>;

export interface CallOptions {
  headers?: Record<string, string>;
  /** In milliseconds, for the whole call. Default: 30000. */
  timeout?: number;
  signal?: AbortSignal;
}

export interface ResourceOptions extends Omit<CallOptions, 'signal'> {
  /** Each action's URL is appended to it. */
  baseUrl?: string;
}

/** What `configureRequest` may change. */
export interface ResourceRequest {
  method: string;
  url: URL;
  headers: Headers;
  body: unknown;
  timeout: number;
}

export interface ResourceResponse<Body = unknown> {
  status: number;
  /** With names in lower case. */
  headers: Record<string, string>;
  /** Parsed JSON, text, a `Buffer` for anything else, or `undefined` if there is none. */
  body: Body;
}

export interface ResourceCall<Body = unknown> extends Promise<ResourceResponse<Body>> {
  /** The same as in its events. */
  readonly id: number;
}

export interface ResourceEvent {
  id: number;
  action: string;
  params: ResourceParams;
  /** Absent when no answer came. */
  response?: ResourceResponse;
  /** In `error` events. */
  error?: Error;
}

export interface Polling {
  stop(): void;
}

export type ResourceAction = <Body = unknown>(
  params?: ResourceParams | null,
  body?: unknown,
  options?: CallOptions,
) => ResourceCall<Body>;
