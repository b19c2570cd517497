import type { Attachment } from '../model.js';
import { type Markup, markup } from './markup.js';

/** For each failed visual check among the attachments: wanted and found under a slider, and their difference. */
export function comparisons(attachments: Attachment[], sourceOf: (file: Attachment) => string): Markup[] {
  return attachments.flatMap((wanted, at) => {
    const [found, difference] = attachments.slice(at + 1, at + 3);
    const name = /^(.*): wanted$/s.exec(wanted.name)?.[1];
    if (name === undefined || found?.name !== `${name}: found` || difference?.name !== `${name}: difference`) return [];
    return [comparison(name, sourceOf(wanted), sourceOf(found), sourceOf(difference))];
  });
}

export function comparison(
  name: string,
  wanted: string,
  found: string,
  difference: string,
  [left, right] = ['Wanted', 'Found'],
): Markup {
  return markup`<div class="comparison">
<figure><figcaption><span>${left}</span><input type="range" aria-label="${left} or ${right.toLowerCase()}: ${name}"><span>${right}</span></figcaption>
<div class="layers"><img loading="lazy" alt="${right}: ${name}" src="${found}"><div class="wanted"><img loading="lazy" alt="${left}: ${name}" src="${wanted}"></div></div></figure>
<figure><figcaption>Difference</figcaption><img loading="lazy" alt="Difference: ${name}" src="${difference}"></figure></div>`;
}
