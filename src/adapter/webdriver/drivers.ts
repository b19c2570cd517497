// The suite's drivers in one of Mocha's processes, and the browsers that are kept for the next.
import type Mocha from 'mocha';
import { outsidePhases } from '../../browser/steps/phase.js';
import type { GridSettings } from '../../config/settings.js';
import type { Evidence } from '../../runner/execute/evidence.js';
import { checkPageErrors } from '../../runner/execute/page-errors.js';
import { ignore } from '../../support/errors.js';
import { realNow } from '../../support/real-time.js';
import { relativePath, userFrames } from '../../support/stack.js';
import type { Handoff, Journal } from '../handoff.js';
import type { TestRecorder } from '../test-recorder.js';
import type { Trial } from '../trial.js';
import { evidenceOf } from './evidence.js';
import type { DriverRequest, Lent } from './intercept.js';
import { Lease } from './lease.js';
import type { KeptBrowser } from './kept-browser.js';

// For the driver's own answer, and the report of it.
const BEFORE_TIMEOUT_MS = 700;
// A profile of the suite's own, or an extension, keeps what no cleaning reaches. BiDi has a state of its own.
const NEVER_SHARED = /user-data-dir|debuggerAddress|"extensions":\[[^\]]|load-extension|"webSocketUrl":true/;

export class Drivers {
  /** With the one that was used last at the end. */
  readonly #leases = new Set<Lease>();
  /** Quit by the running test itself, which may yet fail and want their pictures. */
  readonly #parked = new Set<Lease>();
  #idle: { browser: KeptBrowser; isClean: Promise<boolean> }[] = [];
  #running?: { runnable: Mocha.Runnable; began: number };

  constructor(
    private readonly handoff: Handoff,
    private readonly recorder: TestRecorder,
    private readonly journal: Journal,
    private readonly trial?: Trial,
  ) {}

  get isInUse(): boolean {
    return this.#leases.size > 0;
  }

