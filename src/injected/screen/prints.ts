// What is noted of a screen and of a locator's elements when a test passes.
import { isStable, VARYING_TEXT } from '../../support/generated';
import { isSearch, searchesOf } from '../../support/query-steps';
import type { ElementPrint } from '../../support/successor';
import { lineage, type Root, selectDeep } from '../dom';
import { factsOf } from '../match';
import type { Query } from '../protocol';
import { namedClasses } from '../suggest/classes';
import { CONTROLS } from '../suggest/control';
import { ITEMS, kindOf } from '../suggest/items';
import { TEST_ID } from '../test-id';
import { collapse, hasOwnText } from '../text';
import type { PartPrint } from './format';
import { matchesOf } from './known-fields';

const MOST_CONTENTS = 40;
const MOST_PEERS = 300;
const MOST_ELEMENTS = 20_000;
const SUBMITS = 'button:not([type=button], [type=reset]), input[type=submit]';
const TELLING_INPUT = 'input:is([type=search], [type=password], [type=email], [type=file])';
// What is one of its kind by its tag alone. A page's only button may well be another than yesterday's.
const TELLING_TAG = /^(h1|table|form|main|header|footer|nav|dialog|textarea|select|iframe)$/;

export function hash(text: string): string {
  let value = 0;
  for (let at = 0; at < text.length; at++) value = (value * 31 + text.charCodeAt(at)) % 2_176_782_317;
  return value.toString(36);
}

/** Without the numbers and identifiers that differ from run to run. */
function steady(text: string): string {
  return collapse(text.slice(0, 200)).replace(VARYING_TEXT, '').replace(/\d+/g, '');
}

/** The same for two states of a screen that differ only in their data. */
export function structureOf(): string {
  const tokens = new Set<string>();
  const path = location.pathname;
  for (const element of selectDeep(document.body, '*').slice(0, MOST_ELEMENTS)) {
    if (element.checkVisibility?.() === false) continue;
    const isLabel =
      element.matches('button, label, th, a, h1, h2, [role=button], [role=tab]') &&
      !element.closest(`:is(${ITEMS}):not(nav *, thead *)`);
    const words = isLabel ? collapse(element.textContent.slice(0, 200)) : '';
    const id = element.getAttribute('id');
    const marks = ['class', 'role', 'name', 'placeholder', TEST_ID].map((name) => element.getAttribute(name) ?? '');
    tokens.add([element.localName, id ?? '', path.includes(words) ? '' : words, ...marks].join('\n'));
  }
  const lasting = [...tokens].map((token) => {
    const [tag, id, words = '', classes = '', ...marks] = token.split('\n');
    return [
      tag,
      isStable(id) ? id : '',
      steady(words),
      namedClasses({ getAttribute: () => classes }),
      ...marks.map(steady),
    ].join();
  });
  const sorted = [...new Set(lasting)].sort();
  return hash(sorted.join('\n')) + hash(sorted.reverse().join());
}

/** For each step of the query that searches, what it has matched on the way to the first element. Nothing if there is none. */
export function partPrints(query: Query): PartPrint[] | undefined {
  const [element] = matchesOf(query);
  if (!element) return undefined;
  const around = lineage(element);
  return query.flatMap((step, at) => {
    if (!isSearch(step)) return [];
    const [scope, found] = [scopeAt(query, at), matchesOf(query.slice(0, at + 1))];
    const own = around.find((each) => found.includes(each)) ?? found[0] ?? element;
    const breadth = matchesOf(searchesOf(query.slice(0, at + 1))).length;
    const others = selectDeep(document, CSS.escape(own.localName)).filter(
      (each) => !found.includes(each) && peerKey(each) !== peerKey(own),
    );
    const peers = [...new Set(others.slice(0, MOST_PEERS).map(peerKey))];
    return [{ print: printOf(own, scope), count: found.length, breadth, peers }];
  });
}

/** Where the step at this index searches. */
export function scopeAt(query: Query, at: number): Root[] {
  return at === 0 ? [document] : matchesOf(query.slice(0, at));
}

/** Tells one element from the others of its tag, also in the next build. */
export function peerKey(element: Element): string {
  const marks = ['id', 'name', 'aria-label', TEST_ID].map((name) => element.getAttribute(name) ?? '');
  return hash(steady([element.textContent.slice(0, 300), ...marks].join(' ').replace(/\s+/g, ' ')));
}

export function printOf(element: Element, scope: Root[]): ElementPrint {
  const isContainer = element.childElementCount > 1 && !element.matches(CONTROLS);
  const root = scope.find((each) => each === document || lineage(element).includes(each as Element)) ?? document;
  const isOwn = (selector: string) =>
    selectDeep(root, selector).every(
      (each) => each === element || (kindOf(each) === kindOf(element) && !element.matches(CONTROLS)),
    );
  const selectors = [
    ...namedClasses(element).map((name) => `.${name}`),
    ...(TELLING_TAG.test(element.localName) ? [element.localName] : []),
  ];
  return {
    ...factsOf(element),
    marks: marksOf(element),
    ownClasses: selectors.slice(0, 4).filter(isOwn),
    contents: isContainer ? contentsOf(element) : undefined,
  };
}

function marksOf(element: Element): string[] {
  const { form, type } = element as HTMLInputElement;
  const pathOf = (address: string) =>
    steady(address.replace(/[?#].*/s, ''))
      .split('/')
      .slice(-2)
      .join('/');
  const href = element.matches('a[href]:not([href^="#"], [href^="javascript:"])')
    ? element.getAttribute('href')
    : element.getAttribute('action');
  const isOnlySubmit = form && element.matches(SUBMITS) && form.querySelectorAll(SUBMITS).length === 1;
  const fieldNames = isOnlySubmit
    ? Array.from(form.querySelectorAll('[name]'), (each) => each.getAttribute('name')).join()
    : '';
  const named = element
    .getAttributeNames()
    .filter(
      (name) =>
        /^(name|placeholder|for|data-.*(type|action|role|name|target))$/.test(name) &&
        isStable(element.getAttribute(name)),
    )
    .map((name) => `${name}="${element.getAttribute(name)!.slice(0, 60)}"`);
  return [
    ...named,
    ...(element.matches(TELLING_INPUT) && selectDeep(document, `input[type=${type}]`).length === 1
      ? [`type ${type}, as the page's only one`]
      : []),
    ...(href ? [`address ${pathOf(href)}`] : []),
    ...(isOnlySubmit ? [`form, as its only submit button #${hash(steady(fieldNames))}`] : []),
    ...(element.matches('[role=status], [role=alert]') &&
    selectDeep(document, `[role=${element.getAttribute('role')}]`).length === 1
      ? [`role ${element.getAttribute('role')}, as the page's only one`]
      : []),
  ];
}

function contentsOf(element: Element): string[] {
  const tokens = Array.from(element.querySelectorAll('*'))
    .slice(0, 300)
    .flatMap((each) => [
      hasOwnText(each) ? steady(each.textContent).slice(0, 40) : '',
      ...['id', 'name', TEST_ID].map((name) => (isStable(each.getAttribute(name)) ? each.getAttribute(name)! : '')),
      namedClasses(each)[0] ?? each.localName,
    ]);
  return [...new Set(tokens.filter(Boolean))].slice(0, MOST_CONTENTS).map(hash);
}
