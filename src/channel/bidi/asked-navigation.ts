import { isRedirect } from '../../support/redirect.js';
import type { EventParams } from './protocol.js';

/** The page went somewhere else by itself, or turned out to be a download or an error without a body. */
export const OVERTAKEN =
  /NS_BINDING_ABORTED|ERR_ABORTED|navigation (was )?(aborted|canceled)|ERR_HTTP_RESPONSE_CODE_FAILURE|NS_ERROR_NET_(EMPTY|ERROR)_RESPONSE/i;
const UNREACHABLE = /^(net::|NS_ERROR_(NET_(RESET|TIMEOUT|INTERRUPT)|CONNECTION_|UNKNOWN_HOST|PROXY_))/;
const ENDS = /navigation(Committed|Failed|Aborted)|fetchError|downloadWillBegin|fragmentNavigated/;

/**
 * What the events say of a navigation that a test has asked for. If the load before it is unfinished, a browser may
 * answer the command with the end of that one.
 */
export class AskedNavigation {
  hasStarted = false;
  hasCommitted = false;
  failure?: string;
  #id?: string | null;
  #hasEnded = false;

  /** A reload has no `url` until it starts. */
  constructor(private url?: string) {}

  /** It has set out for a server, and has had no answer. */
  get isUnderWay(): boolean {
    return Boolean(this.#id) && !this.#hasEnded && /^https?:/.test(this.url ?? '');
  }

  /** The browser is sure to tell of its start, and has not yet. */
  get isAwaited(): boolean {
    return !this.hasStarted && /^https?:/.test(this.url ?? 'http:');
  }

  /** For the events of its window. */
  onEvent(method: string, { url, navigation, response, errorText = '' }: EventParams): void {
    this.hasStarted ||= /navigationStarted|fragmentNavigated/.test(method);
    if (method === 'browsingContext.navigationStarted') {
      this.url ??= url;
      if (url === this.url) this.#id ??= navigation;
      // The page has gone on to another.
      if (this.#id && this.#id !== navigation) this.#hasEnded = true;
    }
    if (!this.#id || this.#id !== navigation) return;
    const isAnswer = method === 'network.responseCompleted' && !isRedirect(response!.status);
    this.#hasEnded ||= isAnswer || ENDS.test(method);
    this.hasCommitted ||= method === 'browsingContext.navigationCommitted';
    if (
      method === 'network.fetchError' &&
      !this.hasCommitted &&
      UNREACHABLE.test(errorText) &&
      !OVERTAKEN.test(errorText)
    )
      this.failure = errorText;
  }
}
