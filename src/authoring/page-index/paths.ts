// From an address to a class's `static path` and its name, and back to the values of its parameters.
import { decodeLeniently, resolveUrl } from '../../browser/network/urls.js';
import { identifier, lowered } from '../../selenese/convert/code.js';
import { isGenerated, VARYING_TEXT } from '../../support/generated.js';

export type PathData = [value: string, name?: string][];

/** What tells one screen from another: no query, and no fragment but a route. */
export function screenOf(address: string): string {
  const url = URL.parse(address);
  if (!url || !/^(https?|file):$/.test(url.protocol)) return 'about:blank';
  return `${url.protocol}//${url.host}${url.pathname}${/^#!?\/./.test(url.hash) ? url.hash.replace(/\?.*/, '') : ''}`;
}

/** Relative where `baseUrl` makes that possible. */
export function relativeAddress(url: string, baseUrl: string | undefined): string {
  const origin = baseUrl?.startsWith('http') && resolveUrl('/', baseUrl).origin;
  return origin && url.startsWith(`${origin}/`) ? url.slice(origin.length) : url;
}

/** `/orders/17` gives `/orders/{id}`. A parameter is named as in the `known` paths, or by the page, or by its place. */
export function pathFor(screen: string, data: PathData, known: string[]): string {
  const [, origin = '', rest = ''] = /^(\w+:\/\/[^/]*)?(.*)$/s.exec(screen)!;
  const segments = rest.split('/');
  const isId = (segment: string) =>
    /^\d+$/.test(segment) ||
    (!/\.\w+$/.test(segment) &&
      /\d/.test(segment) &&
      segment.length > 3 &&
      (isGenerated(segment) || segment.search(VARYING_TEXT) >= 0));
  const dataOf = (segment: string) => data.find(([value]) => value === decodeLeniently(segment));
  const isParameter = segments.map((segment) => isId(segment) || dataOf(segment) !== undefined);
  const fits = (other: string[], end: number) =>
    other.slice(0, end + 1).every((each, at) => (isParameter[at] ? /^\{\w+\}$/.test(each) : each === segments[at]));
  const taken = new Set<string>();
  const named = segments.map((segment, at) => {
    if (!isParameter[at]) return segment;
    const asKnown = known.map((each) => each.split('/')).find((other) => other.length > at && fits(other, at))?.[at];
    const owner = isParameter[at - 1] ? '' : (segments[at - 1] ?? '').replace(/ies$/, 'y').replace(/(?<!s)s$/, '');
    const isLastId = isId(segment) && !segments.slice(at + 1).some(isId);
    const byPlace = isId(segment)
      ? isLastId
        ? 'id'
        : `${owner} id`
      : owner || (isParameter[at + 1] ? 'owner' : 'name');
    const words = (asKnown ?? dataOf(segment)?.[1] ?? byPlace).replace(/[^a-z\d]+/gi, ' ');
    return `{${lowered(identifier(/^ *[a-z]/i.test(words) ? words : 'value', taken))}}`;
  });
  return origin + named.join('/');
}

/** The values with which `open` comes to exactly this address, if there are such. */
export function valuesIn(path: string, address: string): Record<string, string> | undefined {
  const [wanted, given] = [path, address].map((each) => each.split('/')) as [string[], string[]];
  const values: Record<string, string> = {};
  for (const [at, part] of wanted.entries()) {
    const name = /^\{(\w+)\}$/.exec(part)?.[1];
    if (name && given[at]) values[name] = decodeLeniently(given[at]);
  }
  const filled = path.replace(/\{(\w+)\}/g, (_, name: string) => encodeURIComponent(values[name] ?? ''));
  return filled === address ? values : undefined;
}

/** As in `Sign in`, for `/sign-in`. */
export function wordsOfPath(path: string): string {
  // The page of one order is no list of orders.
  const single = path.replace(/(?<!s)s(?=\/\{\w+\})/g, '');
  const words = decodeLeniently(single.replace(/^\w+:\/\/[^/]*|\{\w+\}|\.html?$/g, '')).match(/\p{L}[\p{L}\p{N}]*/gu);
  const last = /\{(?!id\})(\w+)\}\/?$/.exec(path)?.[1];
  return (words?.slice(-3) ?? [last ?? 'Home']).join(' ');
}
