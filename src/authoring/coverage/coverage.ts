// `selenaut pages coverage`: the controls, fields and screens that no passing test has touched.
import type { Browser } from '../../browser/browser.js';
import type { Target } from '../../browser/context/target.js';
import { callScreen, frameOf } from '../../browser/waiting/call-screen.js';
import type { CoveredControl } from '../../injected/screen/format.js';
import { normalizePath } from '../../report/changes/normalize.js';
import { locatedKey, type Use } from '../../report/page-store/format.js';
import { pagePath } from '../../support/page-path.js';
import type { Stored } from '../check/stored.js';
import type { PageIndex } from '../page-index/page-index.js';

export interface PageCoverage {
  page: string;
  place: string;
  path?: string;
  /** Repeated rows count once. */
  controls: number;
  untouched: string[];
  /** With the controls that no test has touched outlined, as PNG. */
  views: { path: string; picture: Buffer }[];
}

export interface Coverage {
  pages: PageCoverage[];
  unusedFields: { field: string; place: string }[];
  /** The paths that views link to, each with the page of the first such link. */
  unopened: { path: string; from: string }[];
}

const TALLEST_PICTURE_PX = 3000;

export async function measureCoverage(browser: Browser, index: PageIndex, stored: Stored): Promise<Coverage> {
  const uses = stored.records.flatMap((record) => record.uses);
  const screenOf = (url: string) =>
    index.pagesAt(url).find(({ path }) => path !== undefined && !isCatchAll(path, url))?.path ??
    normalizePath(pagePath(new URL(url)));
  const requested = stored.records.flatMap(({ calls }) =>
    calls.flatMap(({ name }) => /^GET (\/.*)/.exec(name)?.[1] ?? []),
  );
  const opened = new Set(
    [...uses.map(({ path }) => path), ...requested]
      .filter((path) => path.startsWith('/'))
      .map((path) => screenOf(`http://localhost${path}`)),
  );
  const unopened = new Map<string, string>();
  const pages: PageCoverage[] = [];
  for (const page of index.pages) {
    const views = stored.viewsOf(page.of.name);
    const paths = views.map(([, { url }]) => normalizePath(pagePath(new URL(url))));
    const own = uses.filter(
      (use) =>
        use.frames.length === 0 &&
        use.count > 0 &&
        use.purpose !== 'waits' &&
        (use.page === page.of.name || paths.includes(normalizePath(use.path))),
    );
    const queries = [...new Map(own.map((use) => [locatedKey(use), use.query])).values()].filter(
      ({ length }) => length > 0,
    );
    const controls: CoveredControl[] = [];
    for (const [id, { url }] of views) {
      const base = await stored.show(browser, id);
      const found = base ? await callScreen(base.userContext, await frameOf(base), 'coverage', queries) : [];
      controls.push(...found);
      const links = found.flatMap(({ href }) => (href === undefined ? [] : (URL.parse(href, url) ?? [])));
      for (const { href, origin, pathname } of links)
        if (
          origin === new URL(url).origin &&
          !/\.(?!html?$|php$|aspx?$|jsp$)\w{2,4}$/.test(pathname) &&
          !opened.has(screenOf(href))
        )
          unopened.set(screenOf(href), unopened.get(screenOf(href)) ?? page.of.name);
    }
    const touched = new Set(controls.flatMap(({ key, isTouched }) => (isTouched ? key : [])));
    const untouched = new Map(controls.flatMap(({ key, words }) => (touched.has(key) ? [] : [[key, words] as const])));
    const pictures: PageCoverage['views'] = [];
    for (const [id, { url }] of views) {
      const base = await stored.show(browser, id);
      if (base)
        pictures.push({ path: pagePath(new URL(url)), picture: await pictureOf(browser, base, [...untouched.keys()]) });
    }
    const facts = { page: page.of.name, place: index.placeOf(page.of), path: page.path };
    pages.push({
      ...facts,
      controls: touched.size + untouched.size,
      untouched: [...untouched.values()],
      views: pictures,
    });
  }
  const links = [...unopened]
    .map(([path, from]) => ({ path, from }))
    .sort((a, b) => a.path.localeCompare(b.path, 'en'));
  return { pages, unusedFields: unusedFields(index, uses), unopened: links };
}

/** A path of nothing but parameters, such as `/{owner}/{repo}`, also fits `/user/settings`. */
function isCatchAll(path: string, url: string): boolean {
  return /^(\/\{\w+\})+\/?$/.test(path) && pagePath(new URL(url)) !== '/';
}

async function pictureOf(browser: Browser, base: Target, keys: string[]): Promise<Buffer> {
  const height = await callScreen(base.userContext, await frameOf(base), 'mark', keys);
  const frame = browser.find('body > iframe');
  await frame.evaluate(
    (element, most) => void (element.style.height = `${Math.max(most, element.clientHeight)}px`),
    Math.min(height, TALLEST_PICTURE_PX),
  );
  return frame.screenshot();
}

/** A field of a component or a base class is used if it is on any page. */
function unusedFields(index: PageIndex, uses: Use[]): Coverage['unusedFields'] {
  const all = new Map<string, { field: string; place: string; isUsed: boolean }>();
  for (const instance of [...index.pages, ...index.components]) {
    const own = uses.filter(({ page }) => page === instance.of.name);
    const names = new Set(own.flatMap(({ field, within }) => [field, ...within]));
    for (const field of instance.fields) {
      const declared = index.declarationOf(field);
      if (!declared || field.names[0] === 'ready') continue;
      const [name, place] = [
        `${declared.of.name}.${declared.member.name}`,
        index.placeOf(declared.of, declared.member.line),
      ];
      const isUsed = names.has(field.names.join('.')) || all.get(place + name)?.isUsed === true;
      all.set(place + name, { field: name, place, isUsed });
    }
  }
  return [...all.values()].flatMap(({ field, place, isUsed }) => (isUsed ? [] : { field, place }));
}
