// `fill` sends no key events, so a field that reacts only to those makes the next step fail, far from its cause.
import { newHold } from '../../browser/context/engine.js';
import type { Target } from '../../browser/context/target.js';
import { outsidePhases } from '../../browser/steps/phase.js';
import type { OpenStep, StepStart } from '../../browser/steps/step.js';
import { Wait } from '../../browser/waiting/wait.js';
import { ignore } from '../../support/errors.js';
import { functionSource } from '../../support/function-source.js';
import { keyHandlersOf } from '../../support/key-handlers.js';
import { within } from '../../support/time.js';
import type { AttemptListener } from './listener.js';
import type { AttemptRecorder } from './recorder.js';

const LOOK_MS = 1500;
const KEY_EVENT = /^key(down|up|press)$/;

/** Suggests `type` if the step that failed came just after a `fill` of a field with key listeners. */
export class KeyHint implements AttemptListener {
  /** The last two steps that are commands of the test's own. */
  #latest: { start: StepStart; hasFailed?: boolean }[] = [];
  #isInCommand = false;

  constructor(private readonly recorder: AttemptRecorder) {}

  stepBegun(start: StepStart, step: OpenStep): OpenStep {
    if (start.runsUserCode || this.#isInCommand) return step;
    const entry: { start: StepStart; hasFailed?: boolean } = { start };
    this.#latest = [...this.#latest.slice(-1), entry];
    this.#isInCommand = true;
    const end: OpenStep['end'] = (title, hasFailed) => {
      this.#isInCommand = false;
      entry.hasFailed = hasFailed;
      step.end(title, hasFailed);
    };
    return { ...step, end };
  }

  async failed(): Promise<void> {
    const [filled, next] = this.#latest.splice(0);
    const failure = this.recorder.errors.at(-1);
    const target = filled?.start.target;
    if (!failure || !target || !next?.hasFailed || filled.hasFailed || !filled.start.title.startsWith('fill ')) return;
    const listens = await within(LOOK_MS, outsidePhases(() => hasKeyListener(target)).catch(ignore), ignore);
    if (listens)
      failure.message += `\n  ${filled.start.locator ?? 'the field'} was filled just before, and listens for keys, which fill() does not send; try type()`;
  }
}

async function hasKeyListener(target: Target): Promise<boolean> {
  const wait = new Wait(target, { timeout: 0 });
  // Listeners belong to the page's world.
  const own = { ...(await wait.route()).at(-1)!, world: 'page' as const };
  const held = async () => {
    const { id, expression } = newHold();
    await wait.ask(own, { kind: 'hold', as: 'element', id });
    return expression;
  };
  const shown = (await own.frame.run(`${functionSource(keyHandlersOf)}(${await held()}).join(' ')`, 'page')).split(' ');
  const added = (await own.frame.listenerTypes?.(await held())) ?? [];
  return [...shown, ...added].some((type) => KEY_EVENT.test(type));
}
