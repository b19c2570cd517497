import { isError } from '../support/errors.js';
import { realNow } from '../support/real-time.js';
import { printable } from './printable.js';
import { inspectSafely, redactValue } from './redact-value.js';
import { redact } from './secrets.js';

export const LOG_LEVELS = ['debug', 'info', 'warn', 'error'] as const;
export type LogLevel = (typeof LOG_LEVELS)[number];

export interface LogEntry {
  level: LogLevel;
  time: Date;
  /** Milliseconds since the start. */
  offset: number;
  source: string;
  items: unknown[];
}

export interface Appender {
  process(entry: LogEntry): void;
  close?(): void | Promise<void>;
}

export interface Log {
  debug(...items: unknown[]): void;
  info(...items: unknown[]): void;
  warn(...items: unknown[]): void;
  error(...items: unknown[]): void;
}

/** `startedAt` is a `Date.now()` value. */
export function createLog(source: string, sink: (entry: LogEntry) => void, startedAt: number): Log {
  const at =
    (level: LogLevel) =>
    (...items: unknown[]): void => {
      const time = new Date(realNow());
      sink({ level, time, offset: time.getTime() - startedAt, source, items });
    };
  return { debug: at('debug'), info: at('info'), warn: at('warn'), error: at('error') };
}

/** Any values as one text, with secrets hidden. Never throws. */
export function formatItems(items: readonly unknown[]): string {
  const texts = items.map(redactValue).map((item) => (typeof item === 'string' ? item : inspectSafely(item)));
  return redact(texts.join(' '));
}

/** Hands entries to appenders, which see no secrets and cannot break the run. */
export class Appenders {
  readonly #appenders: Appender[] = [];
  readonly #reported = new Set<Appender>();
  readonly #pending = new Set<Promise<void>>();

  add(appender: Appender): void {
    this.#appenders.push(appender);
  }

  process(entry: LogEntry): void {
    if (this.#appenders.length === 0) return;
    const source = redact(entry.source);
    const items = entry.items.map(redactValue);
    for (const appender of this.#appenders) {
      this.#guard(appender, () => appender.process({ ...entry, source, items: [...items] }));
    }
  }

  /** Waits for appenders that are still writing, then closes them. Later entries are dropped. */
  async close(): Promise<void> {
    const appenders = this.#appenders.splice(0);
    await Promise.all(this.#pending);
    for (const appender of appenders) this.#guard(appender, () => appender.close?.());
    await Promise.all(this.#pending);
  }

  #guard(appender: Appender, call: () => unknown): void {
    try {
      const result = call();
      if (result === undefined) return;
      const settled: Promise<void> = Promise.resolve(result)
        .catch((error: unknown) => this.#report(appender, error))
        .then(() => void this.#pending.delete(settled));
      this.#pending.add(settled);
    } catch (error) {
      this.#report(appender, error);
    }
  }

  #report(appender: Appender, error: unknown): void {
    if (this.#reported.has(appender)) return;
    this.#reported.add(appender);
    const cause = printable(formatItems([isError(error) ? error.message : error]));
    process.stderr.write(`A log appender failed, and its later failures are not shown: ${cause}\n`);
  }
}
