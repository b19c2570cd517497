// Looks at the page for one locator: what it matches, and a view of the screen unless the store has one like it.
import type { Target } from '../../browser/context/target.js';
import { callScreen, frameOf } from '../../browser/waiting/call-screen.js';
import type { PartPrint } from '../../injected/screen/format.js';
import { redactJson } from '../../report/redact.js';
import { locatedKey, type StoredField, type View } from '../../report/page-store/format.js';
import type { PageStore } from '../../report/page-store/store.js';
import { pagePath } from '../../support/page-path.js';
import { copyPage, type DocumentCopy } from '../attempt/copy-page.js';
import { SnapshotStore } from '../attempt/snapshot-store.js';
import { fieldsOfPage } from './field-uses.js';

/** A view that is stored only once its test has passed. */
interface DraftView extends Pick<View, 'page' | 'url' | 'structure' | 'fields'> {
  copy: DocumentCopy;
  id?: string;
}

export interface Look {
  path: string;
  parts?: PartPrint[];
  /** The id of a stored one, or a new one. */
  view?: string | DraftView;
}

const MOST_DRAFTS = 20;

/** Those of one attempt. */
export class Looks {
  readonly #drafts: DraftView[] = [];

  constructor(private readonly store: PageStore) {}

  /** `page` is the page object whose view is wanted, and `field` the field that must match in that. */
  async take(target: Target, page?: object, field?: string): Promise<Look> {
    const { userContext, tab, frames, query } = target;
    const frame = await frameOf(target);
    const inner = await callScreen(userContext, frame, 'look', query);
    const top = frames.length === 0 ? inner : await callScreen(userContext, tab.mainFrame, 'look', []);
    const look = { path: pagePath(new URL(inner.url)), parts: inner.parts };
    // What the step saw has gone already.
    if (!page || (query.length > 0 && !inner.parts)) return look;
    const structure = frames.length === 0 ? top.structure : `${top.structure} ${inner.structure}`;
    const fields = fieldsOfPage(page).map(({ names, target: { frames, query } }): StoredField => ({
      name: names.join('.'),
      frames,
      query,
    }));
    const signature = (all: StoredField[]) => all.map((each) => each.name + locatedKey(each)).join();
    const wanted = signature(redactJson(fields));
    const fits = (view: Omit<DraftView, 'copy'>) =>
      view.page === page.constructor.name &&
      view.structure === structure &&
      signature(redactJson(view.fields)) === wanted &&
      view.fields.find(({ name }) => name === field)?.count !== 0;
    const stored = [...this.store.views].find(([, view]) => fits(view) && this.store.isWhole(view))?.[0];
    const known = stored ?? this.#drafts.find(fits);
    if (known || this.#drafts.length >= MOST_DRAFTS) return { ...look, view: known };

    const inTop = fields.filter((each) => each.frames.length === 0);
    const count = () =>
      callScreen(
        userContext,
        tab.mainFrame,
        'count',
        inTop.map((each) => each.query),
      );
    const counts = await count();
    const copy = await copyPage(userContext.engine, tab.mainFrame, []);
    // The counts must be those of the snapshot, and the page may have changed meanwhile.
    if (!copy || copy.isCut || String(await count()) !== String(counts)) return look;
    inTop.forEach((each, at) => (each.count = typeof counts[at] === 'number' ? counts[at] : 0));
    const draft = { page: page.constructor.name, url: top.url, structure, fields, copy };
    if (!fits(draft)) return look;
    this.#drafts.push(draft);
    return { ...look, view: draft };
  }

  /** For a test that has passed, when all of its secrets are known. */
  keep({ view }: Look): string | undefined {
    if (typeof view !== 'object') return view;
    const { page, url, structure, fields, copy } = view;
    if (view.id === undefined) {
      const snapshots = new SnapshotStore();
      snapshots.add(copy);
      view.id = this.store.addView({ page, structure, ...redactJson({ url, fields }) }, snapshots.redacted());
    }
    return view.id;
  }
}
