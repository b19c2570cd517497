import { AssertionError } from 'chai';
import { command } from '../browser/command.js';
import type { Subject } from '../browser/subject.js';
import type { Target } from '../browser/target.js';
import { aboutFrame, Wait } from '../browser/wait.js';
import type { Condition } from '../injected/protocol.js';
import { addSecret } from '../log/secrets.js';
import type { Check } from './checks.js';

export function retry(
  subject: Subject,
  { condition, phrase, wanted, options }: Check,
  negated: boolean,
  message?: string,
): Promise<void> {
  const claim = `${subject.describe()} ${negated ? 'not ' : ''}to ${phrase}`;
  const isPageText = subject.kind === 'window' && condition.is !== 'title' && condition.is !== 'url';
  const target: Target = isPageText
    ? { ...subject.target, query: [{ strategy: 'xpath', value: '/*/*[local-name()="body"]' }] }
    : subject.target;
  const fail = (after: string, lines: string[]) => {
    const wantedLine = wanted === undefined ? [] : [`  wanted ${negated ? 'anything but ' : ''}${wanted}`];
    return new AssertionError(
      [`${message ? `${message}: ` : ''}Expected ${claim}${after}`, ...wantedLine, ...lines].join('\n'),
    );
  };
  return command(
    `expect ${claim}${wanted === undefined ? '' : ` ${wanted}`}`,
    async () => {
      const wait = new Wait(target, options);
      wait.onSecret = () =>
        condition.is === 'value' && typeof condition.wanted === 'string' && addSecret(condition.wanted);
      await wait.until(async () => {
        if (await isSettledByFrames(wait, condition, negated)) return;
        await wait.ask((await wait.route()).at(-1)!, { kind: 'assert', condition, negated });
      });
    },
    { fail },
  );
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
