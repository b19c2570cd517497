// The commands that reports print. Each repeats the flags that chose the run's job and settings.
import { redact } from '../log/secrets.js';
import { commandLine, flagWords } from '../support/command-line.js';
import type { RunCommand } from './ledger/events.js';
import type { RunResult, TestResult } from './model.js';

type Run = Pick<RunResult, 'flags'>;

/** Runs one test alone. It has no `--out`, so that it leaves the reports of a night where they are. */
export function runCommand(startedBy: RunCommand, { flags = {} }: Run, test: TestResult): string | undefined {
  const { command, mochaArgs = [] } = startedBy;
  // Only the user knows how another runner is started.
  if (command === 'launch') return undefined;
  const { file, className, name, title, browser, isCleanUp } = test;
  if (command === 'mocha') {
    const { config, ...others } = flags;
    const own = flagWords({ ...(config && { 'selenaut-config': config }), ...others }, 'out');
    return selenaut('mocha', ...own, file, ...mochaArgs, ...(isCleanUp ? [] : ['--fgrep', title]));
  }
  const pattern = `^${`${className}.${name}`.replace(/[\\^$*+?()[\]{}|]/g, '\\$&')}$`;
  return selenaut('run', file, ...(isCleanUp ? [] : ['--grep', pattern]), ...flagWords({ ...flags, browser }, 'out'));
}

export function repairCommand({ flags }: Run): string {
  return selenaut('pages', 'repair', ...flagWords(flags));
}

export function reportCommand({ flags }: Run): string {
  return selenaut('report', ...flagWords(flags, 'base-url', 'browser', 'grid', 'channel', 'timeout'));
}

function selenaut(...words: string[]): string {
  return commandLine(['npx', 'selenaut', ...words.map(redact)]);
}
