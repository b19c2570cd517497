import { ELEMENT_NODE, isTag, shownChildren, TEXT_NODE } from './dom';
import type { TextMatch } from './protocol';

export const NEVER_SHOWN = ['script', 'style', 'noscript', 'template', 'head'];

export function collapse(text: string): string {
  return text
    .replace(/[\u200b\u00ad]/g, '')
    .replace(/\s+/g, ' ')
    .trim();
}

/** The text that the element shows, or would show if it were not hidden itself. CSS does not change its case. */
export function textOf(element: Element, leaveOut?: string): string {
  if (isTag(element, 'input')) return /^(button|submit|reset)$/.test(element.type) ? collapse(element.value) : '';
  return collapse(gather(element, getComputedStyle(element).visibility, leaveOut));
}

function gather(element: Element, rootVisibility: string, leaveOut?: string, visibility = rootVisibility): string {
  const isFolded = isTag(element, 'details') && !element.open;
  const showsText = !isFolded && (visibility === 'visible' || visibility === rootVisibility);
  let text = '';
  for (const node of shownChildren(element)) {
    const type = node.nodeType;
    if (type === TEXT_NODE && showsText) text += node.nodeValue;
    if (type !== ELEMENT_NODE) continue;
    const child = node as Element;
    if (NEVER_SHOWN.includes(child.localName) || child.localName === 'iframe') continue;
    if ((isFolded && child.localName !== 'summary') || (leaveOut && child.matches(leaveOut))) continue;
    const style = getComputedStyle(child);
    const display = style.display;
    if (display === 'none') continue;
    const gap = child.localName !== 'br' && (display.startsWith('inline') || display === 'contents') ? '' : ' ';
    text += gap + gather(child, rootVisibility, leaveOut, style.visibility) + gap;
  }
  return text;
}

/** In a locator, `/…/flags` is a regular expression, and quotes keep text as it is. */
export function parseTextMatch(value: string): TextMatch {
  const regex = /^\/(.+)\/([imsu]*)$/s.exec(value);
  if (regex) return { source: regex[1]!, flags: regex[2]! };
  const quoted = /^"((?:[^"\\]|\\.)*)"$|^'((?:[^'\\]|\\.)*)'$/s.exec(value);
  return quoted ? unescape(quoted[1] ?? quoted[2]!) : value;
}

function unescape(text: string): string {
  return text.replace(/\\(.)/gs, (_, character: string) => ('nrt'.includes(character) ? ' ' : character));
}

export function matcher(wanted: TextMatch, how: 'whole' | 'part' | 'exact' = 'whole'): (text: string) => boolean {
  if (typeof wanted !== 'string') {
    const regex = new RegExp(wanted.source, wanted.flags.replace(/[gy]/g, ''));
    return (text) => regex.test(text);
  }
  if (how === 'exact') return (text) => text === wanted;
  const collapsed = collapse(wanted);
  return how === 'part' ? (text) => collapse(text).includes(collapsed) : (text) => collapse(text) === collapsed;
}

export function shorten(text: string, length: number): string {
  return text.length > length
    ? `${Array.from(text.slice(0, length * 2))
        .slice(0, length - 1)
        .join('')}…`
    : text;
}

export function quote(text: string): string {
  return JSON.stringify(shorten(text, 300));
}
