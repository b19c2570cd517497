import type { Link, TestResult } from './model.js';
import { oneLine } from './text.js';

export function isWebAddress(url: unknown): url is string {
  return typeof url === 'string' && /^https?:\/\/\S+$/i.test(url) && URL.canParse(url);
}

/** Those that are safe to follow, since a results.json may come from anywhere. */
export function linksOf({ links = [] }: TestResult): Link[] {
  return links.filter(({ url }) => isWebAddress(url));
}

export function linkLine({ title, url }: Link): string {
  return oneLine(title === url ? url : `${title}: ${url}`);
}
