// Turns a snapshot into a document again, node by node, so that none of its text is ever parsed as markup.
import type { ElementState, Snapshots } from '../../injected/snapshot/format.js';

// On top of the frame's sandbox, which allows no script.
const POLICY = `<meta http-equiv="content-security-policy" content="default-src 'none'; img-src data:; font-src data:; style-src 'unsafe-inline'">`;
const NO_IMAGE = 'data:image/svg+xml,<svg xmlns="http://www.w3.org/2000/svg"/>';
// The viewer must reach into a frame, and a sprite's file is not at hand.
const DROPPED = /^i?frame (sandbox|allow|csp|credentialless)$|^(use|image|feImage) (xlink:)?href$/;

/** Fills a frame that is in a document. Gives the elements that the step is about. */
export function rebuild(frame: HTMLIFrameElement, index: number, snapshots: Snapshots): Element[] {
  const { root, isQuirks, isDark } = snapshots.documents[index]!;
  // A framed page takes its preferred scheme from its frame element.
  frame.style.colorScheme = isDark ? 'dark' : 'light';
  const page = frame.contentDocument!;
  page.open();
  page.write(`${isQuirks ? '' : '<!doctype html>'}${POLICY}`);
  page.close();
  const states: [Element, ElementState][] = [];
  const roots: (Document | ShadowRoot)[] = [page];
  const local = (css: string) => localCss(css, snapshots.resources);

  const build = (at: number, parent: Element | ShadowRoot | DocumentFragment): void => {
    const node = snapshots.nodes[at]!;
    if (typeof node === 'string') return parent.append((parent as Element).localName === 'style' ? local(node) : node);
    const [tag, attributes, children, state] = node;
    if (tag === '#sheet') {
      const sheet = new (page.defaultView as typeof window).CSSStyleSheet();
      sheet.replaceSync(local(snapshots.nodes[children[0]!] as string));
      const holder = 'host' in parent && parent.nodeType !== 1 ? parent : page;
      holder.adoptedStyleSheets = [...holder.adoptedStyleSheets, sheet];
      return;
    }
    const element = tag === '#shadow' ? undefined : elementFor(page, tag, attributes, state, local);
    const inside = element ?? (parent as Element).attachShadow({ mode: 'open' });
    if (element) parent.append(element);
    else roots.push(inside as ShadowRoot);
    if (element && state) states.push([element, state]);
    for (const child of children) build(child, inside);
  };
  const fragment = page.createDocumentFragment();
  build(root, fragment);
  page.documentElement.replaceWith(fragment);

  const targets = states.flatMap(([element, state]) => {
    restore(element, state, snapshots.resources);
    const inner = state.frame !== undefined && (element as HTMLIFrameElement).contentDocument;
    return [
      ...(state.isTarget ? [element] : []),
      ...(inner ? rebuild(element as HTMLIFrameElement, state.frame!, snapshots) : []),
    ];
  });
  // A modal dialog closes the popovers that were open before it, so those that are open lie above it.
  for (const [element, { layer }] of states) if (layer === 'popover') (element as HTMLElement).showPopover();
  // What fades in would begin anew.
  for (const animation of roots.flatMap((each) => each.getAnimations()))
    if (animation.effect?.getComputedTiming().endTime !== Infinity) animation.finish();
  for (const [element, { scroll }] of states)
    if (scroll) element.scrollTo({ left: scroll[0], top: scroll[1], behavior: 'instant' });
  return targets;
}

function elementFor(
  page: Document,
  tag: string,
  attributes: [string, string][],
  { namespace, size }: ElementState = {},
  local: (css: string) => string,
): Element {
  // Without scripts, a canvas shows only its fallback.
  const name = tag === 'canvas' ? 'img' : /^[a-z][\w.:-]*$/i.test(tag) ? tag : 'span';
  const element = namespace ? page.createElementNS(namespace, name) : page.createElement(name);
  for (const [key, value] of attributes) {
    if (DROPPED.test(`${tag} ${key}`) && !/^(#|data:)/.test(value)) continue;
    if (key === 'xlink:href') element.setAttributeNS('http://www.w3.org/1999/xlink', key, value);
    // A parser takes names, such as `@click`, that a script may not set.
    else if (/^[a-z_:][\w.:-]*$/i.test(key)) element.setAttribute(key, key === 'style' ? local(value) : value);
  }
  if (size) Object.assign(element, { width: size[0], height: size[1] });
  return element;
}

function restore(
  element: Element,
  { value, checked, selected, layer, picture, size }: ElementState,
  files: Snapshots['resources'],
): void {
  Object.assign(
    element,
    value !== undefined && { value },
    checked !== undefined && { checked },
    selected && { selected },
  );
  const image = picture?.startsWith('data:') ? picture : files[picture ?? ''];
  if (size) element.setAttribute('src', image?.startsWith('data:') ? image : NO_IMAGE);
  if (layer !== 'modal') return;
  element.removeAttribute('open');
  const focused = document.activeElement as HTMLElement | null;
  (element as HTMLDialogElement).showModal();
  // The dialog has taken the keyboard from the viewer.
  focused?.focus({ preventScroll: true });
}

/** With the kept files in place of their URLs. No custom element is defined here, so all count as that. */
function localCss(css: string, files: Snapshots['resources'], base?: string): string {
  const fileAt = (url: string) => files[URL.parse(url, base)?.href ?? ''];
  return css
    .replace(
      /@import url\("([^"]*)"\);|url\(\s*(?:"((?:[^"\\]|\\.)*)"|'([^']*)'|([^)\s]*))\s*\)/g,
      (whole, ...parts: (string | undefined)[]) => {
        const [imported] = parts;
        if (imported !== undefined) return base ? '' : localCss(fileAt(imported) ?? '', files, imported);
        const url = parts[1] ?? parts[2] ?? parts[3] ?? '';
        if (/^(data:|#)/.test(url) || url.startsWith('http://www.w3.org/')) return whole;
        return `url("${fileAt(url)?.startsWith('data:') ? fileAt(url) : 'data:,'}")`;
      },
    )
    .replace(/:defined\b/g, ':is(*)');
}
