import type { Dialog, DialogAnswer } from '../../channel/channel.js';
import type { DialogPlan } from '../context/page-events.js';
import type { Target } from '../context/target.js';
import { type Action, after } from '../waiting/after.js';
import type { WaitOptions } from '../waiting/wait.js';

export function answerDialog(
  target: Target,
  answer: DialogAnswer,
  action: Action,
  options?: WaitOptions,
): Promise<Dialog> {
  const { events, channel, context } = target.userContext;
  const plan: DialogPlan = { answer };
  const withdraw = events.planDialog(plan);
  const seen = async () => {
    // Plain WebDriver notices a dialog only when a command runs into it.
    if (!plan.seen && !channel.isSocket) await context.flush();
    return plan.seen;
  };
  return after(target, action, options, 'no dialog opened', seen).finally(withdraw);
}
