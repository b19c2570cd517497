// The store of page objects as the commands read it, and its views in a browser.
import type { Browser } from '../../browser/browser.js';
import { targetOf } from '../../browser/context/subject.js';
import type { Target } from '../../browser/context/target.js';
import { callScreen, frameOf } from '../../browser/waiting/call-screen.js';
import { NotYet } from '../../browser/waiting/wait.js';
import { CommandError } from '../../browser/steps/errors.js';
import type { Count } from '../../injected/screen/format.js';
import type { Snapshots } from '../../injected/snapshot/format.js';
import type { Located, TestRecord, View } from '../../report/page-store/format.js';
import { PageStore } from '../../report/page-store/store.js';
import { groupBy } from '../../report/group.js';
import { messageOf, SetupError } from '../../support/errors.js';
import { bundle } from '../../support/package.js';

export class Stored {
  readonly store: PageStore;
  readonly records: TestRecord[];
  /** By id: those that a test's latest pass refers to. */
  readonly views = new Map<string, View>();

  /** Throws if there is nothing to go by. It changes nothing. */
  constructor(root: string) {
    const store = (this.store = new PageStore(root));
    this.records = store.records();
    for (const { view: id } of this.records.flatMap(({ uses }) => uses)) {
      const view = id === undefined ? undefined : store.views.get(id);
      if (view) this.views.set(id!, view);
    }
    if (this.records.length > 0) return;
    const advice =
      'Set "pages": { "store": true } in the configuration, and run the tests. A passing test stores its screens.';
    throw new SetupError(
      store.problems.size > 0 ? this.problems.join('\n') : `.selenaut/pages has no stored views. ${advice}`,
    );
  }

  get problems(): string[] {
    return [...this.store.problems].map(([file, reason]) => `${file} was left out, since ${reason}.`);
  }

  viewsOf(page: string): [id: string, view: View][] {
    return [...this.views].filter(([, view]) => view.page === page);
  }

  /** Nothing if a file of it is damaged or missing. */
  snapshotsOf(id: string): Snapshots | undefined {
    try {
      return this.store.snapshotsOf(this.views.get(id)!);
    } catch (error) {
      return void this.store.problems.set(`The view ${id}`, messageOf(error));
    }
  }

  /** Builds it in the blank page that the browser shows, and gives the target for its document. Nothing if it is damaged. */
  async show(browser: Browser, id: string): Promise<Target | undefined> {
    const target = targetOf(browser)!;
    const snapshots = this.snapshotsOf(id);
    if (!snapshots) return undefined;
    // As text, so that a key such as __proto__ stays data.
    const data = `JSON.parse(${JSON.stringify(JSON.stringify(snapshots))})`;
    await target.tab.mainFrame.run(`((${bundle('stored-view')})(${data}), 'built')`, 'page');
    return { ...target, frames: [[{ strategy: 'css', value: 'body > iframe' }]], query: [] };
  }
}

/** How many elements each matches in the document of `base`. One in a frame that is not there matches none. */
export async function countAll(base: Target, all: Located[]): Promise<Count[]> {
  const counts = new Map<Located, Count>();
  for (const group of groupBy(all, ({ frames }) => [JSON.stringify(frames)])) {
    const frame = await frameOf({ ...base, frames: [...base.frames, ...group[0].frames] }).catch((error: unknown) => {
      if (!(error instanceof NotYet || error instanceof CommandError) || group[0].frames.length === 0) throw error;
    });
    const found = frame
      ? await callScreen(
          base.userContext,
          frame,
          'count',
          group.map(({ query }) => query),
        )
      : [];
    group.forEach((each, at) => counts.set(each, found[at] ?? 0));
  }
  return all.map((each) => counts.get(each)!);
}
