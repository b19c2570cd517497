// Runs one line as a phase of the test, so that it has a time limit, and a missing `await` is found.
import { Incomplete } from '../../authoring/evaluator.js';
import { printed, valueOfLine } from '../../authoring/lines.js';
import type { Browser } from '../../browser/browser.js';
import { Phase } from '../../browser/steps/phase.js';
import type { Settings } from '../../config/settings.js';
import { isAction } from '../../report/changes/step-kinds.js';
import { toFailure } from '../../runner/attempt/failure.js';
import { ignore, messageOf } from '../../support/errors.js';
import { seconds } from '../../support/time.js';
import { quotedLines, shortened } from '../answer-text.js';
import { failureText } from '../failure-text.js';
import { asInSpec } from './line-syntax.js';

const LEAST_LIMIT_MS = 30_000;
const LONGEST_VALUE = 3000;

export interface Outcome {
  /** Its value or its error. */
  text?: string;
  hasFailed: boolean;
  /** It has done something that the page may still be reacting to. */
  hasActed: boolean;
}

export function limitOfLine({ testTimeout, timeout }: Settings): number {
  return Math.min(testTimeout, Math.max(LEAST_LIMIT_MS, 3 * timeout));
}

export class Line {
  readonly phase: Phase;
  #hasActed = false;

  constructor(
    private readonly settings: Settings,
    tell: (note: string) => void,
  ) {
    this.phase = new Phase({
      name: 'the line',
      limitMs: limitOfLine(settings),
      waitMs: settings.timeout,
      isClassSetUp: false,
      beginStep: (start) => {
        this.#hasActed ||= isAction(start);
        return { end: ignore };
      },
      warn: (text) => tell(`Warning: ${text}`),
      onLateError: (error) => tell(`An earlier line has failed since: ${this.#textOf(error)}`),
    });
  }

  evaluate(browser: Browser, code: string): Promise<Outcome> {
    return this.run(() => valueOfLine(browser, asInSpec(code), this.phase.options.limitMs));
  }

  async run(work: () => Promise<unknown>): Promise<Outcome> {
    let value: unknown;
    try {
      await this.phase.run('the line', async () => (value = await work()));
      return { text: value === undefined ? undefined : valueText(value), hasFailed: false, hasActed: this.#hasActed };
    } catch (error) {
      return { text: shortened(this.#textOf(error), LONGEST_VALUE), hasFailed: true, hasActed: this.#hasActed };
    } finally {
      await this.phase.end();
    }
  }

  #textOf(error: unknown): string {
    if (error instanceof Incomplete) return 'SyntaxError: The code is cut short. A bracket or a quote is still open.';
    if (messageOf(error).includes('Execution was terminated'))
      return `The line timed out after ${seconds(this.phase.options.limitMs)}`;
    return failureText(toFailure(error, this.settings.root));
  }
}

function valueText(value: unknown): string {
  const text = printed(value, { maxArrayLength: null, maxStringLength: null, breakLength: 120 });
  return shortened(typeof value === 'string' && value.includes('\n') ? quotedLines(text) : text, LONGEST_VALUE);
}
