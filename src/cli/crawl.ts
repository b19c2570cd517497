import { crawlSchema } from '../config/schema/tasks.js';
import { crawl } from '../site/crawl/crawl.js';
import { describeCrawl, isBroken } from '../site/crawl/model.js';
import { SetupError } from '../support/errors.js';
import { defineCommand } from './arguments.js';
import { BROWSER_FLAGS } from './plan-flags.js';
import { optionsFrom, say, withWorkbench } from './workbench.js';

const BAR_WIDTH = 30;
const PAGES_A_LINE = 25;

export default defineCommand({
  usage: 'URL --out FOLDER [options]',
  positionals: 1,
  takes: 'page',
  flags: {
    out: { value: 'FOLDER', help: 'For crawl.json, sitemap.xml, the gallery and the screenshots.' },
    maxPages: { value: 'N', help: 'Default: 500' },
    maxDepth: { value: 'N', help: 'How many links away from the start. Default: 50' },
    rate: { value: 'N', help: 'The most pages a second.' },
    workers: { value: 'N', help: 'How many pages load at once. Default: 4' },
    include: { value: 'PATTERN', multiple: true, help: 'Only addresses that fit, such as "/docs/*".' },
    exclude: { value: 'PATTERN', multiple: true, help: 'No address that fits.' },
    ignoreRobots: { help: 'Do not obey robots.txt.' },
    script: { value: 'FILE', help: 'A module whose default export gets a browser first, as to sign in.' },
    state: { value: 'FILE', help: 'A file from saveState(), to be signed in with.' },
    fullPage: { help: 'Screenshots of whole pages.' },
    compare: { value: 'FOLDER', help: 'Show what has changed since this earlier crawl.' },
    ...BROWSER_FLAGS,
  },
  run(flags, [url]) {
    const { out, ...options } = optionsFrom(crawlSchema, flags);
    if (!out) throw new SetupError('Name a folder, as in: selenaut crawl http://127.0.0.1:3000 --out site');
    return withWorkbench(flags, url, async (bench) => {
      const result = await crawl(bench, { ...options, url, out }, showProgress).finally(
        () => process.stderr.isTTY && process.stderr.write('\r\x1b[K'),
      );
      say(describeCrawl(result, out));
      return result.pages.some(isBroken) ? 1 : 0;
    });
  },
});

function showProgress(done: number, known: number): void {
  const bar = `[${'#'.repeat(Math.floor((BAR_WIDTH * done) / known)).padEnd(BAR_WIDTH, '.')}] ${done} of ${known} pages`;
  if (process.stderr.isTTY) process.stderr.write(`\r${bar}`);
  else if (done % PAGES_A_LINE === 0) console.error(bar);
}
