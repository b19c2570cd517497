import type { WebDriverContext } from './context.js';

interface LogEntry {
  level: string;
  source?: string;
  message: string;
}

const LEVELS: Record<string, 'debug' | 'warn' | 'error'> = { DEBUG: 'debug', WARNING: 'warn', SEVERE: 'error' };

const VISITED = 'selenaut-visited:';
/** For each new document. Only the log tells of one that has gone again between two commands, as in a single sign-on. */
export const LOG_VISIT = `console.debug('${VISITED}' + location.origin);`;

/** Passes on what chromedriver has logged since the last call. A message reads `URL line:column text`. */
export async function drainBrowserLog({ wire, visited }: WebDriverContext): Promise<void> {
  const entries = await wire.at(undefined, () => wire.send<LogEntry[]>('POST', '/se/log', { type: 'browser' }));
  for (const { level, source, message } of entries) {
    const [, url = '', line = '-', text = message] = /^(\S*) (-|[\d:]+) (.*)$/s.exec(message) ?? [];
    if (source === 'console-api' && text.startsWith(`"${VISITED}`)) {
      const origin = unquote(text).slice(VISITED.length);
      if (URL.canParse(origin)) visited.add(new URL(origin).origin);
    } else if (source === 'javascript' && text.startsWith('Uncaught')) {
      const said = text.trim() === 'Uncaught' ? 'Uncaught error, thrown before the driver reached this window' : text;
      // chromedriver counts lines and columns from 0.
      const place = line.replace(/\d+/g, (number) => String(Number(number) + 1));
      wire.listener.pageError(line === '-' ? said : `${said}\n    at ${url}:${place}`);
    } else if (source !== 'network') {
      wire.listener.console(
        LEVELS[level] ?? 'info',
        source === 'console-api' ? text.replace(/"(?:[^"\\]|\\.)*"/g, unquote) : text,
      );
    } else if (!url.endsWith('/favicon.ico')) {
      wire.listener.requestFailed(`${url} ${text.replace('Failed to load resource: ', '')}`);
    }
  }
}

function unquote(json: string): string {
  try {
    return JSON.parse(json) as string;
  } catch {
    return json;
  }
}
