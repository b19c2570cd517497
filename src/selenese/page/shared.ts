import { normaliseSpaces } from '../patterns.js';
import type { PageReply, PageState } from './protocol.js';

/** The call that is running. */
export const call = {} as {
  state: PageState;
  reply: Required<Pick<PageReply, 'deferred' | 'logs' | 'secrets'>>;
  /** Evaluates a script in the scope of the user extensions. */
  evaluate(script: string, locals?: Record<string, unknown>): unknown;
};

export function SeleniumError(message: string): Error {
  return Object.assign(new Error(message), { isSeleniumError: true });
}

export function mismatch(message: string): Error {
  return Object.assign(new Error(message), { isAssertionFailedError: true, failureMessage: message });
}

/** Core's text: hidden parts count, and paragraphs, breaks and divisions end a line. */
export function getText(element: Node): string {
  const gather = (node: Node, isPreformatted: boolean): string => {
    if (node.nodeType === 3) return isPreformatted ? node.nodeValue! : node.nodeValue!.replace(/[\n\r\t]/g, ' ');
    const tag = node.nodeName.toUpperCase();
    if (node.nodeType !== 1 || tag === 'SCRIPT' || tag === 'STYLE') return '';
    let text = '';
    for (const child of node.childNodes) text += gather(child, isPreformatted || tag === 'PRE');
    return /^(P|BR|HR|DIV)$/.test(tag) ? `${text}\n` : text;
  };
  return normaliseSpaces(gather(element, false));
}

export function splitLocator(locator: string): { type?: string; string: string } {
  const [, type, string = locator] = /^([A-Za-z][\w-]*)=(.*)$/s.exec(locator) ?? [];
  return { type, string };
}

/** The child frames that scripts may look into. */
export function openFrames(parent: Window): Window[] {
  return frameElements(parent).flatMap((frame) => (frame.contentDocument ? [frame.contentWindow!] : []));
}

export function frameElements(parent: Window): HTMLIFrameElement[] {
  return [...parent.document.querySelectorAll<HTMLIFrameElement>('iframe, frame')];
}
