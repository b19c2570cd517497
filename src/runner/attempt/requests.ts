import type { Exchange } from '../../channel/exchanges.js';
import { withoutNamedSecrets } from '../../log/secret-names.js';
import { redact } from '../../log/secrets.js';
import type { Attempt, Call } from '../../report/model.js';
import type { Trace, TracedRequest } from '../../report/pages/trace-page.js';
import { realNow } from '../../support/real-time.js';
import type { AttemptListener } from './listener.js';
import type { AttemptRecorder } from './recorder.js';

const MOST_KEPT = 2000;
const MOST_CALLS = 300;
const LONGEST_BODY = 10_000;

/** The requests of one attempt's pages. */
export class Requests implements AttemptListener {
  readonly #all: Exchange[] = [];

  constructor(private readonly recorder: AttemptRecorder) {}

  requested(exchange: Exchange): void {
    if (this.#all.length < MOST_KEPT) this.#all.push(exchange);
  }

  finishing(attempt: Attempt): void {
    const calls = this.#calls();
    if (calls.length > 0) attempt.requests = calls;
  }

  traced(): Partial<Trace> {
    return { requests: this.#inFull() };
  }

  /** For the results. Files that loaded well would only take room there, unless `stress` may want to delay one. */
  #calls(): Call[] {
    const { began, host } = this.recorder;
    const keepsAll = host.settings.debug.stress !== undefined;
    const home = URL.parse(this.#all[0]?.url ?? '')?.hostname;
    const isTelling = ({ kind, status }: Exchange) =>
      kind === 'document' || kind === 'data' || !status || status >= 400;
    const wasCalledOff = ({ status, endedAt }: Exchange) => status === undefined && endedAt !== undefined;
    return this.#all
      .filter((each) => keepsAll || (isTelling(each) && !wasCalledOff(each)))
      .slice(0, MOST_CALLS)
      .map(({ method, url, kind, startedAt, answeredAt, status }) => ({
        method,
        path: pathOf(url, home),
        kind,
        startMs: startedAt - began,
        durationMs: answeredAt && answeredAt - startedAt,
        status,
      }));
  }

  /** Redacted. */
  #inFull(): TracedRequest[] {
    const { began } = this.recorder;
    const safe = (text: string) => redact(withoutNamedSecrets(text));
    return this.#all.map(({ method, url, startedAt, answeredAt, endedAt, status, error, body }) => ({
      method,
      url: redact(url),
      startMs: startedAt - began,
      durationMs: (answeredAt ?? endedAt ?? realNow()) - startedAt,
      outcome: error ?? status ?? (endedAt ? 'called off' : 'no answer'),
      body: body && safe(body).slice(0, LONGEST_BODY),
    }));
  }
}

/** Ports are left out, since they differ from run to run. */
export function pathOf(url: string, home: string | undefined): string {
  const { hostname = '', pathname = '' } = URL.parse(url) ?? {};
  return (hostname === home ? '' : hostname) + pathname.replace(/;.*/, '');
}
