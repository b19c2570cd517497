import type { Target } from '../context/target.js';
import { asUsers } from '../steps/command.js';
import { NotYet, Wait, type WaitOptions } from './wait.js';

export type Action = () => unknown;

/** Runs the user's action, and waits for what it is to bring about. */
export async function after<T>(
  target: Target,
  action: Action,
  options: WaitOptions | undefined,
  otherwise: string,
  result: () => Promise<T | undefined>,
): Promise<T> {
  if (typeof action !== 'function') throw new TypeError('the action must be a function, as in () => button.click()');
  await asUsers(action);
  return new Wait(target, options).until(async () => (await result()) ?? notYet(otherwise));
}

export function notYet(...found: string[]): never {
  throw new NotYet({ found });
}
