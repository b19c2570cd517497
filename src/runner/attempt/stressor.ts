import type { UserContext } from '../../browser/context/user-context.js';
import type { Tab } from '../../channel/channel.js';
import type { RequestData } from '../../channel/network.js';
import type { Stress } from '../../config/settings.js';
import { requestName } from '../../report/changes/normalize.js';
import type { AttemptListener } from './listener.js';
import { pathOf } from './requests.js';

export function stressKey({ file, className, name }: { file: string; className: string; name: string }): string {
  return `${file}:${className}.${name}`;
}

/** Does to one test's browsers what a trial of `selenaut stress` asks. Nothing is undone: a trial ends with that test. */
export class Stressor implements AttemptListener {
  readonly #met = new WeakSet<UserContext | Tab>();
  #home?: string;
  #count = 0;

  constructor(private readonly stress: Stress) {}

  async beforeUse(userContext: UserContext, currentTab: () => Promise<Tab>): Promise<void> {
    const { late, cpu } = this.stress;
    if (late && this.#isNew(userContext)) await userContext.traffic.delay((request) => this.#delayOf(request, late));
    if (!cpu) return;
    const tab = await currentTab();
    if (this.#isNew(tab)) await tab.slowDown?.(cpu);
  }

  #isNew(stressed: UserContext | Tab): boolean {
    return !this.#met.has(stressed) && Boolean(this.#met.add(stressed));
  }

  #delayOf({ method, url }: RequestData, { request, nth, ms }: NonNullable<Stress['late']>): number {
    this.#home ??= URL.parse(url)?.hostname;
    return requestName({ method, path: pathOf(url, this.#home) }) === request && ++this.#count === nth ? ms : 0;
  }
}
