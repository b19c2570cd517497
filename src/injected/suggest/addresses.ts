// Which parts of an address are data, and how a selector can go by the rest.
import { isStable } from '../../support/generated';
import { perTurn } from '../aria/per-turn';
import { lineage, selectDeep } from '../dom';
import { collapse } from '../text';
import { namedClasses } from './classes';

const MOST_LINKS = 2000;

/**
 * The parts of the page's own path that are names of things, such as `ada` and `kettle` in `/ada/kettle/issues`. A page
 * shows these letter for letter, whereas it spells its fixed parts as words: "Issues".
 */
export const pageData = perTurn((page: Document): string[] => {
  const segments = segmentsOf(page.location?.pathname ?? '');
  const shown = selectDeep(page, 'a[href], h1')
    .slice(0, MOST_LINKS)
    .flatMap((each) => collapse(each.textContent ?? '').split(/\s*\/\s*/));
  return segments.filter((segment) => segment.length > 1 && shown.includes(segment));
});

/** The text of a link that leads to a record and shows its name, as one to `/users/ada` or `/orders/17` does. */
export function recordNameOf(element: Element): string | undefined {
  if (!element.matches('a[href]') || element.closest('nav, footer, [role=navigation]')) return undefined;
  const [path = '', query = ''] = element.getAttribute('href')!.replace(/#.*/s, '').split('?');
  const [last, text] = [segmentsOf(path.replace(/\/$/, '')).at(-1), collapse(element.textContent)];
  if (last && text.split(/\s*\/\s*/).at(-1) === last) return last;
  const ids = query
    .split('&')
    .filter((pair) => /=[1-9]\d*$/.test(pair) && !/^(p|page|offset|start|limit|size)=/.test(pair));
  const isById = /^\d+$/.test(last ?? '') || ids.length === 1;
  return isById && text !== '' ? text : undefined;
}

export function segmentsOf(path: string): string[] {
  return path.split('/').map((segment) => {
    try {
      return decodeURIComponent(segment);
    } catch {
      return segment;
    }
  });
}

/** Attribute selectors for an address, the most exact first, such as `[href$="/issues"]`. */
export function addressSelectors(name: string, address: string, data: string[]): string[] {
  if (/^(#?$|javascript:|data:|blob:)/i.test(address)) return [];
  const [, path = '', query = '', fragment = ''] = /^([^?#]*)(\?[^#]*)?(#.*)?$/s.exec(address) ?? [];
  // An origin may differ from one deployment to the next.
  const ownPath = path.startsWith(`${document.location?.origin}/`) ? path.slice(document.location.origin.length) : path;
  const [written, decoded] = [(ownPath + fragment).split('/'), segmentsOf(ownPath + fragment)];
  const lastVarying = decoded.findLastIndex((each) => data.includes(each) || (each !== '' && !isStable(each)));
  const rest = written.slice(lastVarying + 1).join('/');
  const tail = lastVarying < 0 ? rest : rest && `/${rest}`;
  const isWhole = lastVarying < 0 && ownPath === path;
  const byPath = query ? attribute(name, `${tail}?`, isWhole ? '^' : '*') : attribute(name, tail, isWhole ? '' : '$');
  const pairs = query.slice(1).split('&');
  const steadyPairs = pairs.filter((pair) => {
    const [key, value] = pair.split('=');
    return isStable(key) && isStable(value) && /^[a-z][\w-]{0,20}$/i.test(value) && !data.includes(value);
  });
  return [...(tail && !(query && fragment) ? [byPath] : []), ...steadyPairs.map((pair) => attribute(name, pair, '*'))];
}

export function attribute(name: string, value: string, operator = ''): string {
  const escaped = value
    .replace(/["\\]/g, '\\$&')
    .replace(/[\n\r\f]/g, (each) => `\\${each.charCodeAt(0).toString(16)} `);
  return `[${CSS.escape(name)}${operator}="${escaped}"]`;
}

/** Each of `pageData`, with a name if the page has one for it, as in `data-owner="ada"`. */
export function pathData(): [value: string, name?: string][] {
  const attributes = selectDeep(document, '*')
    .slice(0, MOST_LINKS)
    .flatMap((each) => Array.from(each.attributes));
  return pageData(document).map((value, at, { length }) => {
    const holder = attributes.find(
      (each) => each.value === value && /^data-(?!.*(value|text|tooltip|title))/.test(each.name),
    );
    return [value, holder?.name.slice('data-'.length) ?? (at === length - 1 ? titledAs(value) : undefined)];
  });
}

/** `project`, if the value is shown in a `.project-header`. */
function titledAs(value: string): string | undefined {
  const shown = selectDeep(document, 'a[href], h1').find((each) => collapse(each.textContent) === value);
  const classes = (shown ? lineage(shown).slice(0, 7) : []).flatMap(namedClasses);
  return classes
    .map((name) => /^(?!page|site|main|app|card)([a-z]+)-(header|title|name)$/.exec(name)?.[1])
    .find(Boolean);
}
