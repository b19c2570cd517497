import { expect } from 'chai';
import { CLI, eventually, start } from '../support/project.js';

/** A running command. `until(text)` waits for new output that has the text, and gives that output. */
export function converse(cwd, args, command = [process.execPath, CLI]) {
  const running = start(cwd, command[0], [...command.slice(1), ...args], { CI: '' }, 'pipe');
  let seen = 0;
  const until = async (text) => {
    await eventually(() => running.output().includes(text, seen), text).catch((error) =>
      expect.fail(`${error.message} in\n${running.output()}`),
    );
    return running.output().slice(seen, (seen = running.output().indexOf(text, seen) + text.length));
  };
  talks.push(running);
  return { ...running, until, say: (line) => running.child.stdin.write(`${line}\n`) };
}

const talks = [];
export const endTalks = () => talks.splice(0).forEach(({ child }) => child.kill());
