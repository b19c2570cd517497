// The suite's drivers in one of Mocha's processes, and the browsers that are kept for the next.
import type Mocha from 'mocha';
import type { Target } from '../../browser/context/target.js';
import { outsidePhases } from '../../browser/steps/phase.js';
import type { GridSettings } from '../../config/settings.js';
import type { Evidence } from '../../runner/attempt/evidence.js';
import { ignore, InfrastructureError } from '../../support/errors.js';
import { relativePath, userFrames } from '../../support/stack.js';
import type { FromMocha, Handoff } from '../messages.js';
import type { Pages, TestRecorder } from '../test-recorder.js';
import { evidenceOf } from './evidence.js';
import type { DriverRequest, Lent } from './intercept.js';
import { Lease } from './lease.js';
import type { KeptBrowser } from './kept-browser.js';
import { WaitingTime } from './waiting-time.js';

// A profile of the suite's own, or an extension, keeps what no cleaning reaches. BiDi has a state of its own.
const NEVER_SHARED = /user-data-dir|debuggerAddress|"extensions":\[[^\]]|load-extension|"webSocketUrl":true/;

export class Drivers implements Pages {
  /** With the one that was used last at the end. */
  readonly #leases = new Set<Lease>();
  /** Quit by the running test itself, which may yet fail and want their pictures. */
  readonly #parked = new Set<Lease>();
  #idle: { browser: KeptBrowser; isClean: Promise<boolean> }[] = [];
  /** The errors of commands that met a lost browser. */
  readonly #losses = new WeakSet<object>();
  /** From the pages of a driver that has quit since the last check. */
  #errorOfQuitPage?: Error;
  #running?: { runnable: Mocha.Runnable; waitingTime: WaitingTime };

  constructor(
    private readonly handoff: Handoff,
    private readonly recorder: TestRecorder,
    private readonly send: (message: FromMocha) => void,
  ) {}

  get isInUse(): boolean {
    return this.#leases.size > 0 || this.#errorOfQuitPage !== undefined;
  }

  lease(request: DriverRequest): Lent {
    const { plan, steady } = this.handoff;
    const lease: Lease = new Lease({
      request,
      browser: outsidePhases(() => this.#take(request).then((browser) => this.#beginUse(browser))),
      recorder: this.recorder,
      root: plan.root,
      steady: steady
        ? {
            waitingTime: () => this.#running?.waitingTime ?? new WaitingTime(this.#waitMs),
            onSteppedIn: (...args) => this.#noteSteady(...args),
          }
        : undefined,
      onCommand: () => {
        if (this.#leases.delete(lease)) this.#leases.add(lease);
      },
      onLoss: (error) => this.#losses.add(error),
      onQuit: async () => {
        const isInTest = (this.#running?.runnable as Mocha.Test | undefined)?.type === 'test';
        // Its pages will be gone when the test or hook ends, also if it is parked and the next build() takes it.
        const error = await this.#check(lease).catch(ignore);
        this.#errorOfQuitPage ??= error;
        if (isInTest && lease.isReusable) return void this.#parked.add(lease);
        await this.recorder.current.afterUse({ mayFail: true });
        await this.#giveBack(lease);
      },
    });
    this.#leases.add(lease);
    lease.ready.catch(() => this.#leases.delete(lease));
    return { executor: lease, session: lease.ready.then(({ started }) => started.driver.getSession()) };
  }

  beginRunnable(runnable: Mocha.Runnable): void {
    this.#running = { runnable, waitingTime: new WaitingTime(this.#waitMs, runnable) };
  }

  endRunnable(): void {
    this.#running?.waitingTime.end();
    this.#running = undefined;
    this.#errorOfQuitPage = undefined;
    this.#giveBackParked();
  }

  /** The error for the pages' uncaught errors, if the configuration makes them one. */
  async checkPages(): Promise<Error | undefined> {
    const errors = await Promise.all([...this.#leases].map((lease) => this.#check(lease)));
    return this.#errorOfQuitPage ?? errors.find(Boolean);
  }

  /** Ends what `browserOf` has changed, since a driver may serve many tests. Gives an error if it could not. */
  async undoChanges(): Promise<Error | undefined> {
    const browsers = [...this.#leases].flatMap(({ browser }) => browser ?? []);
    if ((await Promise.all(browsers.map((browser) => browser.undoChanges()))).every(Boolean)) return undefined;
    return new Error('The browser did not undo what this test changed with browserOf(), so later tests may meet it.');
  }

  async collectEvidence(): Promise<Evidence> {
    const lease = this.#lastUsed;
    return lease ? evidenceOf(lease) : {};
  }

  lastTarget(): Target | undefined {
    return this.#lastUsed?.target;
  }

  isLoss(error: unknown): boolean {
    return error instanceof InfrastructureError || this.#losses.has(error as object);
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

  get #lastUsed(): Lease | undefined {
    return [...this.#leases].findLast(({ browser }) => browser);
  }

  async #check({ browser }: Lease): Promise<Error | undefined> {
    const userContext = browser?.userContext;
    return userContext && !userContext.channel.isLost ? this.recorder.current.check(userContext) : undefined;
  }

  async #take(request: DriverRequest): Promise<KeptBrowser> {
    this.#giveBackParked();
    const wanted = JSON.stringify([request.capabilities, await request.url, request.service]);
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
    await this.#announce(browser, browser.started.session.settings.grid);
    this.recorder.noteBrowser(await browser.describe());
    return browser;
  }

  #beginUse(browser: KeptBrowser): KeptBrowser {
    const { recorder } = this;
    const running = () => this.#running?.runnable.file;
    const { root } = this.handoff.plan;
    browser.userContext?.beginTest({
      get file() {
        return relativePath(root, running() ?? root);
      },
      log: (...line) => recorder.current.log(...line),
      requested: (exchange) => recorder.current.requested(exchange),
      attach: (...file) => recorder.current.attach(...file),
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
    if (browser.started.session.settings.grid) this.send({ type: 'session', id: session.getId() });
  }

  async #announce({ started }: KeptBrowser, grid?: GridSettings): Promise<void> {
    if (grid) this.send({ type: 'session', id: (await started.driver.getSession()).getId(), grid });
  }

  get #waitMs(): number {
    return this.handoff.plan.variants[0].settings.timeout;
  }

  #noteSteady(site: Error, text: string): void {
    const place = userFrames(site.stack, this.handoff.plan.root)[0]?.place ?? 'an unknown line';
    this.recorder.current.log('info', 'steady', `${place}: ${text}`);
    this.send({ type: 'steady', place, text });
  }
}
