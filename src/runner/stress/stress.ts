// `selenaut stress`, from its trials to what it prints.
import type { Stress } from '../../config/settings.js';
import { redact } from '../../log/secrets.js';
import { withoutCommands } from '../../log/workflow-commands.js';
import { requestName } from '../../report/changes/normalize.js';
import { formatAttempt, FROM_REPORT_FOLDER } from '../../report/failure-text.js';
import { oneLine, plural, printable } from '../../report/text.js';
import { commandLine } from '../../support/command-line.js';
import { SetupError } from '../../support/errors.js';
import { unknownName } from '../../support/nearest.js';
import { realNow } from '../../support/real-time.js';
import { seconds } from '../../support/time.js';
import { stressKey } from '../attempt/stressor.js';
import { adviceLine, causeLine } from './advice.js';
import { type Finding, Search } from './search.js';
import { formatLate } from './stresses.js';
import { nameOf, type TrialTest, type Trials } from './trials.js';

export interface StressOptions {
  seed: number;
  budgetMs: number;
  /** For a command that repeats a finding: what follows `stress` to list these tests again. */
  argumentsFor(tests: TrialTest[]): string[];
  /** What that command ends with, after `--`. */
  rest: string[];
}

const print = (text: string) => console.log(withoutCommands(printable(redact(text))));
const noticed = new Set<string>();

/** Standard output is for the findings. */
function progress(text: string): void {
  console.error(oneLine(redact(text)));
}

export function notice(text: string): void {
  if (noticed.size < noticed.add(text).size) progress(text);
}

/** Gives the exit code. When `interrupted` resolves, it prints what it has. */
export async function searchForFlakes(
  trials: Trials,
  options: StressOptions,
  interrupted: Promise<void>,
): Promise<number> {
  const { seed, budgetMs } = options;
  const began = realNow();
  const tests = await trials.list();
  if (tests.length === 0) throw new SetupError('No test to stress: all are skipped or expected to fail.');
  progress(`Stressing ${plural(tests.length, 'test')} with --seed ${seed}, for at most ${budgetMs / 1000} s`);
  const search = new Search(trials, tests, { seed: String(seed), budgetMs, progress, notice });
  let wasInterrupted = false;
  try {
    await Promise.race([search.run(), interrupted.then(() => (wasInterrupted = true))]);
  } finally {
    for (const finding of tests.flatMap((test) => search.findings.get(test) ?? []))
      print(`\n${findingText(finding, tests, options)}`);
  }
  const { trials: count, examined, isCutShort } = search.tally;
  const found = search.findings.size;
  const scope = `${examined} of ${plural(tests.length, 'test')}, ${plural(count, 'trial')}, ${seconds(realNow() - began)}`;
  print(`\n${found === 0 ? 'Nothing found' : `${plural(found, 'test')} found`} (${scope}, seed ${seed})`);
  if (isCutShort) print('The time ran out before all was tried. Raise --budget, or name fewer files.');
  return wasInterrupted ? 130 : Number(found > 0);
}

type Wording = Pick<StressOptions, 'argumentsFor' | 'rest'>;

/** Its cause, the advice, and the command that repeats it. */
export function findingText(finding: Finding, all: TrialTest[], wording: Wording): string {
  const command = commandLine(['npx', 'selenaut', 'stress', ...repeating(finding, all, wording)]);
  return `${oneLine(causeLine(finding))}\n  ${oneLine(adviceLine(finding))}\n  ${command}`;
}

function repeating({ test, before, stress }: Finding, all: TrialTest[], options: Wording): string[] {
  const tests = [...before, test];
  const wordFor = (subject: TrialTest) =>
    all.some((each) => each !== subject && nameOf(each) === nameOf(subject)) ? subject.id : nameOf(subject);
  return [
    ...options.argumentsFor(tests),
    ...tests.flatMap((each) => ['--test', wordFor(each)]),
    ...(stress.late ? ['--late', formatLate(stress.late)] : []),
    ...(stress.cpu ? ['--cpu', String(stress.cpu)] : []),
    ...(options.rest.length > 0 ? ['--', ...options.rest] : []),
  ];
}

/** Runs the named tests once, in that order, with the stress on the last. Gives the exit code. */
export async function repeatTrial(trials: Trials, names: string[], stress: Stress): Promise<number> {
  const all = await trials.list();
  const tests = [...new Set(names)].map((name) => {
    const found = all.find((each) => each.id === name) ?? all.find((each) => nameOf(each) === name);
    if (!found) throw new SetupError(unknownName('test', name, all.map(nameOf)));
    return found;
  });
  const test = tests.at(-1)!;
  const attempt = (await trials.run(tests, { ...stress, test: stressKey(test) }, true)).get(test);
  const { canDelay, canSlow } = trials.abilities(test);
  if ((stress.late && !canDelay) || (stress.cpu && !canSlow))
    throw new SetupError(`${stress.cpu && !canSlow ? '--cpu' : '--late'} cannot be had with this browser and channel.`);
  if (!attempt) throw new SetupError(`${nameOf(test)} did not run to a verdict.`);
  if (attempt.status !== 'passed') {
    print(`${nameOf(test)} failed\n\n${formatAttempt({ ...attempt, attachments: [] }, FROM_REPORT_FOLDER)}`);
    return 1;
  }
  // A pass under a stress that never came would look like a mended test.
  const made = (attempt.requests ?? []).map(requestName);
  if (stress.late && made.filter((name) => name === stress.late!.request).length < stress.late.nth)
    throw new SetupError(
      `${nameOf(test)} passed, but made no such request. It made: ${[...new Set(made)].join(', ') || 'none'}.`,
    );
  print(`${nameOf(test)} passed`);
  return 0;
}
