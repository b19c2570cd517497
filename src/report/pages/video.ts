import { attachmentOf } from '../attachments.js';
import type { Attempt } from '../model.js';
import { oneLine } from '../text.js';
import { hrefOf, type Markup, markup } from './markup.js';

const MOST_CHAPTERS = 200;

/** An attempt's video, with its last steps as chapters. */
export function videoOf({ attachments, steps, videoStartMs }: Attempt): Markup | undefined {
  const [video, picture] = [attachmentOf(attachments, 'video'), attachmentOf(attachments, 'screenshot')];
  if (!video || videoStartMs === undefined) return undefined;
  const chapters = steps
    .filter(({ depth }) => depth === 0)
    .slice(-MOST_CHAPTERS)
    .map(({ title, startMs }) => {
      const seconds = Math.max(0, startMs - videoStartMs) / 1000;
      return markup`<li><button data-seconds="${seconds}"><span class="muted">${seconds.toFixed(1)} s</span> ${oneLine(title)}</button></li>`;
    });
  const poster = picture && markup` poster="${hrefOf(picture.path)}"`;
  return markup`<div class="video"><video controls muted preload="none" aria-label="The video" src="${hrefOf(video.path)}"${poster}></video>
<ul class="chapters" aria-label="Chapters">${chapters}</ul></div>`;
}
