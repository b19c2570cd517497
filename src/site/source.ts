import path from 'node:path';
import { pathToFileURL } from 'node:url';
import type { Browser } from '../browser/browser.js';
import { resolveUrl } from '../browser/network/urls.js';
import type { Workbench } from '../runner/workbench.js';
import { messageOf, SetupError } from '../support/errors.js';
import { isFile, readTextFile } from '../support/text-file.js';

export type PageSource = { url: string } | { html: string };

/** `given` is an address, which may be relative to `baseUrl`, or a file. `html` takes its place. */
export function pageSource(bench: Workbench, given: string, html?: string): PageSource {
  if (html !== undefined) return { html };
  const file = path.resolve(bench.settings.root, given);
  if (!isFile(file))
    return { url: addressOf(given, bench.settings.baseUrl, ['http:', 'https:', 'file:', 'data:']).href };
  // A browser on a Grid cannot see this machine's files.
  return bench.browserSettings.grid ? { html: readTextFile(file, given) } : { url: pathToFileURL(file).href };
}

export function addressOf(given: string, baseUrl: string | undefined, schemes = ['http:', 'https:']): URL {
  const refuse = (cause: string) =>
    new SetupError(
      `${JSON.stringify(given)} is not a usable URL${schemes.includes('file:') ? ' or file' : ''}: ${cause}.`,
    );
  // It would otherwise pass for a path on the project's own site.
  if (/^\w+:\/\//.test(given) && !URL.canParse(given)) throw refuse('it is malformed');
  if (/^[\w-]+(\.[\w-]+)*\.(com|org|net|io|dev)(\/|$)/.test(given))
    throw refuse(`it needs a scheme, as in https://${given}`);
  let url;
  try {
    url = resolveUrl(given, baseUrl);
  } catch (error) {
    throw refuse(messageOf(error));
  }
  if (!schemes.includes(url.protocol)) throw refuse('it must start with http:// or https://');
  return url;
}

/** Gives the page's HTTP status, or 0 where there is none or the browser does not tell. */
export async function openSource(browser: Browser, source: PageSource): Promise<number> {
  if ('url' in source) await browser.open(source.url);
  else await browser.evaluate(write, source.html);
  return browser.evaluate(
    () =>
      (performance.getEntriesByType('navigation')[0] as PerformanceNavigationTiming | undefined)?.responseStatus ?? 0,
  );
}

/** Runs in the page. */
async function write(html: string): Promise<void> {
  document.open();
  document.write(html);
  document.close();
  const images = Promise.allSettled([...document.images].map((image) => image.decode()));
  await Promise.race([images, new Promise((resolve) => window.setTimeout(resolve, 5000))]);
}
