// Turns the events of Mocha's runner into attempts. An attempt has the hooks before its test, and its afterEach hooks.
import type Mocha from 'mocha';
import type { BrowserInfo } from '../report/model.js';
import { toFailure } from '../runner/attempt/failure.js';
import type { AttemptHost, AttemptListener } from '../runner/attempt/listener.js';
import { AttemptRecorder } from '../runner/attempt/recorder.js';
import { internals } from '../runner/collect/describe-blocks.js';
import { definitions } from '../runner/collect/interface.js';
import { FolderNames } from '../runner/folders.js';
import type { MochaHost } from '../runner/plain-mocha.js';
import { isMochaWorker } from '../runner/project-mocha.js';
import { digest } from '../support/digest.js';
import { recordContext } from './added-context.js';
import { Identities } from './identity.js';
import { type FromMocha, type Handoff, keyOf, type TestIdentity } from './messages.js';

/** The suite's own browsers. */
export interface Pages extends Pick<AttemptHost, 'lastTarget' | 'collectEvidence'> {
  /** Whether this error came from a browser that has been lost. */
  isLoss(error: unknown): boolean;
}

/** An attempt that is under way. Mocha says whose it is only after the `before` hooks. */
interface Draft {
  recorder: AttemptRecorder;
  runnable?: Mocha.Runnable;
  outcome?: 'passed' | 'failed' | 'infrastructure' | 'skipped';
  willRetry?: boolean;
}

export class TestRecorder {
  readonly #folders = new FolderNames();
  readonly #identities: Identities;
  /** Class specs send their own events. */
  readonly #sentByClasses = new WeakSet<Mocha.Runnable | Error>();
  readonly #passed = new WeakSet<Mocha.Runnable>();
  readonly #planned = new Set<string>();
  readonly #aliases = new Set<string>();
  #draft: Draft;

