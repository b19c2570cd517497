// How the reports and the history know one of Mocha's tests.
import type Mocha from 'mocha';
import { tagsIn } from '../runner/collect/describe-blocks.js';
import { definitions } from '../runner/collect/interface.js';
import { relativePath } from '../support/stack.js';
import type { TestIdentity } from './messages.js';

export class Identities {
  readonly #known = new WeakMap<Mocha.Runnable, TestIdentity>();
  readonly #namesakes = new Map<string, number>();
  readonly #perFile = new Map<string, number>();

  constructor(private readonly root: string) {}

  /** Tests must first be asked for in their order, which numbers those of one name. */
  of(runnable: Mocha.Runnable): TestIdentity {
    // A retry is a copy.
    const test = (runnable as { retriedTest?: () => Mocha.Test | undefined }).retriedTest?.() ?? runnable;
    if (!this.#known.has(test)) this.#known.set(test, this.#identify(test));
    return this.#known.get(test)!;
  }

  #identify(runnable: Mocha.Runnable): TestIdentity {
    const path = runnable.file ?? runnable.parent?.file ?? runnable.ctx?.currentTest?.file;
    const file = path ? relativePath(this.root, path) : 'root hooks';
    const index = count(this.#perFile, file);
    const facts = definitions.get(runnable)?.facts;
    if (facts) {
      const { className, name, title, suiteTitle, tags, browser, links } = facts;
      return { file, index, className, name, title, suiteTitle, tags, browser, ...(links?.length ? { links } : {}) };
    }
    const titles = runnable.parent?.titlePath() ?? [];
    const className = titles.join(' ') || file;
    // Mocha adds the running test's name to a hook's title.
    const title = (runnable as { originalTitle?: string }).originalTitle ?? runnable.title;
    const number = count(this.#namesakes, JSON.stringify([file, className, title]));
    return {
      ...{ file, index, className, title, suiteTitle: className },
      name: number > 1 ? `${title} (${number})` : title,
      tags: tagsIn([...titles, title]),
      ...((runnable as Mocha.Test).type !== 'test' && { isCleanUp: true }),
    };
  }
}

function count(counts: Map<string, number>, key: string): number {
  counts.set(key, (counts.get(key) ?? 0) + 1);
  return counts.get(key)!;
}
