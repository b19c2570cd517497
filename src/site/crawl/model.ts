// crawl.json
import path from 'node:path';
import * as v from 'valibot';
import { isAttachmentPath } from '../../report/folder.js';
import { firstLine, plural } from '../../report/text.js';
import { SetupError } from '../../support/errors.js';
import { readTextFile } from '../../support/text-file.js';

export const CRAWL_VERSION = 1;
const MOST_LINES = 30;

export interface CrawledPage {
  url: string;
  /** 0 if it could not be loaded, or the browser does not tell. */
  status: number;
  title: string;
  /** Uncaught errors, or why it could not be loaded. */
  errors: string[];
  linkedFrom: string[];
  /** These do not make it broken. */
  failedRequests: string[];
  redirectedTo?: string;
  /** From the crawl's folder. */
  screenshot?: string;
}

export interface PageChange {
  url: string;
  kind: 'added' | 'removed' | 'changed';
  what: string[];
  /** The earlier screenshot, and where the new one differs from it. */
  before?: string;
  difference?: string;
}

export interface Crawl {
  version: typeof CRAWL_VERSION;
  url: string;
  startedAt: string;
  pages: CrawledPage[];
  /** Links of the same origin that were not followed. */
  skipped: { url: string; reason: string }[];
  changes?: PageChange[];
}

export function isBroken({ status, errors }: CrawledPage): boolean {
  return status >= 400 || errors.length > 0;
}

export function pathOf(url: string): string {
  return url.slice(new URL(url).origin.length);
}

export function describeCrawl({ pages, skipped, changes }: Crawl, out: string): string {
  const listed = (lines: string[]) =>
    [
      ...lines.slice(0, MOST_LINES),
      ...(lines.length > MOST_LINES ? [`and ${lines.length - MOST_LINES} more`] : []),
    ].map((line) => `  ${line}`);
  const broken = pages.filter(isBroken).map(({ url, status, errors, linkedFrom: [from] }) => {
    const problems = [...(status >= 400 ? [`HTTP ${status}`] : []), ...errors.map(firstLine)];
    return `✗ ${pathOf(url)}: ${problems.join('; ')}${from ? ` (linked from ${pathOf(from)})` : ''}`;
  });
  const reasons = [...new Set(skipped.map(({ reason }) => reason))].map(
    (reason) => `${skipped.filter((each) => each.reason === reason).length} ${reason}`,
  );
  return [
    `${plural(pages.length, 'page')}, ${broken.length} broken`,
    ...listed(broken),
    ...(reasons.length > 0 ? [`Not followed: ${reasons.join(', ')}`] : []),
    ...(changes
      ? [
          `${plural(changes.length, 'change')} since the earlier crawl`,
          ...listed(changes.map(({ kind, url, what }) => [`${kind} ${pathOf(url)}`, ...what].join('; '))),
        ]
      : []),
    `Gallery: ${path.join(out, 'index.html')}`,
  ].join('\n');
}

const picture = v.optional(
  v.pipe(
    v.string(),
    v.check((file) => isAttachmentPath(file) && /^(pages|changes)\/[^/]+\.png$/.test(file)),
  ),
);
const url = v.pipe(v.string(), v.url());
const stored = v.looseObject({
  version: v.literal(CRAWL_VERSION),
  pages: v.array(
    v.looseObject({ url, status: v.number(), title: v.string(), errors: v.array(v.string()), screenshot: picture }),
  ),
  changes: v.optional(v.array(v.looseObject({ before: picture, difference: picture }))),
});

export function readCrawl(folder: string): Crawl {
  const file = path.join(folder, 'crawl.json');
  const text = readTextFile(file, file, 500 * 2 ** 20);
  const data = v.safeParse(v.pipe(v.string(), v.parseJson()), text).output;
  if (v.is(stored, data)) return data as unknown as Crawl;
  const isNewer = v.is(v.object({ version: v.number() }), data) && data.version > CRAWL_VERSION;
  throw new SetupError(
    isNewer ? `${file} has a newer format, and needs a newer Selenaut.` : `${file} is damaged, or is not from a crawl.`,
  );
}