  lease(request: DriverRequest): Lent {
    const { plan, steady } = this.handoff;
    const lease: Lease = new Lease({
      request,
      browser: outsidePhases(() => this.#take(request)),
      recorder: this.recorder,
      root: plan.root,
      trial: this.trial,
      steady: steady
        ? { deadline: () => this.#deadline(), onSteppedIn: (...args) => this.#noteSteady(...args) }
        : undefined,
      onCommand: () => this.#leases.delete(lease) && this.#leases.add(lease),
      onQuit: async () => {
        const isInTest = (this.#running?.runnable as Mocha.Test | undefined)?.type === 'test';
        if (isInTest && lease.isReusable) this.#parked.add(lease);
        else await this.#giveBack(lease);
      },
    });
    this.#leases.add(lease);
    lease.ready.catch(() => this.#leases.delete(lease));
    return { executor: lease, session: lease.ready.then(({ started }) => started.driver.getSession()) };
  }

  beginRunnable(runnable: Mocha.Runnable): void {
    this.#running = { runnable, began: realNow() };
  }

  endRunnable(): void {
    this.#running = undefined;
    this.#giveBackParked();
  }

  /** The error for the pages' uncaught errors, if the configuration makes them one. */
  async checkPages(): Promise<Error | undefined> {
    const userContexts = [...this.#leases].flatMap(({ browser }) => browser?.userContext ?? []);
    const { pageErrors } = this.handoff;
    // A mere warning is not worth a round trip after each test and hook, which an open alert would hold up.
    const errors = await Promise.all(
      userContexts.map((userContext) => checkPageErrors(userContext, pageErrors, pageErrors.action === 'fail')),
    );
    return errors.find(Boolean);
  }

  /** Ends what `browserOf` has changed, since a driver may serve many tests. Gives an error if it could not. */
  async undoChanges(): Promise<Error | undefined> {
    const browsers = [...this.#leases].flatMap(({ browser }) => browser ?? []);
    if ((await Promise.all(browsers.map((browser) => browser.undoChanges()))).every(Boolean)) return undefined;
    return new Error('The browser did not undo what this test changed with browserOf(), so later tests may meet it.');
  }

  async collectEvidence(): Promise<Evidence> {
    const lease = [...this.#leases].findLast(({ browser }) => browser);
    return lease ? evidenceOf(lease) : {};
  }

  async endIdle(): Promise<void> {
    await Promise.all(this.#idle.splice(0).map(({ browser }) => this.#stop(browser)));
  }

  /** Also the drivers that the suite has forgotten. */
  async endAll(): Promise<void> {
    const held = [...this.#leases].map(({ ready }) => ready.then((browser) => this.#stop(browser), ignore));
    this.#leases.clear();
    await Promise.all([...held, this.endIdle()]);
  }

  async #take(request: DriverRequest): Promise<KeptBrowser> {
    this.#giveBackParked();
    const wanted = JSON.stringify([request.capabilities, request.url, request.service]);
    const key = request.service === undefined || NEVER_SHARED.test(wanted) ? undefined : wanted;
    const at = this.#idle.findIndex(({ browser }) => browser.key === key);
    const [kept] = at < 0 ? [] : this.#idle.splice(at, 1);
    if (kept && (await kept.isClean) && !kept.browser.userContext!.channel.isLost) return kept.browser;
    // An idle session on a Grid holds a slot that this very request may need.
    await Promise.all([this.#stop(kept?.browser), this.endIdle()]);
    return this.#start(key, request);
  }

  async #start(key: string | undefined, request: DriverRequest): Promise<KeptBrowser> {
    const browser = await (await import('./kept-browser.js')).KeptBrowser.start(key, request, this.handoff);
    const { recorder } = this;
    await this.#announce(browser, browser.started.session.settings.grid);
    recorder.noteBrowser(await browser.describe());
    const running = () => this.#running?.runnable.file;
    const { root } = this.handoff.plan;
    browser.userContext?.beginTest({
      get file() {
        return relativePath(root, running() ?? root);
      },
      log: (...line) => recorder.log(...line),
      requested: (exchange) => recorder.requested(exchange),
      attach: (...file) => recorder.attach(...file),
      pause: () => Promise.resolve(),
      // As an uncaught error, which is how Mocha hears of what no test awaits.
      fail: (error) => void Promise.reject(error),
    });
    return browser;
  }

  #giveBackParked(): void {
    for (const lease of this.#parked) void this.#giveBack(lease);
    this.#parked.clear();
  }

  /** Cleaning goes on while the suite does. */
  async #giveBack(lease: Lease): Promise<void> {
    if (!this.#leases.delete(lease)) return;
    const browser = lease.browser!;
    if (!lease.isReusable) return this.#stop(browser);
    this.#idle.push({ browser, isClean: outsidePhases(() => browser.clean(lease.used)) });
  }

  async #stop(browser?: KeptBrowser): Promise<void> {
    if (!browser) return;
    const session = await browser.started.driver.getSession();
    await browser.stop();
    if (browser.started.session.settings.grid) this.journal.write({ type: 'session', id: session.getId() });
  }

  async #announce({ started }: KeptBrowser, grid?: GridSettings): Promise<void> {
    if (grid) this.journal.write({ type: 'session', id: (await started.driver.getSession()).getId(), grid });
  }

  #deadline(): number {
    const { runnable, began = 0 } = this.#running ?? {};
    const limit = runnable?.timeout() ? began + runnable.timeout() - BEFORE_TIMEOUT_MS : Infinity;
    return Math.min(realNow() + this.handoff.plan.variants[0].settings.timeout, limit);
  }

  #noteSteady(site: Error, text: string): void {
    const place = userFrames(site.stack, this.handoff.plan.root)[0]?.place ?? 'an unknown line';
    this.recorder.log('info', 'steady', `${place}: ${text}`);
    this.journal.write({ type: 'steady', place, text });
  }
}
