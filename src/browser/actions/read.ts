import type { Goal } from '../../injected/protocol.js';
import { addSecret } from '../../log/secrets.js';
import { pagePath } from '../../support/page-path.js';
import type { Target } from '../context/target.js';
import { currentCaller } from '../steps/phase.js';
import { Wait } from '../waiting/wait.js';

export async function read<T>(wait: Wait, goal: Goal): Promise<T> {
  const { value, secret } = await wait.reach(goal);
  if (secret && goal.kind === 'read' && goal.what === 'value') addSecret(value as string);
  return value as T;
}

/** An element is not visible if a frame on the way to it is not. */
export async function isVisible(wait: Wait): Promise<boolean> {
  const { target } = wait;
  const goal = { kind: 'read', what: 'isVisible' } as const;
  for (const [depth, query] of target.frames.entries()) {
    const frame = { ...target, query, frames: target.frames.slice(0, depth) };
    if (!(await read(new Wait(frame), goal))) return false;
  }
  return read(wait, goal);
}

export function bodyOf(target: Target): Target {
  return { ...target, query: [{ strategy: 'xpath', value: '/*/*[local-name()="body"]' }] };
}

/** `expression` gives a string in the window's top document. */
export function readFromWindow(target: Target, expression: string): Promise<string> {
  const wait = new Wait(target);
  return wait.until(() => wait.answered(target.tab.mainFrame.run(expression, target.userContext.engine.defaultWorld)));
}

export async function readUrl(target: Target): Promise<string> {
  const url = await readFromWindow(target, 'location.href');
  currentCaller()?.step?.matched?.({ page: pagePath(new URL(url)) });
  return url;
}
