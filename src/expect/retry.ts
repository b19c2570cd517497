import { AssertionError } from 'chai';
import { boxInWindow } from '../browser/actions/place.js';
import { bodyOf } from '../browser/actions/read.js';
import { command } from '../browser/steps/command.js';
import { CommandError } from '../browser/steps/errors.js';
import { noteAssertion } from '../browser/steps/phase.js';
import { notYet } from '../browser/waiting/after.js';
import { aboutFrame, Wait, type WaitOptions } from '../browser/waiting/wait.js';
import type { Condition } from '../injected/protocol.js';
import { addSecret } from '../log/secrets.js';
import type { Chain, Check } from './checks.js';
import { reachAndStay } from './stays.js';
import type { AssertionOptions } from './types.js';

/** A step whose `CommandError` reads as a failed assertion. */
export function asAssertion(
  { subject, negated, contains, message, call: [name, ...args] }: Chain,
  phrase: string,
  work: () => Promise<void>,
  wanted?: string,
): Promise<void> {
  const claim = `${subject.describe()} ${negated ? 'not ' : ''}to ${phrase}`;
  const fail = (after: string, lines: string[]) => {
    const wantedLine =
      wanted === undefined ? [] : [`  wanted ${negated ? 'anything but ' : ''}${wanted}`.replace(' \n', '\n')];
    return new AssertionError(
      [`${message ? `${message}: ` : ''}Expected ${claim}${after}`, ...wantedLine, ...lines].join('\n'),
    );
  };
  const title = `expect ${claim}${wanted === undefined ? '' : ` ${wanted.trim().replace(/\n\s*/g, ', ')}`}`;
  const check = `${negated ? 'not ' : ''}${name}`;
  noteAssertion({ title, subject: subject.describe(), check, wanted: args, isLoose: contains }, subject.target);
  return command(title, work, { fail, target: subject.target, locator: subject.path });
}

export function retry(chain: Chain, { condition, phrase, wanted, options }: Check): Promise<void> {
  const { subject, negated } = chain;
  const isPageText = subject.kind === 'window' && condition.is !== 'title' && condition.is !== 'url';
  const target = isPageText ? bodyOf(subject.target) : subject.target;
  const pursue = (kind: 'assert' | 'watch', waitOptions: WaitOptions) => {
    const wait = new Wait(target, waitOptions, () => {
      if (condition.is === 'value' && typeof condition.wanted === 'string') addSecret(condition.wanted);
    });
    return wait.until(async () => {
      if (await isSettledByFrames(wait, condition, negated)) return;
      const { value } = await wait.ask((await wait.route()).at(-1)!, { kind, condition, negated });
      if (value) throw new CommandError(value as string[]);
    });
  };
  const reach = (waitOptions: WaitOptions) => pursue('assert', waitOptions);
  const watch = (timeout: number) => pursue('watch', { timeout });
  return asAssertion(chain, phrase, () => reachAndStay(options, reach, watch), wanted);
}

/** Only Node can follow a box through frames. */
export function beInViewport(chain: Chain, options?: AssertionOptions): Promise<void> {
  const reach = (waitOptions: WaitOptions) => {
    const wait = new Wait(chain.subject.target, waitOptions);
    return wait.until(async () => {
      const isSeen = (await boxInWindow(wait, 'seen')) !== undefined;
      if (isSeen === chain.negated) notYet(`${isSeen ? 'a' : 'no'} part of it can be seen without scrolling`);
    });
  };
  return asAssertion(chain, 'be in the viewport', () => reachAndStay(options, reach));
}

/** An element cannot tell that its frame is hidden, and one whose frame has gone cannot be asked. */
async function isSettledByFrames(wait: Wait, condition: Condition, negated: boolean): Promise<boolean> {
  if (condition.is !== 'visible') return false;
  const { frames } = wait.target;
  for (const [depth, query] of frames.entries()) {
    const frameQuery = (await wait.route({ ...wait.target, frames: frames.slice(0, depth), query })).at(-1)!;
    if (!negated) await wait.ask(frameQuery, { kind: 'assert', condition, negated }).catch(aboutFrame);
    else if (!(await wait.ask(frameQuery, { kind: 'read', what: 'isVisible' })).value) return true;
  }
  return false;
}