  constructor(
    private readonly handoff: Handoff,
    private readonly send: (message: FromMocha) => void,
    private readonly parts: { pages: () => Pages; listener?: AttemptListener },
  ) {
    this.#identities = new Identities(handoff.plan.root);
    this.#draft = this.#newDraft();
    process.on('exit', () => this.#draft.outcome && this.#close());
  }

  /** The recorder of the attempt that is under way. */
  get current(): AttemptRecorder {
    return this.#draft.recorder;
  }

  follow(runner: Mocha.Runner): void {
    runner.on('start', () => this.#plan(this.#selected(runner)));
    runner.on('test', (test) => {
      this.#turnTo(test);
      if (!definitions.has(test) && retriesOf(test) === 0) this.send({ type: 'testBegun', test: this.#keyOf(test) });
    });
    runner.on('hook', (hook) => {
      const { _beforeEach, _afterEach } = internals(hook.parent!);
      if (this.#draft.runnable && ![..._beforeEach, ..._afterEach].includes(hook)) this.#close();
    });
    runner.on('pass', (test) => (this.#turnTo(test).outcome ??= 'passed'));
    runner.on('pending', (test) => (this.#turnTo(test).outcome = 'skipped'));
    runner.on('retry', (test: Mocha.Test, error: unknown) => {
      this.#fail(test, error);
      this.#draft.willRetry = true;
    });
    runner.on('fail', (runnable, error) => {
      this.send({ type: 'counted' });
      if (this.#sentByClasses.has(error as Error)) return;
      const isLate = this.#sentByClasses.has(runnable) || this.#passed.has(runnable);
      if (isLate) this.failLate(runnable, error);
      else this.#fail(runnable, error);
    });
    runner.on('suite end', () => this.#close());
    runner.on('end', () => this.#close());
  }

  identify(test: Mocha.Test): TestIdentity {
    return this.#identities.of(test);
  }

  /** Call it as soon as a test or hook has failed, before Mocha's next hook can quit the browser. */
  recordFailedPage(runnable: Mocha.Runnable): Promise<void> {
    return this.#turnTo(runnable).recorder.failed();
  }

  /** For an error of a test's or a hook's code that comes after Mocha has gone on. */
  failLate(runnable: Mocha.Runnable, error: unknown): void {
    const failure = toFailure(error, this.handoff.plan.root);
    const test = this.#keyOf(runnable);
    if (this.#draft.runnable === runnable && !this.#sentByClasses.has(runnable)) this.#fail(runnable, error);
    else if (this.#planned.has(test)) this.send({ type: 'lateError', test, failure });
    else this.send({ type: 'problem', text: `${runnable.title} failed after it had ended: ${failure.message}` });
  }

  noteBrowser(info: BrowserInfo): void {
    if (!this.#aliases.has(info.alias)) this.send({ type: 'browser', info });
    this.#aliases.add(info.alias);
  }

  asMochaHost(): MochaHost {
    return {
      plan: this.handoff.plan,
      folders: this.#folders,
      sendsSteps: this.handoff.sendsSteps,
      keyOf: (test) => this.#keyOf(test),
      send: this.send,
      markSent: (sent) => this.#sentByClasses.add(sent),
    };
  }

  #keyOf(runnable: Mocha.Runnable): string {
    return keyOf(this.#identities.of(runnable));
  }

  #plan(tests: TestIdentity[]): void {
    for (const test of tests) this.#planned.add(keyOf(test));
    this.send({ type: 'found', tests });
  }

  #selected(runner: Mocha.Runner): TestIdentity[] {
    const { _grep: grep, _invert: isInverted = false } = runner as unknown as { _grep: RegExp; _invert?: boolean };
    const all: Mocha.Test[] = [];
    runner.suite.eachTest((test) => all.push(test));
    for (const test of all) this.#identities.of(test);
    return all
      .filter((test) => test.fullTitle().search(grep) >= 0 !== isInverted)
      .map((test) => this.#identities.of(test));
  }

  #turnTo(runnable: Mocha.Runnable): Draft {
    if (this.#draft.outcome && this.#draft.runnable !== runnable) this.#close();
    this.#draft.runnable = runnable;
    return this.#draft;
  }

  #fail(runnable: Mocha.Runnable, error: unknown): void {
    const draft = this.#turnTo(runnable);
    const { recorder } = draft;
    // A browser that dies after the test has failed by itself does not excuse that failure.
    if (recorder.errors.length === 0) draft.outcome = this.parts.pages().isLoss(error) ? 'infrastructure' : 'failed';
    recorder.errors.push(toFailure(error, this.handoff.plan.root, '', recorder));
  }

  #close(): void {
    const draft = this.#draft;
    if (draft.runnable && draft.outcome && !this.#sentByClasses.has(draft.runnable))
      this.#report(draft, draft.runnable);
    this.#draft = this.#newDraft();
  }

  #report({ recorder, outcome, willRetry = false }: Draft, runnable: Mocha.Runnable): void {
    const identity = this.#identities.of(runnable);
    const test = keyOf(identity);
    // A hook, or a test that the suite has added while it ran.
    if (!this.#planned.has(test)) this.#plan([identity]);
    if (outcome === 'skipped') return this.send({ type: 'skipped', test, reason: skipReasonOf(runnable) });
    recordContext((runnable as { context?: unknown }).context, recorder);
    const attempt = recorder.finish(outcome!, identity);
    if (outcome === 'passed') this.#passed.add(runnable);
    this.send(
      identity.isCleanUp ? { type: 'hookFailed', test, attempt } : { type: 'attempt', test, attempt, willRetry },
    );
  }

  #newDraft(): Draft {
    const { plan, pageErrors, sendsSteps } = this.handoff;
    const settings = { ...plan.variants[0].settings, pageErrors };
    let folder: string | undefined;
    const host: AttemptHost = {
      settings,
      out: plan.out,
      sendsSteps,
      hasOwnDriver: true,
      folder: () => (folder ??= this.#claimFolder(draft.runnable)),
      isRetry: () => retriesOf(draft.runnable) > 0,
      lastTarget: () => this.parts.pages().lastTarget(),
      collectEvidence: () => this.parts.pages().collectEvidence(),
      emit: (event) => {
        if (event.type === 'warning') this.send(event);
        // The steps of a `before` hook have no test yet. They come with the attempt.
        else if (draft.runnable) this.send({ ...event, test: this.#keyOf(draft.runnable) });
      },
    };
    const draft: Draft = { recorder: new AttemptRecorder(host, [this.parts.listener]) };
    return draft;
  }

  #claimFolder(runnable: Mocha.Runnable | undefined): string {
    const { className, name, file } = runnable
      ? this.#identities.of(runnable)
      : { className: 'hooks', name: 'hook', file: '' };
    // Workers do not know each other's folders, and two files may well have a test of one name.
    return this.#folders.claim(isMochaWorker() ? `${digest(file, 4)}-${className}` : className, name);
  }
}

function retriesOf(runnable: Mocha.Runnable | undefined): number {
  return (runnable as { currentRetry?: () => number } | undefined)?.currentRetry?.() ?? 0;
}

/** In the words of `selenaut run`. */
function skipReasonOf(test: Mocha.Runnable): string | undefined {
  const skip = definitions.get(test)?.facts.skip;
  if (skip) return skip === true ? undefined : skip;
  return test.fn ? 'this.skip() was called' : undefined;
}
