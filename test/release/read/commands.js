// What the command line offers, found by asking it.
import path from 'node:path';
import { makeProject, start } from '../../support/project.js';

const ARGUMENTS = ['1', '2', '3', '4', '5', '6'];

/** Gives one sentence for each command, flag and argument. `only` limits it to one command. */
export async function readCommands(root, only) {
  const cwd = makeProject();
  const ask = (...args) => start(cwd, process.execPath, [path.join(root, 'bin/selenaut.js'), ...args]).done;
  const offers = [];
  for (const flag of only ? [] : ['--version', '-v', '--help', '-h', 'help'])
    if ((await ask(flag)).code === 0) offers.push(`selenaut ${flag}`);

  const names = only ? [only] : rowsOf((await ask('--help')).output);
  for (const name of names) {
    // No command does anything with these: it refuses the first one too many, or finds no such file.
    const [help, refusal] = await Promise.all([ask(name, '--help'), ask(name, ...ARGUMENTS)]);
    const tooMany = Number(/Unexpected argument "(\d)"/.exec(refusal.output)?.[1] ?? Infinity);
    const usage = help.output.split('\n')[0].replace(`Usage: selenaut ${name}`, '');
    const actions = usage.match(/(?<=^ |\| ?)[a-z]+(?=[ |])/g) ?? [];
    // The placeholder's wording is free, but a switch must stay a switch.
    const flags = rowsOf(help.output).map((flag) => flag.replace(/ .*/, ' VALUE'));
    const counts = ARGUMENTS.filter((count) => count < tooMany).map((count) => `with argument ${count}`);
    offers.push(`selenaut ${name}`, ...[...actions, ...flags, ...counts].map((each) => `selenaut ${name} ${each}`));
  }
  return offers;
}

/** The left column of a help text. */
function rowsOf(help) {
  return [...help.matchAll(/^ {2}(\S+(?: \S+)?) {2}/gm)].map(([, left]) => left);
}
