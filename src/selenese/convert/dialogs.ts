// Selenese deals with a dialog in the rows around the action that opens it. Native code wraps that action.
import type { Row } from '../model.js';

export interface DialogPlan {
  /** Its variable. */
  name: string;
  accepts?: boolean;
  /** The cell with a prompt's answer. */
  text?: string;
  /** The row that looks at its message. */
  check?: Row;
  isAnswered?: boolean;
}

const PRESET = /^(answerOnNextPrompt|choose(Ok|Cancel)OnNext(Confirmation|Prompt))$/;
const CHECK = /^(assert|verify|waitFor|store)(Alert|Confirmation|Prompt)$/;
const ANSWER = /^((accept|dismiss|answer)(Alert|Confirmation|Prompt)|webdriver\w+OnVisible\w+)$/;

export function isAboutDialog({ command }: Row): boolean {
  return /Alert|Confirmation|Prompt/.test(command);
}

/** By the row of each action, and of each check. There are none if some dialog has no action of its own. */
export function planDialogs(rows: Row[]): Map<Row, DialogPlan> | undefined {
  const plans = new Map<Row, DialogPlan>();
  let preset: Row | undefined;
  let action: Row | undefined;
  for (const row of rows) {
    const { command } = row;
    if (PRESET.test(command)) {
      if (preset) return undefined;
      [preset, action] = [row, undefined];
    } else if (isAboutDialog(row)) {
      if (!action || !(CHECK.test(command) || ANSWER.test(command))) return undefined;
      const plan = plans.get(action) ?? { name: `\0dialog ${plans.size}`, ...answerOf(preset ?? row) };
      if (plan.isAnswered || (plan.check && CHECK.test(command))) return undefined;
      Object.assign(plan, CHECK.test(command) ? { check: row } : { ...answerOf(row), isAnswered: true });
      plans.set(action, plan).set(row, plan);
      preset = undefined;
    } else if (row.flow) {
      if (preset) return undefined;
      action = undefined;
    } else if (!/^(assert|verify|store|waitFor|echo|pause)/.test(command)) action = row;
  }
  return preset ? undefined : plans;
}

/** Left to itself, Selenese cancels a prompt and accepts the rest. */
function answerOf({ command, target }: Row): Pick<DialogPlan, 'accepts' | 'text'> {
  if (/answer/i.test(command)) return { accepts: true, text: target };
  return { accepts: !/Cancel|dismiss|Prompt/.test(command), text: undefined };
}
