import { isChromium } from '../../session/capabilities.js';
import type { ContextListener } from '../channel.js';
import { isCalledOff } from '../exchanges.js';
import type { Navigations } from '../navigations.js';
import type { EventParams, RemoteValue } from './protocol.js';
import type { BidiTab } from './tab.js';

// Firefox files its own notices under script errors too. They are sentences, whereas what a script throws or rejects
// with is told as `Name: message`, or as "uncaught exception: value".
const THROWN = /^([\w$.]*|uncaught exception)(:|$)|^\[Exception/;
// An error's name may have spaces, but then only its stack tells it from a notice.
const NAMED = /^[\w ]+: /;
// Firefox 140 trips over its own call of a preload script in a pop-up of another site. A page's error would have a stack.
const PRELOAD_FAULT = 'Error: Permission denied to access property "length"';

/** Passes on page errors, console output and failed requests. */
export function reportEvent(method: string, params: EventParams, listener: ContextListener, tab: BidiTab): void {
  const isFirefox = !isChromium(tab.context.channel.session.settings);
  const { type, level = 'info', text, args, stackTrace, request, response, errorText = '' } = params;
  if (method === 'log.entryAdded') {
    const hasStack = Boolean(stackTrace?.callFrames.length);
    const isThrown = THROWN.test(text ?? '') || (hasStack && NAMED.test(text ?? ''));
    const isNotice = isFirefox && (!isThrown || (text === PRELOAD_FAULT && !hasStack));
    if (type !== 'javascript' || level !== 'error' || isNotice)
      return listener.console(level, args?.map(describeValue).join(' ') ?? text ?? '', tab);
    const frames = (stackTrace?.callFrames ?? []).map(
      (frame) => `\n    at ${frame.functionName} (${frame.url}:${frame.lineNumber + 1}:${frame.columnNumber + 1})`,
    );
    return listener.pageError(`Uncaught ${text?.replace(/^Uncaught:? /i, '')}${frames.join('')}`);
  }
  if (!request || request.url.endsWith('/favicon.ico')) return;
  if (method === 'network.fetchError' && !isCalledOff(errorText)) listener.requestFailed(`${request.url} ${errorText}`);
  if (method === 'network.responseCompleted' && response!.status >= 400) {
    listener.requestFailed(
      `${request.url} the server responded with a status of ${response!.status} (${response!.statusText})`,
    );
  }
}

export function trackNavigation(
  method: string,
  id: string,
  { navigation, response, url, errorText = '' }: EventParams,
  navigations: Navigations,
): void {
  const event = method.replace('browsingContext.', '');
  const staysPut = method === 'network.responseCompleted' && navigation && [204, 205].includes(response!.status);
  // Firefox says no more of a navigation that a route has answered with 204.
  if (method === 'network.fetchError' && navigation && errorText === 'NS_BINDING_ABORTED')
    return navigations.calledOff(id, navigation);
  if (event === 'navigationStarted')
    return /^https?:/.test(url ?? '') ? navigations.started(id, navigation) : navigations.requested(id);
  if (
    staysPut ||
    /^(navigation(Committed|Failed|Aborted)|fragmentNavigated|domContentLoaded|downloadWillBegin|contextDestroyed)$/.test(
      event,
    )
  )
    navigations.ended(id);
}

function describeValue({ type, value }: RemoteValue): string {
  if (type === 'array' && Array.isArray(value)) return `[${(value as RemoteValue[]).map(describeValue).join(', ')}]`;
  if (type === 'object' && Array.isArray(value))
    return `{ ${(value as [string, RemoteValue][]).map(([key, item]) => `${key}: ${describeValue(item)}`).join(', ')} }`;
  return typeof value === 'string' || typeof value === 'number' || typeof value === 'boolean' ? String(value) : type;
}
