// For a trace: the lines that led to each step, and the locators and fields that its viewer should know.
import { strategyTable } from '../../browser/context/engine.js';
import type { Target } from '../../browser/context/target.js';
import type { OpenStep, StepStart } from '../../browser/steps/step.js';
import { redact } from '../../log/secrets.js';
import type { KnownLocator, Trace } from '../../report/pages/trace-page.js';
import { redactJson } from '../../report/redact.js';
import { joinedFrames } from '../../support/stack.js';
import { fieldsOfPage } from '../page-store/field-uses.js';
import type { AttemptListener } from './listener.js';
import type { AttemptRecorder } from './recorder.js';

const MOST_FIELDS = 500;

export class StepOrigins implements AttemptListener {
  /** By the index of the step. */
  readonly #starts: StepStart[] = [];

  constructor(private readonly recorder: AttemptRecorder) {}

  stepBegun(start: StepStart, step: OpenStep, index: number | undefined): OpenStep {
    if (index !== undefined) this.#starts[index] = start;
    return step;
  }

  traced(): Partial<Trace> {
    const { root } = this.recorder.host.settings;
    const targets = this.#starts.flatMap(({ target }) => target ?? []);
    const known = (text: string, { frames, query }: Target, field?: string): KnownLocator => ({
      text,
      field,
      frames,
      query,
    });
    const pages = new Map(targets.flatMap(({ page }) => (page ? [[page.constructor, page] as const] : [])));
    const fields = [...pages.values()].flatMap((page) =>
      fieldsOfPage(page).map(({ locator, target, names }) =>
        known(locator, target, [page.constructor.name, ...names].join('.')),
      ),
    );
    const used = new Map(
      this.#starts.flatMap(({ locator, target }) => (locator && target ? [[locator, target] as const] : [])),
    );
    return {
      stacks: this.#starts.map(({ site, outerSites = [] }) =>
        joinedFrames(
          [site, ...outerSites].map(({ stack }) => stack),
          root,
        ),
      ),
      locators: redactJson([
        ...fields.slice(0, MOST_FIELDS),
        ...[...used].map(([text, target]) => known(text, target)),
      ]),
      strategies: redact(strategyTable(targets[0]?.userContext.options.extensions.locators ?? {})),
    };
  }
}
