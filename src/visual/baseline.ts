import path from 'node:path';
import type { UserContext } from '../browser/context/user-context.js';
import { digest } from '../support/digest.js';
import { safeFileName } from '../support/file-name.js';

/** `snapshots/specs/cart.spec.ts/empty-cart.chrome.1280x720.linux.png`. Users commit these, so it must not change. */
export function baselineFile({ settings, options, channel, test }: UserContext, name: string): string {
  const { alias, viewport, locale } = options.browser;
  const device = `${viewport.width}x${viewport.height}${viewport.scale === 1 ? '' : `@${viewport.scale}`}${viewport.mobile ? '-touch' : ''}`;
  // That of the browser's machine, which on a Grid is not this one.
  const reported = String(channel.session.capabilities.platformName).toLowerCase();
  const platform = /mac|darwin/.test(reported) ? 'mac' : /win/.test(reported) ? 'windows' : safeFileName(reported);
  const parts = [stemOf(name), distinct(alias), locale, device, platform, 'png'];
  const folders = (test?.file ?? '').split('/').map((part) => (part === '..' ? '_' : part));
  return path.join(settings.snapshots, ...folders, parts.filter(Boolean).join('.'));
}

/** How the files of the baseline of this name begin. */
export function stemOf(name: string): string {
  return distinct(name.replace(/\.png$/i, ''));
}

/** Names that differ must not come to share a file. */
function distinct(name: string): string {
  return safeFileName(name) === name ? name : `${safeFileName(name)}-${digest(name, 6)}`;
}
