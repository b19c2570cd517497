import { ELEMENT_NODE, isTag, shownChildren, TEXT_NODE } from './dom';
import { isTransparent, ownBoxes, textBoxes } from './layout/boxes';
import { clipInside, clipOf, clipOfChild } from './layout/clipping';
import { EVERYWHERE, hasArea, intersection, type Region, union } from './layout/region';
import type { TextMatch } from './protocol';
import { isSeenThrough, whyNotRendered } from './state';

export const NEVER_SHOWN = ['script', 'style', 'noscript', 'template', 'head'];

export function collapse(text: string): string {
  return text
    .replace(/[\u200b\u00ad]/g, '')
    .replace(/\s+/g, ' ')
    .trim();
}

/** The text that the element shows, or would show if it were not hidden itself. CSS does not change its case. */
export function textOf(element: Element, leaveOut?: string): string {
  const style = getComputedStyle(element);
  const inside = clipInside(element, style, EVERYWHERE, 'text');
  return textIn(element, style, hasArea(inside) ? inside : EVERYWHERE, leaveOut);
}

/** What a person can read: nothing, if the element is hidden. */
export function shownText(element: Element): string {
  if (element.localName === 'title') return textOf(element);
  if (whyNotRendered(element) || (!isTag(element, 'option') && isSeenThrough(element))) return '';
  const style = getComputedStyle(element);
  return textIn(element, style, clipInside(element, style, clipOf(element, 'text', style), 'text'));
}

export function hasOwnText(element: Element): boolean {
  return Array.from(element.childNodes).some((node) => node.nodeType === TEXT_NODE && node.nodeValue!.trim());
}

/** As WebDriver gives it: with line breaks, and in the case that CSS shows. */
export function innerTextOf(element: Element): string {
  const isDrawn =
    element.getClientRects().length > 0 || isTag(element, 'option') || getComputedStyle(element).display === 'contents';
  const text = isDrawn ? ((element as Partial<HTMLElement>).innerText ?? element.textContent) : '';
  return text
    .replace(/[\u00a0\t]/g, ' ')
    .replace(/ *\n\s*/g, '\n')
    .trim();
}

function textIn(root: Element, rootStyle: CSSStyleDeclaration, rootClip: Region, leaveOut?: string): string {
  if (isTag(root, 'input')) return /^(button|submit|reset)$/.test(root.type) ? collapse(root.value) : '';
  const rootVisibility = rootStyle.visibility;
  // Most pages cut nothing off, and then no box need be measured.
  const escapes = (child: Element, style: CSSStyleDeclaration, clip: Region) =>
    clip === EVERYWHERE ? clip : clipOfChild(child, style, clip, 'text');

  const gather = (element: Element, visibility: string, clip: Region, block: Element): string => {
    const isFolded = isTag(element, 'details') && !element.open;
    const showsText = !isFolded && (visibility === 'visible' || visibility === rootVisibility);
    let text = '';
    for (const node of shownChildren(element)) {
      const type = node.nodeType;
      if (type === TEXT_NODE && showsText && !isCutOff(node, block, clip)) text += node.nodeValue;
      if (type !== ELEMENT_NODE) continue;
      const child = node as Element;
      const tag = child.localName;
      if (NEVER_SHOWN.includes(tag) || tag === 'iframe') continue;
      if ((isFolded && tag !== 'summary') || (leaveOut && child.matches(leaveOut))) continue;
      const style = getComputedStyle(child);
      const display = style.display;
      if (display === 'none' || isTransparent(style)) continue;
      const gap = tag !== 'br' && (display.startsWith('inline') || display === 'contents') ? '' : ' ';
      const inside = clipInside(child, style, escapes(child, style, clip), 'text');
      const isInLine = display === 'inline' || display === 'contents';
      text += gap + gather(child, style.visibility, inside, isInLine ? block : child) + gap;
    }
    return text;
  };
  return collapse(gather(root, rootVisibility, rootClip, root));
}

/** Sideways, text is judged by its block, so that a line that ends in an ellipsis reads the same at any width. */
function isCutOff(text: Node, block: Element, clip: Region): boolean {
  if (clip === EVERYWHERE || !text.nodeValue!.trim()) return false;
  if (!hasArea(clip)) return true;
  const lines = textBoxes(text).filter(hasArea);
  // The options of a <select> have no boxes.
  if (lines.length === 0) return false;
  const { left, right } = union([...lines, ...ownBoxes(block)]);
  return !lines.some(({ top, bottom }) => hasArea(intersection(clip, { left, top, right, bottom })));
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
