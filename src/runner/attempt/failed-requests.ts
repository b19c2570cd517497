// What the server had to do with a failure.
import type { Exchange } from '../../channel/exchanges.js';
import { withoutNamedSecrets } from '../../log/secret-names.js';
import { redact } from '../../log/secrets.js';
import type { Outage } from '../../report/model.js';
import type { EvidenceKeeper } from './evidence.js';
import type { AttemptListener } from './listener.js';
import type { AttemptRecorder } from './recorder.js';
import { pathOf } from './requests.js';

const MOST_KEPT = 2000;
const MOST_TOLD = 3;
const LONGEST_BODY = 500;
const NOT_LOADED = /^\s*(https?:\S+) cannot be loaded: (?!its certificate)/m;
// From a REST resource.
const CALL_FAILED = /^[^\n]*?\b([A-Z]+) (https?:\S+) (?:answered (5\d\d)|failed: (?!its certificate)|timed out)/;

/** Adds the failed requests to an attempt's first failure, and notes whether the application was out of order. */
export class FailedRequests implements AttemptListener {
  readonly #all: Exchange[] = [];
  #hasTold = false;

  constructor(
    private readonly recorder: AttemptRecorder,
    private readonly evidence: EvidenceKeeper,
  ) {}

  requested(exchange: Exchange): void {
    if (exchange.kind !== 'document' && exchange.kind !== 'data') return;
    if (this.#all.push(exchange) > MOST_KEPT) this.#all.splice(1, 1);
  }

  failed(): Promise<void> {
    const [failure] = this.recorder.errors;
    if (!failure || this.#hasTold) return Promise.resolve();
    this.#hasTold = true;
    const home = URL.parse(this.#all[0]?.url ?? '')?.hostname;
    const failed = this.#all.filter(({ status = 200 }) => status === 0 || status >= 400);
    const lines = [...new Set(failed.slice(-100).map((each) => lineFor(each, home)))].slice(-MOST_TOLD);
    if (lines.length > 0) failure.failedRequests = lines;
    const outage = this.#outage(failure.message);
    if (outage) failure.outage = { ...outage, url: outage.url.replace(/[?#].*/s, '') };
    return Promise.resolve();
  }

  #outage(message: string): Outage | undefined {
    const [, method, url, status = 0] = CALL_FAILED.exec(message) ?? [];
    if (method && url) return { method, url, status: Number(status) };
    const { url: shown = '', status: shownStatus = 0 } = this.evidence.page;
    const documents = this.#all.filter(({ kind }) => kind === 'document');
    // For an error without a body, the browser shows a page of its own.
    const own = shown.startsWith('http') ? documents.findLast((each) => shown.startsWith(each.url)) : documents.at(-1);
    if (own && (own.status ?? 0) >= 500) return { method: own.method, url: own.url, status: own.status! };
    if (shownStatus >= 500 && shown.startsWith('http')) return { method: 'GET', url: shown, status: shownStatus };
    const unloaded = NOT_LOADED.exec(message)?.[1];
    if (unloaded) return { method: 'GET', url: unloaded, status: 0 };
    const last = documents.at(-1);
    const hasHung = /the page has not finished loading|the next page has not arrived/.test(message);
    if (last)
      return !last.status && (hasHung || own === last) ? { method: last.method, url: last.url, status: 0 } : undefined;
    // Some channels tell of a request only with its answer.
    const baseUrl = this.recorder.host.lastTarget()?.userContext.settings.baseUrl;
    return hasHung && baseUrl && !shown.startsWith('http') ? { method: 'GET', url: baseUrl, status: 0 } : undefined;
  }
}

export function lineFor({ method, url, status, error, body = '' }: Exchange, home: string | undefined): string {
  const name = `${method} ${pathOf(url, home)}`;
  if (status === 0) return `${name} failed: ${error}`;
  const text = redact(withoutNamedSecrets(wordsOf(body)))
    .replace(/\s+/g, ' ')
    .trim();
  const start = text.length > LONGEST_BODY ? `${text.slice(0, LONGEST_BODY)}…` : text;
  return `${name} answered ${status}${start && `: ${start}`}`;
}

/** Of an HTML page, only the text. Its tags may hold tokens. */
function wordsOf(body: string): string {
  if (!/^\s*<[!a-z]/i.test(body)) return body;
  return body.replace(/<(script|style|textarea)\b[^]*?(<\/\1>|$)/gi, ' ').replace(/<[^<>]*>/g, ' ');
}
