import { comparison } from '../../report/pages/comparison.js';
import { hrefOf, type Markup, markup, page } from '../../report/pages/markup.js';
import { plural } from '../../report/text.js';
import { timeLabel } from '../../report/verdict.js';
import { type Crawl, type CrawledPage, isBroken, type PageChange, pathOf } from './model.js';

export function galleryPage({ url, startedAt, pages, skipped, changes }: Crawl): string {
  const broken = pages.filter(isBroken);
  const headline =
    broken.length > 0
      ? `${broken.length} of ${plural(pages.length, 'page')} ${broken.length === 1 ? 'is' : 'are'} broken`
      : `${plural(pages.length, 'page')}, none broken`;
  const section = (title: string, tone: string, count: number, content: Markup | Markup[]) =>
    count > 0 &&
    markup`<section class="${tone}" aria-label="${title}"><h2>${title} <span class="count">${count}</span></h2>${content}</section>`;
  const notFollowed = skipped.map(
    (each) => markup`<li><span>${pathOf(each.url)}</span><span class="links muted">${each.reason}</span></li>`,
  );
  const body = markup`<header class="verdict ${broken.length > 0 ? 'bad' : 'good'}"><div class="column"><h1>${headline}</h1><p>${url}, ${timeLabel(startedAt)}</p></div></header>
<main class="column">${section('Broken', 'bad', broken.length, broken.map(brokenCard))}
${changes?.length === 0 && markup`<p class="notice good">Nothing has changed since the earlier crawl.</p>`}
${
  changes &&
  section(
    'Changes',
    'warn',
    changes.length,
    changes.map((change) => changeCard(change, pages)),
  )
}
${section('Pages', 'quiet', pages.length, markup`<div class="gallery">${pages.map(pageCard)}</div>`)}
${section('Not followed', 'quiet', skipped.length, markup`<details class="card"><summary>Show the links</summary><ul class="tests">${notFollowed}</ul></details>`)}</main>`;
  return page({ title: `Crawl: ${headline}`, body, script: { name: 'pictures', data: null } });
}

function brokenCard({ url, status, errors, linkedFrom }: CrawledPage): Markup {
  return markup`<article class="card"><h3>${pathOf(url)} ${status >= 400 && markup`<span class="count">HTTP ${status}</span>`}</h3>
${errors.length > 0 && markup`<pre tabindex="0">${errors.join('\n')}</pre>`}
${linkedFrom.length > 0 && markup`<p class="muted">Linked from ${linkedFrom.slice(0, 10).map(pathOf).join(', ')}</p>`}</article>`;
}

function changeCard({ url, kind, what, before, difference }: PageChange, pages: CrawledPage[]): Markup {
  const now = before && pages.find((each) => each.url === url)?.screenshot;
  return markup`<article class="card"><h3>${pathOf(url)} <span class="count">${kind}</span></h3><p>${what.join('; ')}</p>
${now && difference && comparison(pathOf(url), hrefOf(before), hrefOf(now), hrefOf(difference), ['Before', 'Now'])}</article>`;
}

function pageCard(each: CrawledPage): Markup {
  const { url, status, title, screenshot, redirectedTo, failedRequests } = each;
  return markup`<article class="card ${isBroken(each) ? 'bad' : 'good'}">${screenshot && markup`<a href="${hrefOf(screenshot)}"><img loading="lazy" alt="Screenshot of ${pathOf(url)}" src="${hrefOf(screenshot)}"></a>`}
<h3>${title || 'No title'}</h3><p><span class="status">${status || 'no status'}</span> <a href="${url}">${pathOf(url)}</a></p>
${redirectedTo && markup`<small class="muted">Redirects to ${redirectedTo}</small>`}
${failedRequests.length > 0 && markup`<details><summary>${plural(failedRequests.length, 'failed request')}</summary><pre tabindex="0">${failedRequests.join('\n')}</pre></details>`}</article>`;
}
