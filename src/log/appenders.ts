import { appendFileSync, mkdirSync } from 'node:fs';
import path from 'node:path';
import { type Appender, LOG_LEVELS, type LogLevel, formatItems } from './logger.js';
import { printable } from './printable.js';
import { redactValue } from './redact-value.js';
import { redact } from './secrets.js';

export interface AppenderOptions {
  /** The lowest level that is written. The default is `info`. */
  level?: LogLevel;
}

/** Writes warnings and errors to stderr, and the rest to stdout. */
export function consoleAppender({ level = 'info' }: AppenderOptions = {}): Appender {
  return {
    process(entry) {
      if (!reaches(entry.level, level)) return;
      const head = `${(entry.offset / 1000).toFixed(3)} s ${entry.level.toUpperCase().padEnd(5)} ${redact(entry.source)}`;
      // Indented, so that a page's text cannot pass for a line of the run's own output.
      const text = printable(`${head}: ${formatItems(entry.items)}`).replaceAll('\n', '\n    ');
      (reaches(entry.level, 'warn') ? process.stderr : process.stdout).write(`${text}\n`);
    },
  };
}

/** Appends one JSON object a line. Each line is a single write, so several processes can share the file. */
export function jsonLinesAppender(file: string, { level = 'info' }: AppenderOptions = {}): Appender {
  const target = path.resolve(file);
  return {
    process(entry) {
      if (!reaches(entry.level, level)) return;
      const line = JSON.stringify({
        version: 1,
        level: entry.level,
        time: entry.time,
        offset: entry.offset,
        source: redact(entry.source),
        message: formatItems(entry.items),
        items: entry.items.map(asJson),
      });
      // Each time, since the folder is often the report folder, which a run may clear.
      mkdirSync(path.dirname(target), { recursive: true });
      appendFileSync(target, `${line}\n`);
    },
  };
}

function reaches(level: LogLevel, lowest: LogLevel): boolean {
  return LOG_LEVELS.indexOf(level) >= LOG_LEVELS.indexOf(lowest);
}

/** The item as JSON data, or as text where JSON would lose or refuse it. */
function asJson(item: unknown): unknown {
  try {
    const json = JSON.stringify(item, (_key, value: unknown) => (lostInJson(value) ? formatItems([value]) : value));
    return redactValue(JSON.parse(json));
  } catch {
    return formatItems([item]);
  }
}

function lostInJson(value: unknown): boolean {
  if (typeof value === 'number') return !Number.isFinite(value);
  return typeof value === 'bigint' || [Error, Map, Set, RegExp].some((kind) => value instanceof kind);
}
