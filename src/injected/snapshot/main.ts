// Copies the document for a trace. It is a bundle of its own, sent only for that, and asks the network for nothing.
import { ELEMENT_NODE, isTag, selectDeep, TEXT_NODE } from '../dom';
import type { ElementState, TakenDocument, TreeNode } from './format';
import { cssOf, withWholeUrls } from './styles';

declare const api: { take: typeof take };
/** The channel cannot read the browser's copy of an image. */
declare const drawsImages: boolean;

const XHTML = 'http://www.w3.org/1999/xhtml';
const MOST_NODES = 60_000;
const MOST_DEPTH = 400;
const MOST_PIXELS = 4_000_000;
const SHORTEST_SECRET = 4;
const PASSWORDS = 'input[type=password i], input[autocomplete*=password i]';
const LEFT_OUT = /^(script|noscript|template|meta|base|link|source|track|param)$/;
// These would run or load something. A frame's content and an image's pixels are kept apart.
const ACTIVE = /^(on.*|src|srcset|srcdoc|sizes|poster|background|ping|nonce|integrity|autofocus|autoplay|loading)$/i;

function take(targets: Element[], holdFrame: (frame: Element) => number): TakenDocument {
  const resources = new Set(loadedResources());
  const drawn: Record<string, string> = {};
  const passwords = selectDeep(document, PASSWORDS)
    .map((field) => (field as HTMLInputElement).value)
    .filter((value) => value.length >= SHORTEST_SECRET);
  // A page may show the password elsewhere, as in a twin field for "show password".
  const safe = (text: string) => passwords.reduce((rest, password) => rest.replaceAll(password, '***'), text);
  const css = (sheet: CSSStyleSheet) => cssOf(sheet, (url) => resources.add(url));
  const adopted = (root: Document | ShadowRoot) =>
    sheetsOf(root).map((sheet): TreeNode => ['#sheet', [], [css(sheet)]]);
  let room = MOST_NODES;

  const copy = (node: Node, depth: number): TreeNode[] => {
    if (node.nodeType === TEXT_NODE) return [safe(node.nodeValue!)];
    if (node.nodeType !== ELEMENT_NODE || depth > MOST_DEPTH || room-- <= 0) return [];
    const element = node as Element;
    const { sheet } = element as Partial<HTMLStyleElement>;
    if (element.matches('style, link') && sheet) return [['style', [['media', sheet.media.mediaText]], [css(sheet)]]];
    if (LEFT_OUT.test(element.localName)) return [];
    const inside = (parent: Node) => Array.from(parent.childNodes).flatMap((child) => copy(child, depth + 1));
    const state = stateOf(element, safe);
    if (targets.includes(element)) state.isTarget = true;
    if (element.matches('iframe, frame')) state.frame = holdFrame(element);
    if (isTag(element, 'img') && state.picture && !state.picture.startsWith('data:')) {
      resources.add(state.picture);
      if (drawsImages || !state.picture.startsWith('http')) drawn[state.picture] ??= pixelsOf(element) ?? '';
    }
    const children = state.frame === undefined ? inside(element) : [];
    const shadow = element.shadowRoot;
    if (shadow) children.unshift(['#shadow', [], [...inside(shadow), ...adopted(shadow)]]);
    if (element === document.documentElement) children.push(...adopted(document));
    return [[element.localName, attributesOf(element, safe), children, state]];
  };

  const [root = ''] = copy(document.documentElement, 0);
  return {
    url: location.href,
    width: innerWidth,
    height: innerHeight,
    isQuirks: document.compatMode === 'BackCompat',
    isDark: window.matchMedia('(prefers-color-scheme: dark)').matches,
    isCut: room < 0 || undefined,
    root,
    resources: [...resources],
    drawn,
  };
}

/** Firefox hides the list's members from a world other than the page's. */
function sheetsOf(root: Document | ShadowRoot): CSSStyleSheet[] {
  try {
    return Array.from(((root as { wrappedJSObject?: Document }).wrappedJSObject ?? root).adoptedStyleSheets ?? []);
  } catch {
    return [];
  }
}

function attributesOf(element: Element, safe: (text: string) => string): [string, string][] {
  const hidesValue = element.matches(`${PASSWORDS}, input[type=hidden i]`);
  return Array.from(element.attributes).flatMap(({ name, value }): [string, string][] => {
    if (ACTIVE.test(name) || (name === 'value' && hidesValue) || (name === 'data' && isTag(element, 'object')))
      return [];
    if (name === 'style') return [[name, withWholeUrls(value, document.baseURI)]];
    return [[name, name === 'type' ? value : safe(value)]];
  });
}

function stateOf(element: Element, safe: (text: string) => string): ElementState {
  const state: ElementState = {};
  if (element.namespaceURI !== XHTML) state.namespace = element.namespaceURI ?? '';
  if (element.scrollLeft || element.scrollTop) state.scroll = [element.scrollLeft, element.scrollTop];
  if (isTag(element, 'option')) state.selected = element.selected;
  if (element.matches('[type=checkbox i], [type=radio i]')) state.checked = (element as HTMLInputElement).checked;
  else if (element.matches('textarea, input:not([type=file i], [type=hidden i])')) {
    const { value } = element as HTMLInputElement;
    state.value = value && element.matches(PASSWORDS) ? '***' : safe(value);
  }
  if (isTag(element, 'dialog') && element.matches(':modal')) state.layer = 'modal';
  if (element.hasAttribute('popover') && element.matches(':popover-open')) state.layer = 'popover';
  if (isTag(element, 'img') && element.naturalWidth > 0) state.picture = element.currentSrc;
  if (isTag(element, 'canvas')) state.picture = pixelsOf(element);
  if (isTag(element, 'img')) state.size = [element.width, element.height];
  if (isTag(element, 'canvas')) state.size = [element.clientWidth, element.clientHeight];
  return state;
}

/** Nothing for one of another origin, which may not be read. */
function pixelsOf(image: HTMLImageElement | HTMLCanvasElement): string | undefined {
  const [width, height] = isTag(image, 'img') ? [image.naturalWidth, image.naturalHeight] : [image.width, image.height];
  if (width * height > MOST_PIXELS) return undefined;
  try {
    const canvas = Object.assign(document.createElement('canvas'), { width, height });
    canvas.getContext('2d')!.drawImage(image, 0, 0, width, height);
    return canvas.toDataURL();
  } catch {
    return undefined;
  }
}

/** Backgrounds and fonts. A faked clock has no entries. */
function loadedResources(): string[] {
  const entries = (performance.getEntriesByType?.('resource') ?? []) as PerformanceResourceTiming[];
  return entries
    .filter(({ initiatorType, name }) => initiatorType === 'css' || /\.(woff2?|[ot]tf)(\?|$)/.test(name))
    .map(({ name }) => name);
}

api.take = take;
