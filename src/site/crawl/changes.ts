import { readFile } from 'node:fs/promises';
import path from 'node:path';
import { redact } from '../../log/secrets.js';
import { firstLine } from '../../report/text.js';
import { ignore } from '../../support/errors.js';
import { compare, describeDifference, highlighted } from '../../visual/compare.js';
import { decode, encode } from '../../visual/image.js';
import type { CrawlFolder } from './folder.js';
import { type Crawl, type CrawledPage, type PageChange, pathOf } from './model.js';

const THRESHOLD = 0.05;

/** Pages are matched by their paths, so two deployments can be compared. */
export async function changesSince(
  earlier: Crawl,
  earlierFolder: string,
  now: Crawl,
  folder: CrawlFolder,
): Promise<PageChange[]> {
  const before = new Map(earlier.pages.map((page) => [pathOf(page.url), page]));
  const changes: PageChange[] = [];
  for (const page of now.pages) {
    const url = redact(page.url);
    const old = before.get(pathOf(url));
    before.delete(pathOf(url));
    const change: PageChange = { url, kind: old ? 'changed' : 'added', what: old ? differingFacts(old, page) : [] };
    if (old?.screenshot && page.screenshot)
      await addLook(change, path.join(earlierFolder, old.screenshot), folder.draftOf(page.screenshot), folder);
    if (!old || change.what.length > 0) changes.push(change);
  }
  return [...changes, ...[...before.values()].map(({ url }): PageChange => ({ url, kind: 'removed', what: [] }))];
}

function differingFacts(old: CrawledPage, page: CrawledPage): string[] {
  const facts = ({ status, title, errors }: CrawledPage) => ({
    status: String(status),
    title: JSON.stringify(redact(title)),
    errors: redact(errors.map(firstLine).join(', ')) || 'none',
  });
  const [was, is] = [facts(old), facts(page)];
  return (['status', 'title', 'errors'] as const).flatMap((name) =>
    was[name] === is[name] ? [] : [`${name} ${was[name]} → ${is[name]}`],
  );
}

async function addLook(change: PageChange, oldFile: string, newFile: string, folder: CrawlFolder): Promise<void> {
  const [oldBytes, newBytes] = [await readFile(oldFile).catch(ignore), await readFile(newFile)];
  if (oldBytes?.equals(newBytes)) return;
  const was = oldBytes && (await decode(oldBytes).catch(ignore));
  if (!was) return void change.what.push('its earlier screenshot is missing or damaged');
  const is = await decode(newBytes);
  const difference = compare(was, is, THRESHOLD);
  if (difference.count === 0) return;
  change.what.push(describeDifference(was, is, difference));
  change.before = await folder.addPicture('changes', change.url, oldBytes, '-before');
  change.difference = await folder.addPicture(
    'changes',
    change.url,
    await encode(highlighted(is, difference)),
    '-difference',
  );
}
