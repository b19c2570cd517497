// The one suggester of locators: for error hints, the trace, pick(), the recorder and `pages write`.
import { splitLocator } from '../../support/locator-text';
import { isPositional, type LocatorPart, type Suggestion, suggestionText } from '../../support/suggestion';
import { lineage, type Root } from '../dom';
import type { Query } from '../protocol';
import { applyStep, resolve } from '../query';
import { isVisible } from '../state';
import { type Candidate, candidatesOf, cssCandidate } from './candidates';
import { hasLike } from './items';
import { type Scope, scopesOf } from './scopes';

export interface SuggestOptions {
  /** For an element whose text is to be checked, or is data. */
  ignoresText?: boolean;
  /** For a page object, which holds no data of the moment. */
  ignoresData?: boolean;
  /** The texts of the row that it is in, which its name may repeat. */
  rowData?: string[];
  /** A further test that the element's own locator must pass. */
  allows?: (own: Candidate) => boolean;
  /** For a tool that knows only CSS. */
  isCssOnly?: boolean;
}

interface Choice {
  scopes: Scope[];
  own: Candidate;
  cost: number;
}

// Costs below this cannot be beaten by a locator with a scope.
const LEAST_SCOPED_COST = 21;
const VISIBLE_COST = 22;
// From this cost on, a locator goes by a class, a role or a tag.
const KIND_COST = 40;
const CHANCE_COST = 30;
const MOST_SCOPES = 40;
// A search by name reads the whole page, so a very large page gets few of them.
const ELEMENTS_READ = 300_000;
const KIND = /^(testid=.*|role=\w+|[.\w-]+|\[data-(test|cy|qa).*)$/;
const READS_WHOLE_PAGE = /^(role=.*\[name|text=|label=)/;

/** It keeps what it has found, so use one for one state of the page. */
export class Suggester {
  readonly #found = new Map<string, Element[]>();
  #searchesLeft = 0;

  /** Suggestions start at `root`. */
  constructor(private readonly root: Root = document) {}

  /** Finds this element and no other. It is empty only if nothing finds the element at all. */
  suggest(element: Element, options: SuggestOptions = {}): Suggestion {
    const own = this.#ownCandidates(element, options);
    const alone = own.map((each): Choice => ({ scopes: [], own: each, cost: each.cost }));
    const cheap = alone.filter(({ cost }) => cost < LEAST_SCOPED_COST);
    const direct = this.#firstExact(cheap, [element]);
    if (direct) return direct;

    const scopes = usable(scopesOf(element, this.root), options);
    const isInRow = scopes.some(({ isItem, element: item }) => isItem && hasLike(item));
    const plain = [...alone, ...scopedChoices(own, scopes)].map((choice) => withRisk(choice, isInRow));
    const shown = options.isCssOnly || !isVisible(element) ? [] : plain.map(onlyVisible);
    return this.#firstExact([...plain, ...shown], [element]) ?? this.#byPosition(plain, element);
  }

  /** Finds these alike elements and no others, whatever they show. Nothing if that cannot be said without a position. */
  suggestForAll(elements: Element[]): Suggestion | undefined {
    const [first] = elements as [Element];
    const options = { ignoresText: true, ignoresData: true };
    // With a single element, only what it would share with others will do.
    const own = this.#ownCandidates(first, options).filter(({ locator }) => KIND.test(locator));
    const scopes = usable(scopesOf(first, this.root), options).filter(({ isItem }) => !isItem);
    // A bare tag or role would also match a list that the page shows only later.
    const alone = own.map((each): Choice => ({ scopes: [], own: each, cost: each.cost + (each.cost > 50 ? 20 : 0) }));
    const plain = [...alone, ...scopedChoices(own, scopes)];
    const found = this.#firstExact([...plain, ...plain.map(onlyVisible)], elements);
    if (found || !first.parentElement) return found;
    const around = first.parentElement === this.root ? [] : this.suggest(first.parentElement, options);
    const selector = around.length === 1 ? /^id=([\w-]+)$|^([.#][\w-]+)$/.exec(suggestionText(around)) : undefined;
    const parent = selector && (selector[2] ?? `#${selector[1]}`);
    const children = own.flatMap(({ css }) =>
      css ? [parent ? [{ locator: `${parent} > ${css}` }] : [...around, { locator: `> ${css}` }]] : [],
    );
    return children.find((each) => !isPositional(each) && isSameList(resolve(queryOf(each), [this.root]), elements));
  }

  /** What one part matches from the root. */
  find(part: LocatorPart): Element[] {
    const key = JSON.stringify([part.locator, part.text, part.has, part.visible]);
    if (!this.#found.has(key)) this.#found.set(key, this.#search(part));
    return this.#found.get(key)!;
  }

  #ownCandidates(element: Element, options: SuggestOptions): Candidate[] {
    this.#searchesLeft = Math.max(2, ELEMENTS_READ / document.getElementsByTagName('*').length);
    return usable(candidatesOf(element, options.rowData), options).filter((each) => options.allows?.(each) ?? true);
  }

  #search(part: LocatorPart): Element[] {
    const [first, filter] = queryOf([part]);
    try {
      if (filter) return applyStep(this.find({ locator: part.locator }), filter) as Element[];
      return resolve([first!], [this.root]);
    } catch {
      // An extension's strategy may refuse a guess.
      return [];
    }
  }

  #matches({ scopes, own }: Choice, element: Element): Element[] {
    const isKnown = this.#found.has(JSON.stringify([own.locator, undefined, undefined, undefined]));
    if (!isKnown && READS_WHOLE_PAGE.test(own.locator) && this.#searchesLeft-- <= 0) return [];
    if (!this.find({ locator: own.locator }).includes(element)) return [];
    const holders = scopes.map((scope) => new Set(this.find(scope)));
    if (!holders.every((set, at) => set.has(scopes[at]!.element))) return [];
    const isInside = (each: Element) => {
      const around = lineage(each).slice(1);
      return holders.every((set) => around.some((ancestor) => set.has(ancestor)));
    };
    return holders.length === 0 ? this.find(own) : this.find(own).filter(isInside);
  }

  #firstExact(choices: Choice[], elements: Element[]): Suggestion | undefined {
    for (const choice of choices.sort((a, b) => a.cost - b.cost)) {
      if (!isSameList(this.#matches(choice, elements[0]!), elements)) continue;
      const suggestion = partsOf(choice);
      if (isSameList(resolve(queryOf(suggestion), [this.root]), elements)) return suggestion;
    }
    return undefined;
  }

  /** The fewer it is among, the less can shift it. */
  #byPosition(choices: Choice[], element: Element): Suggestion {
    const counted = choices
      .map((choice) => ({ choice, matches: this.#matches(choice, element) }))
      .filter(({ matches }) => matches.includes(element))
      .map(({ choice, matches }) => ({ choice, cost: choice.cost + 15 * Math.log2(matches.length) }));
    for (const { choice } of counted.sort((a, b) => a.cost - b.cost)) {
      const parts = partsOf(choice);
      const nth = resolve(queryOf(parts), [this.root]).indexOf(element);
      if (nth >= 0) return [...parts.slice(0, -1), { ...parts.at(-1)!, nth }];
    }
    return [];
  }
}

export function queryOf(suggestion: Suggestion): Query {
  return suggestion.flatMap(({ locator, text, has, visible, nth }): Query => {
    const isFiltered = text !== undefined || has !== undefined || visible;
    const filter = { text, has: has === undefined ? undefined : [splitLocator(has)], visible };
    return [splitLocator(locator), ...(isFiltered ? [{ filter }] : []), ...(nth === undefined ? [] : [{ nth }])];
  });
}

function usable<C extends Candidate>(all: C[], { ignoresText, ignoresData, isCssOnly }: SuggestOptions): C[] {
  const kept = all.filter((each) => !(ignoresText && each.isByText) && !(ignoresData && each.isByData));
  return isCssOnly ? kept.flatMap((each) => (each.css ? [{ ...each, locator: `css=${each.css}` }] : [])) : kept;
}

function isSameList(a: Element[], b: Element[]): boolean {
  return a.length === b.length && a.every((each, at) => each === b[at]);
}

/** In one scope, or in a row inside a region, as when two tables list the same thing. */
function scopedChoices(own: Candidate[], all: Scope[]): Choice[] {
  const scopes = all.slice(0, MOST_SCOPES);
  const rows = scopes.filter(({ isItem }) => isItem).slice(0, 3);
  const pairs = rows.flatMap((row) =>
    scopes
      .filter(({ element }) => element !== row.element && element.contains(row.element))
      .slice(0, 6)
      .map((outer) => [outer, row]),
  );
  return [...scopes.map((scope) => [scope]), ...pairs].flatMap((chain) =>
    own.map((each) => ({ scopes: chain, own: each, cost: chain.reduce((sum, { cost }) => sum + cost, each.cost) })),
  );
}

/** What says only which kind of element it is may be unique by chance: on the whole page, or among the rows of a list. */
function withRisk(choice: Choice, isInRow: boolean): Choice {
  const { own, scopes, cost } = choice;
  const isBare = scopes.length === 0 && own.cost > KIND_COST + 10 && /^(role=)?\w+$/.test(own.locator);
  const ignoresRow = isInRow && own.cost >= KIND_COST && !scopes.some(({ isItem }) => isItem);
  return isBare || ignoresRow ? { ...choice, cost: cost + CHANCE_COST } : choice;
}

function onlyVisible(choice: Choice): Choice {
  return { ...choice, own: { ...choice.own, visible: true }, cost: choice.cost + VISIBLE_COST };
}

/** Two selectors read better as one. */
function partsOf({ scopes, own }: Choice): Suggestion {
  const [scope, ...others] = scopes;
  const isSelector = ({ css, locator }: Candidate) => css !== undefined && !locator.startsWith('testid=');
  const joins = scope && others.length === 0 && isSelector(scope) && isSelector(own);
  const parts = joins ? [{ ...own, ...cssCandidate(`${scope.css} ${own.css}`, 0) }] : [...scopes, own];
  return parts.map(({ locator, text, has, visible }) => ({ locator, text, has, visible }));
}
