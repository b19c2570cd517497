// What has happened since the last answer, apart from what the screen shows.
import type { UserContext } from '../../browser/context/user-context.js';
import type { Exchange } from '../../channel/exchanges.js';
import type { Settings } from '../../config/settings.js';
import { lineFor } from '../../runner/attempt/failed-requests.js';
import { unexpectedErrors } from '../../runner/attempt/page-errors.js';
import { firstLine } from '../../report/text.js';
import { cutList } from '../../support/cut-list.js';
import { realNow } from '../../support/real-time.js';
import { quoted, quotedLines, shortened } from '../answer-text.js';

const MOST_KEPT = 1000;
const MOST_TOLD = 5;
const MOST_PRINTED = 1_000_000;
const LONGEST_PRINT = 1500;
const LONGEST_EVENT = 200;
// One that has been open for longer is a stream or a long poll.
const LONGEST_AWAITED_MS = 1000;

export class News {
  readonly #notes = new Set<string>();
  readonly #dialogs: string[] = [];
  readonly #consoleErrors: string[] = [];
  #exchanges: Exchange[] = [];
  #output = '';

  /** Takes the events that a test's report would get. */
  follow(userContext: UserContext, fail: (error: unknown) => void): void {
    const keep = <T>(list: T[], item: T) => void (list.length < MOST_KEPT && list.push(item));
    userContext.beginTest({
      ...userContext.test!,
      fail,
      requested: (exchange) => keep(this.#exchanges, exchange),
      log: (level, source, text) => {
        if (source === 'dialog') keep(this.#dialogs, dialogLine(text, level === 'warn'));
        else if (source === 'console' && level === 'error') keep(this.#consoleErrors, text);
        else if (source === 'test' || (source === 'selenaut' && level === 'warn')) this.printed(`${text}\n`);
      },
    });
  }

  add(note: string): void {
    if (this.#notes.size < MOST_KEPT) this.#notes.add(note);
  }

  printed(text: string): void {
    if (this.#output.length < MOST_PRINTED) this.#output += text;
  }

  get awaitsAnswers(): boolean {
    const isAwaited = ({ kind, endedAt, startedAt }: Exchange) =>
      (kind === 'data' || kind === 'document') && !endedAt && realNow() - startedAt < LONGEST_AWAITED_MS;
    return this.#exchanges.some(isAwaited);
  }

  /** When the page last sent a request or got an answer. */
  get lastTrafficAt(): number {
    return Math.max(0, ...this.#exchanges.map(({ startedAt, endedAt }) => endedAt ?? startedAt));
  }

  /** `failsTest` if the page has had an error for which a test would fail. */
  take(userContext: UserContext, { pageErrors, baseUrl }: Settings): { lines: string[]; failsTest: boolean } {
    const home = URL.parse(baseUrl ?? this.#exchanges[0]?.url ?? '')?.hostname;
    const failed = this.#exchanges.filter(({ status = 200 }) => status === 0 || status >= 400);
    this.#exchanges = this.#exchanges.filter(({ status, endedAt }) => status === undefined && !endedAt).slice(-100);
    const thrown = userContext.events.takePageErrors().map(({ text }) => text);
    const errors = pageErrors.action === 'ignore' ? [] : unexpectedErrors(thrown, pageErrors.allow);
    const failsTest = errors.length > 0 && pageErrors.action === 'fail';
    const told = (label: string, texts: string[]) =>
      cutList([...new Set(texts.map((text) => quoted(firstLine(text), LONGEST_EVENT)))], MOST_TOLD).map(
        (text) => `${label}: ${text}`,
      );
    const output = this.#output.trimEnd();
    const lines = [
      ...(output ? [`Printed:\n${shortened(quotedLines(output), LONGEST_PRINT)}`] : []),
      ...cutList(this.#dialogs.splice(0), MOST_TOLD),
      ...told(
        'Failed request',
        failed.map((each) => lineFor(each, home)),
      ),
      ...told(failsTest ? 'Page error, which fails a test' : 'Page error', errors),
      ...told('Console error', this.#consoleErrors.splice(0)),
      ...cutList([...this.#notes], MOST_TOLD),
    ];
    this.#notes.clear();
    this.#output = '';
    return { lines, failsTest };
  }
}

/** `text` is the report's line, which ends in the message as JSON. */
function dialogLine(text: string, isStray: boolean): string {
  const start = text.indexOf('"');
  const line = text.slice(0, start) + quoted(JSON.parse(text.slice(start)) as string, LONGEST_EVENT);
  return isStray ? `${line}. To accept it: browser.acceptDialog(() => …)` : line;
}
