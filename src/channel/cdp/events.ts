import type { Protocol } from 'devtools-protocol';
import type { ContextListener, Tab } from '../channel.js';
import type { CdpEvent } from './protocol.js';

const LEVELS: Record<string, 'debug' | 'warn' | 'error'> = {
  debug: 'debug',
  verbose: 'debug',
  warning: 'warn',
  error: 'error',
  assert: 'error',
};

/** Passes on page errors, console output and failed requests. */
export function reportEvent(event: CdpEvent, listener: ContextListener, sessionId: string, tab: Tab): void {
  switch (event.method) {
    case 'Runtime.exceptionThrown': {
      const details = event.params.exceptionDetails;
      return listener.pageError(describeException(details), `${sessionId} ${details.exceptionId}`);
    }
    case 'Runtime.exceptionRevoked':
      return listener.pageErrorWithdrawn(`${sessionId} ${event.params.exceptionId}`);
    case 'Runtime.consoleAPICalled':
      return listener.console(LEVELS[event.params.type] ?? 'info', event.params.args.map(describeValue).join(' '), tab);
    case 'Log.entryAdded': {
      const { source, level, text, url = '' } = event.params.entry;
      if (source !== 'network')
        return level === 'verbose' ? undefined : listener.console(LEVELS[level] ?? 'info', text);
      if (!url.endsWith('/favicon.ico'))
        listener.requestFailed(`${url} ${text.replace('Failed to load resource: ', '')}`);
    }
  }
}

export function describeException({ text, exception, url, lineNumber }: Protocol.Runtime.ExceptionDetails): string {
  const described = exception ? `${text} ${describeValue(exception)}` : text;
  return url && !described.includes('\n    at ') ? `${described}\n    at ${url}:${lineNumber + 1}` : described;
}

function describeValue({ type, subtype, value, description, preview }: Protocol.Runtime.RemoteObject): string {
  if (!preview || (subtype && subtype !== 'array')) return description ?? (type === 'undefined' ? type : String(value));
  const items = preview.properties.map(
    (each) => (subtype ? '' : `${each.name}: `) + (each.type === 'string' ? JSON.stringify(each.value) : each.value),
  );
  const list = [...items, ...(preview.overflow ? ['…'] : [])].join(', ');
  return subtype ? `[${list}]` : `{ ${list} }`;
}
