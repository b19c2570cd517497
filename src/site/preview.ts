import type { Target } from '../browser/context/target.js';
import { withoutCredentials } from '../browser/network/urls.js';
import { Wait } from '../browser/waiting/wait.js';
import { functionSource } from '../support/function-source.js';
import { checkKeys } from '../support/nearest.js';

/** The card that a shared link gets. A text that the page does not offer is empty. */
export interface Preview {
  title: string;
  description: string;
  /** Absolute URLs, the best first. */
  images: string[];
}

export interface PreviewOptions {
  /** In place of the current page. Its scripts do not run. */
  html?: string;
  /** Where the relative addresses in `html` start. Default: `baseUrl`. */
  url?: string;
}

export async function preview(target: Target, options: PreviewOptions = {}): Promise<Preview> {
  checkKeys(options, ['html', 'url']);
  const { userContext, tab } = target;
  const base = URL.parse(options.url ?? userContext.settings.baseUrl ?? '');
  const given = JSON.stringify([options.html ?? null, base && withoutCredentials(base)]);
  const wait = new Wait(target, { timeout: userContext.settings.navigationTimeout });
  const call = `${functionSource(readCard)}(...${given}).then((card) => JSON.stringify(card))`;
  return JSON.parse(
    await wait.until(() => wait.answered(tab.mainFrame.run(call, userContext.engine.defaultWorld))),
  ) as Preview;
}

/** Runs in the page. */
async function readCard(html: string | null, url: string | null): Promise<Preview> {
  const [LEAST_SIDE, WIDEST_RATIO, LEAST_PARAGRAPH, MOST_IMAGES, LOAD_MS] = [50, 3, 120, 50, 3000];
  const page = html === null ? document : new DOMParser().parseFromString(html, 'text/html');
  const all = (selector: string) => [...page.querySelectorAll(selector)];
  const tidy = (text?: string | null) => (text ?? '').replace(/\s+/g, ' ').trim();
  const tags = (...names: string[]) =>
    names
      .flatMap((name) => all(`meta[property="${name}" i], meta[name="${name}" i]`))
      .map((tag) => tidy(tag.getAttribute('content')))
      .filter(Boolean);
  const absolute = (address: string | null, base: string | null) => {
    try {
      const { href } = new URL(address!.trim(), base ?? undefined);
      // A page from the web must not name this machine's files.
      const isAllowed =
        /^(https?:|data:image\/)/.test(href) ||
        (href.startsWith('file:') && base?.startsWith('file:') && (html !== null || location.protocol === 'file:'));
      return address!.trim() && isAllowed ? [href] : [];
    } catch {
      return [];
    }
  };
  const base =
    html === null ? page.baseURI : (absolute(all('base[href]')[0]?.getAttribute('href') ?? null, url)[0] ?? url);
  const addresses = (list: (string | null)[]) => [...new Set(list.flatMap((address) => absolute(address, base)))];
  const sizeOf = (src: string) =>
    new Promise<number[]>((resolve) => {
      const image = Object.assign(new Image(), { src });
      const measure = () => resolve([image.naturalWidth, image.naturalHeight]);
      image.decode().then(measure, measure);
      window.setTimeout(measure, LOAD_MS);
    });
  const suitable = async (element: HTMLImageElement) => {
    const [src] = addresses([element.currentSrc || element.getAttribute('src')]);
    if (!src) return [];
    const real = element.naturalWidth > 0 ? [element.naturalWidth, element.naturalHeight] : await sizeOf(src);
    // For given HTML, whose images may be out of reach, what the markup says has to do.
    const sides =
      real[0] || html === null ? real : ['width', 'height'].map((name) => Number(element.getAttribute(name)));
    return Math.min(...sides) >= LEAST_SIDE && Math.max(...sides) <= WIDEST_RATIO * Math.min(...sides) ? [src] : [];
  };

  const paragraphs = (all('p') as HTMLElement[])
    .filter((each) => (html === null ? each.getClientRects().length > 0 : !each.closest('[hidden]')))
    .map((each) => tidy(each.innerText));
  const tagged = addresses(tags('og:image', 'og:image:url', 'twitter:image', 'twitter:image:src'));
  const linked = all('link[rel~="image_src" i]').map((link) => link.getAttribute('href'));
  const shown =
    tagged.length > 0 ? [] : await Promise.all((all('img') as HTMLImageElement[]).slice(0, MOST_IMAGES).map(suitable));
  return {
    title: tags('og:title', 'twitter:title')[0] ?? tidy(page.title),
    description:
      tags('og:description', 'twitter:description', 'description')[0] ??
      paragraphs.find((text) => text.length > LEAST_PARAGRAPH) ??
      '',
    images: tagged.length > 0 ? tagged : addresses([...linked, ...shown.flat()]),
  };
}
