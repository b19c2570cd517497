import { AssertionError } from 'chai';
import type { Target } from '../browser/context/target.js';
import { command } from '../browser/steps/command.js';
import { aboutFrame, Wait } from '../browser/waiting/wait.js';
import type { Condition } from '../injected/protocol.js';
import { addSecret } from '../log/secrets.js';
import type { Chain, Check } from './checks.js';

/** A step whose `CommandError` reads as a failed assertion. */
export function asAssertion(
  { subject, negated, message }: Chain,
  phrase: string,
  work: () => Promise<void>,
  wanted?: string,
): Promise<void> {
  const claim = `${subject.describe()} ${negated ? 'not ' : ''}to ${phrase}`;
  const fail = (after: string, lines: string[]) => {
    const wantedLine = wanted === undefined ? [] : [`  wanted ${negated ? 'anything but ' : ''}${wanted}`];
    return new AssertionError(
      [`${message ? `${message}: ` : ''}Expected ${claim}${after}`, ...wantedLine, ...lines].join('\n'),
    );
  };
  const title = `expect ${claim}${wanted === undefined ? '' : ` ${wanted}`}`;
  return command(title, work, { fail, target: subject.target, locator: subject.path });
}

export function retry(chain: Chain, { condition, phrase, wanted, options }: Check): Promise<void> {
  const { subject, negated } = chain;
  const isPageText = subject.kind === 'window' && condition.is !== 'title' && condition.is !== 'url';
  const target: Target = isPageText
    ? { ...subject.target, query: [{ strategy: 'xpath', value: '/*/*[local-name()="body"]' }] }
    : subject.target;
  const work = async () => {
    const wait = new Wait(target, options, () => {
      if (condition.is === 'value' && typeof condition.wanted === 'string') addSecret(condition.wanted);
    });
    await wait.until(async () => {
      if (await isSettledByFrames(wait, condition, negated)) return;
      await wait.ask((await wait.route()).at(-1)!, { kind: 'assert', condition, negated });
    });
  };
  return asAssertion(chain, phrase, work, wanted);
}

/** An element cannot tell that its frame is hidden, and one whose frame has gone cannot be asked. */
async function isSettledByFrames(wait: Wait, condition: Condition, negated: boolean): Promise<boolean> {
  if (condition.is !== 'visible') return false;
  const { frames } = wait.target;
  for (const [depth, query] of frames.entries()) {
    const stop = (await wait.route({ ...wait.target, frames: frames.slice(0, depth), query })).at(-1)!;
    if (!negated) await wait.ask(stop, { kind: 'assert', condition, negated }).catch(aboutFrame);
    else if (!(await wait.ask(stop, { kind: 'read', what: 'isVisible' })).value) return true;
  }
  return false;
}
