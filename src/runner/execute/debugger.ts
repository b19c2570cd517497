import { setTimeout as pause } from 'node:timers/promises';
import { Browser } from '../../browser/browser.js';
import { type OpenStep, outsidePhases, type StepStart } from '../../browser/phase.js';
import type { Target } from '../../browser/target.js';
import type { Settings } from '../../config/settings.js';
import { userFrames } from '../../support/stack.js';
import type { TestContext } from '../test-context.js';
import type { Stage } from './stage.js';

export type Resumption = 'continue' | 'step';

export interface Stop {
  reason: string;
  browser: Browser;
  test: TestContext;
}

/** Where an attempt is. */
export interface Whereabouts {
  stage?: Stage;
  target: Target;
  test: TestContext;
}

let openConsole: ((stop: Stop) => Promise<Resumption>) | undefined;

export function registerConsole(open: NonNullable<typeof openConsole>): void {
  openConsole = open;
}

/** Stops and slows one attempt. The time that this takes does not count against the test. */
export class Debugger {
  #isStepping: boolean;
  #isInStep = false;

  constructor(
    private readonly settings: Settings,
    private readonly where: () => Whereabouts,
  ) {
    this.#isStepping = settings.debug.step;
  }

  /** Steps inside another, such as those of a form's `fill`, go with it. */
  pace(start: StepStart, step: OpenStep): OpenStep {
    const { slowMs } = this.settings.debug;
    if ((!this.#isStepping && slowMs === 0) || this.#isInStep || start.runsUserCode || start.isUrgent) return step;
    this.#isInStep = true;
    const before = async () => {
      if (this.#isStepping) await this.stop(`Next: ${start.title}${this.placeOf(start.site)}`);
      else await this.#offTheClock(() => pause(slowMs));
      await step.before?.();
    };
    return { ...step, before, end: (...args) => ((this.#isInStep = false), step.end(...args)) };
  }

  async stop(reason: string): Promise<void> {
    const { target, test } = this.where();
    const browser = Browser.of(target.user, target.tab);
    this.#isStepping =
      (await this.#offTheClock(() => outsidePhases(() => openConsole!({ reason, browser, test })))) === 'step';
  }

  placeOf(site: Error): string {
    const [frame] = userFrames(site.stack, this.settings.root);
    return frame ? `\n    at ${frame.place}` : '';
  }

  #offTheClock<T>(work: () => Promise<T>): Promise<T> {
    const resume = this.where().stage?.suspend();
    return work().finally(resume);
  }
}
