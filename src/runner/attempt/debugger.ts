import { Browser } from '../../browser/browser.js';
import type { Target } from '../../browser/context/target.js';
import { outsidePhases, type Phase } from '../../browser/steps/phase.js';
import type { OpenStep, StepStart } from '../../browser/steps/step.js';
import type { Settings } from '../../config/settings.js';
import type { Failure } from '../../report/model.js';
import { pause } from '../../support/real-time.js';
import { userFrames } from '../../support/stack.js';
import type { TestContext } from '../test-context.js';
import type { AttemptListener } from './listener.js';

export type Resumption = 'continue' | 'step';

export interface Breakpoint {
  reason: string;
  browser: Browser;
  test: TestContext;
  hasUi?: boolean;
}

/** Where an attempt is. */
export interface AttemptState {
  /** `Cart.testPays` */
  name: string;
  /** None if the browser is lost, since there would be nothing to look at. */
  failures: Failure[];
  phase?: Phase;
  target: Target;
  test: TestContext;
}

let openConsole: ((stop: Breakpoint) => Promise<Resumption>) | undefined;

export function registerConsole(open: NonNullable<typeof openConsole>): void {
  openConsole = open;
}

/** Stops and slows one attempt. The time that this takes does not count against the test. */
export class Debugger implements AttemptListener {
  #isStepping: boolean;
  #isInStep = false;
  #failuresShown = 0;
  #stepsAtSource = 0;

  constructor(
    private readonly settings: Settings,
    private readonly where: () => AttemptState,
  ) {
    this.#isStepping = settings.debug.step;
  }

  /** Steps inside another, such as those of a form's `fill`, go with it. */
  stepBegun(start: StepStart, step: OpenStep): OpenStep {
    const { slowMs, atStep } = this.settings.debug;
    const isAtSource = atStep && userFrames(start.site.stack, this.settings.root)[0]?.place === atStep.source;
    if (isAtSource && this.#stepsAtSource++ === atStep.earlier) this.#isStepping = true;
    if ((!this.#isStepping && slowMs === 0) || this.#isInStep || start.runsUserCode || start.isUrgent) return step;
    this.#isInStep = true;
    const before = async () => {
      if (this.#isStepping) await this.stop(`Next: ${start.title}${this.placeOf(start.site)}`);
      else await this.#offTheClock(() => pause(slowMs));
      await step.before?.();
    };
    const end: OpenStep['end'] = (...outcome) => {
      this.#isInStep = false;
      step.end(...outcome);
    };
    return { ...step, before, end };
  }

  async failed(): Promise<void> {
    if (!this.settings.debug.atFailure) return;
    const { name, failures } = this.where();
    const fresh = failures.slice(this.#failuresShown);
    if (fresh.length === 0) return;
    this.#failuresShown += fresh.length;
    await this.stop(`${name} failed:\n${fresh.map(({ message, stack }) => `${message}\n${stack}`).join('\n')}`);
  }

  async stop(reason: string): Promise<void> {
    const { target, test } = this.where();
    const browser = Browser.of(target.userContext, target.tab);
    const breakpoint = { reason, browser, test, hasUi: this.settings.debug.hasUi };
    this.#isStepping = (await this.#offTheClock(() => outsidePhases(() => openConsole!(breakpoint)))) === 'step';
  }

  placeOf(site: Error): string {
    const [frame] = userFrames(site.stack, this.settings.root);
    return frame ? `\n    at ${frame.place}` : '';
  }

  #offTheClock<T>(work: () => Promise<T>): Promise<T> {
    const resume = this.where().phase?.timeLimit.suspend();
    return work().finally(resume);
  }
}
