import { readFileSync } from 'node:fs';
import type { Browser } from '../browser/browser.js';
import { markup } from '../report/pages/markup.js';
import type { Preview } from './preview.js';
import { openSource } from './source.js';

/** A PNG of the card for the page that the browser shows. */
export async function previewCard(browser: Browser, { title, description, images: [image] }: Preview): Promise<Buffer> {
  const { host } = new URL(await browser.url());
  const lines = (count: number) =>
    `display: -webkit-box; -webkit-box-orient: vertical; -webkit-line-clamp: ${count}; overflow: hidden`;
  const card = markup`<!doctype html><body style="margin: 0"><div id="card" style="box-sizing: border-box; width: 600px; border: 1px solid #ccd1d9; background: #fff; color: #1b2230; font: 15px/1.4 system-ui, sans-serif; overflow-wrap: anywhere">
${image && markup`<img src="${sourceOf(image)}" alt="" style="display: block; width: 100%; height: 314px; object-fit: cover; background: #e8ebf0">`}
<div style="padding: 12px 16px; background: #f3f4f7"><div style="color: #566072; font-size: 13px">${host}</div>
<div style="${lines(2)}; font-size: 19px; font-weight: 600">${title}</div><div style="${lines(3)}; color: #566072">${description}</div></div></div>`;
  // A window of our own, since the site's page may forbid inline styles.
  const blank = await browser.newWindow();
  await openSource(blank, { html: card.source });
  return blank.find('#card').screenshot();
}

/** Only a page from disk can name an image on disk, and a blank page may not load it. */
function sourceOf(image: string): string {
  if (!image.startsWith('file:')) return image;
  try {
    return `data:image/${image.endsWith('.svg') ? 'svg+xml' : 'png'};base64,${readFileSync(new URL(image)).toString('base64')}`;
  } catch {
    return image;
  }
}
