// The queries of the project's page objects, which the recorder in the page tries on each element that is used.
import type { KnownQuery, Located } from '../../injected/recorder/messages.js';
import type { Field } from '../../pages/fields.js';
import type { PageIndex, PageInstance } from '../page-index/page-index.js';

interface Meaning {
  page: PageInstance;
  /** Absent for the page's `ready`. */
  field?: Field;
  /** It is a frame on the way to the field, and not the field. */
  isFrame?: boolean;
}

export class KnownQueries {
  readonly queries: KnownQuery[] = [];
  readonly #meanings: Meaning[] = [];

  /** Only the classes that `spec` can use count. */
  constructor(
    readonly index: PageIndex,
    spec: string,
  ) {
    for (const page of index.pages.filter(({ of }) => of.exportedAs !== undefined || of.file === spec)) {
      const add = (query: KnownQuery, meaning: Omit<Meaning, 'page'> = {}) => {
        this.queries.push({ ...query, path: page.pattern?.source });
        this.#meanings.push({ page, ...meaning });
      };
      // One in a frame cannot be seen from the top document, so its frame stands for it.
      if (page.ready) add({ query: page.ready.frames[0] ?? page.ready.query, depth: 0, role: 'ready' });
      for (const field of page.fields.filter((each) => each.names[0] !== 'ready' && index.isPublic(each))) {
        const { frames, query } = field.target;
        frames.forEach((frame, depth) => add({ query: frame, depth, role: 'field' }, { field, isFrame: true }));
        const isOwnComponent = field.kind !== 'locator' && index.classOf(field.value) !== undefined;
        add({ query, depth: frames.length, role: isOwnComponent ? 'component' : 'field' }, { field });
      }
    }
  }

  /** Those that a window at this address may show, given the `ready` queries that were visible. The most specific first. */
  pagesAt(url: string, ready: number[]): PageInstance[] {
    const shown = ready.map((at) => this.#meanings[at]?.page);
    const isUsable = (page: PageInstance) => this.#meanings.some((each) => each.page === page) || page.of.exportedAs;
    return this.index.pagesAt(url).filter((page) => (page.ready ? shown.includes(page) : isUsable(page)));
  }

  /** The fields of this page that stand for the element, or are components around it. */
  fieldsFor(page: PageInstance, frames: Located[], element: Located): (Located['fields'][number] & { field: Field })[] {
    const leadsTo = (field: Field) => (frame: Located) =>
      frame.fields.some(
        ({ index, narrowing }) => !narrowing && this.#meanings[index]?.isFrame && this.#meanings[index].field === field,
      );
    return element.fields.flatMap((match) => {
      const { page: owner, field, isFrame } = this.#meanings[match.index] ?? {};
      return owner === page && field && !isFrame && frames.every(leadsTo(field)) ? [{ ...match, field }] : [];
    });
  }
}
