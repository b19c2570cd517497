import { existsSync, mkdirSync, mkdtempSync, rmdirSync, rmSync } from 'node:fs';
import { mkdir, rename, unlink, writeFile } from 'node:fs/promises';
import path from 'node:path';
import { redactValue } from '../../log/redact-value.js';
import { redact } from '../../log/secrets.js';
import { checkOurs } from '../../report/clear.js';
import { REPORT_FILES, staysInside } from '../../report/folder.js';
import { element, textElement, xmlDocument } from '../../report/xml.js';
import { writeAtomically } from '../../support/atomic-file.js';
import { digest } from '../../support/digest.js';
import { ignore, messageOf, SetupError } from '../../support/errors.js';
import { safeFileName } from '../../support/file-name.js';
import { galleryPage } from './gallery.js';
import { type Crawl, pathOf, readCrawl } from './model.js';

/** Pictures gather in a draft, so that an earlier crawl stays whole until this one has ended. */
export class CrawlFolder {
  readonly #draft: string;
  readonly #made?: string;
  readonly #pictures: string[] = [];
  readonly discard = (): void => {
    process.off('exit', this.discard);
    rmSync(this.#draft, { recursive: true, force: true });
    if (this.#made && !existsSync(path.join(this.out, 'crawl.json'))) tryTo(() => rmdirSync(this.out));
  };

  static async open(out: string): Promise<CrawlFolder> {
    await checkOurs(out);
    const has = (name: string) => existsSync(path.join(out, name));
    const taken = has(REPORT_FILES.results)
      ? REPORT_FILES.index
      : has('sitemap.xml') && !has('crawl.json') && 'sitemap.xml';
    if (taken)
      throw new SetupError(
        `${path.join(out, taken)} is not from a crawl, and this one would replace it. Choose another folder.`,
      );
    try {
      return new CrawlFolder(out);
    } catch (error) {
      throw new SetupError(`Cannot write to ${out}: ${messageOf(error)}`);
    }
  }

  private constructor(private readonly out: string) {
    this.#made = mkdirSync(out, { recursive: true });
    this.#draft = mkdtempSync(path.join(out, '.draft-'));
    process.on('exit', this.discard);
  }

  /** Gives its path from the folder, which is safe whatever the URL holds. */
  async addPicture(kind: 'pages' | 'changes', url: string, image: Buffer, suffix = ''): Promise<string> {
    const name = `${safeFileName(redact(pathOf(url)).replace(/^\/$/, 'index').replaceAll('.', '-'))}-${digest(pathOf(url), 10)}${suffix}.png`;
    await writeFile(this.draftOf(name), image);
    this.#pictures.push(`${kind}/${name}`);
    return `${kind}/${name}`;
  }

  draftOf(picture: string): string {
    return path.join(this.#draft, path.basename(picture));
  }

  async publish(raw: Crawl): Promise<Crawl> {
    const { out } = this;
    const pages = raw.pages.map(({ screenshot, ...page }) => ({ ...(redactValue(page) as typeof page), screenshot }));
    const crawl = { ...raw, pages, skipped: raw.skipped.map(({ url, reason }) => ({ url: redact(url), reason })) };
    const old = tryTo(() => readCrawl(out));
    const stale = [
      ...(old?.pages ?? []).map(({ screenshot }) => screenshot),
      ...(old?.changes ?? []).flatMap(({ before, difference }) => [before, difference]),
    ];
    for (const kind of new Set(this.#pictures.map((picture) => path.join(out, path.dirname(picture))))) {
      if (!(await staysInside(out, kind))) throw new SetupError(`${kind} leads outside ${out} through a link.`);
      await mkdir(kind, { recursive: true });
    }
    for (const picture of stale)
      if (picture && (await staysInside(out, path.join(out, picture))))
        await unlink(path.join(out, picture)).catch(ignore);
    for (const picture of this.#pictures) await rename(this.draftOf(picture), path.join(out, picture));
    await writeAtomically(path.join(out, 'crawl.json'), `${JSON.stringify(crawl, null, 2)}\n`);
    await writeAtomically(path.join(out, 'sitemap.xml'), sitemap(crawl));
    await writeAtomically(path.join(out, 'index.html'), galleryPage(crawl));
    return crawl;
  }
}

function sitemap({ pages }: Crawl): string {
  const urls = new Set(
    pages.filter((page) => page.screenshot && page.status < 400).map((page) => page.redirectedTo ?? page.url),
  );
  const entries = [...urls].map((url) => element('url', {}, [textElement('loc', {}, url)]));
  return xmlDocument(element('urlset', { xmlns: 'http://www.sitemaps.org/schemas/sitemap/0.9' }, entries));
}

function tryTo<T>(work: () => T): T | undefined {
  try {
    return work();
  } catch {
    return undefined;
  }
}
