// Turns the events of Mocha's runner into attempts. An attempt has the hooks before its test, and its afterEach hooks.
import type Mocha from 'mocha';
import type { Target } from '../browser/context/target.js';
import type { OpenStep, StepStart } from '../browser/steps/step.js';
import type { Exchange } from '../channel/exchanges.js';
import type { RunPlan } from '../config/settings.js';
import { createLog, type LogLevel } from '../log/logger.js';
import { ConsoleReporter } from '../report/console.js';
import type { Attempt, BrowserInfo } from '../report/model.js';
import { redactRow } from '../report/redact.js';
import { internals } from '../runner/collect/describe-blocks.js';
import { AttemptResult } from '../runner/execute/attempt-result.js';
import type { Evidence } from '../runner/execute/evidence.js';
import { toFailure } from '../runner/execute/failure.js';
import { FolderNames } from '../runner/folders.js';
import { digest } from '../support/digest.js';
import { recordContext } from './added-context.js';
import type { Journal, TestIdentity } from './handoff.js';
import { Identities } from './identity.js';

interface Draft {
  result: AttemptResult;
  subject?: Mocha.Runnable;
  verdict?: 'passed' | 'failed' | 'skipped';
}

export class TestRecorder {
  readonly folders = new FolderNames();
  readonly #identities: Identities;
  /** Collected at a failure, before it is known whose attempt it belongs to. */
  readonly #evidence = new WeakMap<Mocha.Runnable, Evidence>();
  /** Class specs make their own. */
  readonly #finished = new WeakMap<Mocha.Runnable, Attempt[]>();
  readonly #aliases = new Set<string>();
  #draft: Draft;

  constructor(
    private readonly plan: RunPlan,
    private readonly journal: Journal,
    private readonly isWorker: boolean,
  ) {
    this.#identities = new Identities(plan.root);
    this.#draft = this.#newDraft();
    process.on('exit', () => this.#draft.verdict && this.#close());
  }

  follow(runner: Mocha.Runner): void {
    runner.on('start', () => this.journal.write({ type: 'planned', tests: this.#planned(runner) }));
    runner.on('test', (test) => this.#turnTo(test));
    runner.on('hook', (hook) => {
      const { _beforeEach, _afterEach } = internals(hook.parent!);
      if (this.#draft.subject && ![..._beforeEach, ..._afterEach].includes(hook)) this.#close();
    });
    runner.on('pass', (test) => (this.#turnTo(test).verdict ??= 'passed'));
    runner.on('pending', (test) => (this.#turnTo(test).verdict = 'skipped'));
    runner.on('retry', (test: Mocha.Test, error: unknown) => this.#fail(test, error));
    runner.on('fail', (runnable, error) => this.#fail(runnable, error));
    runner.on('suite end', () => this.#close());
    runner.on('end', () => this.#close());
  }

  identify(test: Mocha.Test): TestIdentity {
    return this.#identities.of(test);
  }

  beginStep(start: StepStart): OpenStep {
    return this.#draft.result.beginStep(start);
  }

  /** For the step that began last, if this attempt gets pictures. */
  async takePicture(target: Target): Promise<void> {
    const { result } = this.#draft;
    if (this.#isTraced()) await result.pictures.take(result.stepCount - 1, 'after', target);
  }

  requested(exchange: Exchange): void {
    this.#draft.result.requests.add(exchange);
  }

  log(level: LogLevel, source: string, text: string): void {
    createLog(source, (entry) => this.#draft.result.log(entry), 0)[level](text);
  }

  attach(...file: Parameters<AttemptResult['attach']>): void {
    this.#draft.result.attach(...file);
  }

  keepEvidence(runnable: Mocha.Runnable, evidence: Evidence): void {
    this.#evidence.set(runnable, evidence);
  }

  keepAttempts(test: Mocha.Runnable, attempts: Attempt[]): void {
    this.#finished.set(test, attempts);
  }

  /** The first of each alias is the run's header. */
  noteBrowser(info: BrowserInfo): void {
    if (this.#aliases.has(info.alias)) return;
    this.#aliases.add(info.alias);
    this.journal.write({ type: 'browser', info });
    new ConsoleReporter({ ...this.plan, write: (text) => process.stderr.write(text) }).browser(info);
  }

  #planned(runner: Mocha.Runner): TestIdentity[] {
    const { _grep: grep, _invert: isInverted = false } = runner as unknown as { _grep: RegExp; _invert?: boolean };
    const all: Mocha.Test[] = [];
    runner.suite.eachTest((test) => all.push(test));
    for (const test of all) this.#identities.of(test);
    return all
      .filter((test) => test.fullTitle().search(grep) >= 0 !== isInverted)
      .map((test) => this.#identities.of(test));
  }

  #turnTo(runnable: Mocha.Runnable): Draft {
    if (this.#draft.verdict && this.#draft.subject !== runnable) this.#close();
    this.#draft.subject = runnable;
    return this.#draft;
  }

  #fail(runnable: Mocha.Runnable, error: unknown): void {
    const draft = this.#turnTo(runnable);
    const evidence = this.#evidence.get(runnable);
    this.#evidence.delete(runnable);
    draft.verdict = 'failed';
    draft.result.errors.push(toFailure(error, this.plan.root, '', draft.result));
    if (evidence) draft.result.keepEvidence(evidence, true);
  }

  #close(): void {
    const { subject, verdict } = this.#draft;
    if (subject && verdict) {
      const test = this.#identities.of(subject);
      const attempts = this.#finished.get(subject) ?? (verdict === 'skipped' ? [] : [this.#finish(test, verdict)]);
      this.#finished.delete(subject);
      for (const attempt of attempts) this.journal.write({ type: 'attempt', test, attempt });
      if (attempts.length === 0) this.journal.write({ type: 'skipped', test });
    }
    this.#draft = this.#newDraft();
  }

  #finish({ suiteTitle, title }: TestIdentity, status: 'passed' | 'failed'): Attempt {
    const { result, subject } = this.#draft;
    recordContext(
      (subject as { context?: unknown }).context,
      result,
      (text) => this.log('info', 'context', text),
      this.plan.root,
    );
    const isTraced = status === 'failed' || this.#isTraced();
    return result.finish(status, isTraced ? redactRow(`${suiteTitle} › ${title}`) : undefined);
  }

  #isTraced(): boolean {
    const { trace } = this.plan.variants[0].settings;
    const retry = (this.#draft.subject as { currentRetry?: () => number } | undefined)?.currentRetry?.() ?? 0;
    return trace === 'on' || (trace === 'retry' && retry > 0);
  }

  #newDraft(): Draft {
    let folder: string | undefined;
    const claim = () => {
      const { className, name, file } = draft.subject
        ? this.#identities.of(draft.subject)
        : { className: 'hooks', name: 'hook', file: '' };
      // Workers do not know each other's folders, and two files may well have a test of one name.
      return this.folders.claim(this.isWorker ? `${digest(file, 4)}-${className}` : className, name);
    };
    const places = {
      root: this.plan.root,
      out: this.plan.out,
      get folder() {
        return (folder ??= claim());
      },
    };
    const draft: Draft = { result: new AttemptResult(places, this.plan.variants[0].settings) };
    return draft;
  }
}
