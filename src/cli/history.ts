import { loadRunSettings } from '../config/load.js';
import { printable } from '../log/printable.js';
import { History, median } from '../report/history/history.js';
import { isFailure } from '../report/history/record.js';
import { duration, plural } from '../report/text.js';
import { markLabel, timeLabel } from '../report/verdict.js';
import { SetupError } from '../support/errors.js';
import { columns, defineCommand } from './arguments.js';
import { PLAN_FLAGS } from './plan-flags.js';

const MARKS: Record<string, string> = { p: '✓', f: '✗', k: '~', q: '!', i: '?' };

export default defineCommand({
  usage: '[part of a test name] [options]',
  positionals: 1,
  flags: { config: PLAN_FLAGS.config, job: PLAN_FLAGS.job },
  run(flags, [part]) {
    const settings = loadRunSettings(flags).history;
    if (!settings) throw new SetupError('The setting "history" is false, so no run is recorded.');
    const history = new History(settings);
    for (const warning of history.warnings) console.error(printable(warning));
    if (history.keys.length === 0) {
      console.log(`No run is recorded in ${settings.folder} yet.`);
      return 0;
    }
    if (part === undefined) show(plural(history.runs.length, 'whole run'), runRows(history));
    const rows = testRows(history, part);
    if (part !== undefined && rows.length === 0)
      throw new SetupError(`No recorded test has ${JSON.stringify(part)} in its name.`);
    if (rows.length > 0) show('Recent runs, oldest first (✓ passed, ✗ failed, ~ flaky, ! quarantined, ? lost)', rows);
    return 0;
  },
});

function runRows({ runs }: History): [string, string][] {
  return runs.map(({ startedAt, build, commit, passed, failed, flaky, durationMs }) => [
    [timeLabel(startedAt), build, commit?.slice(0, 8)].filter(Boolean).join('  '),
    `${passed} passed, ${failed} failed${flaky > 0 ? `, ${flaky} flaky` : ''} in ${duration(durationMs)}`,
  ]);
}

/** Without a name to look for, the tests that have not always passed. */
function testRows(history: History, part: string | undefined): [string, string][] {
  return history.keys.sort().flatMap((key): [string, string][] => {
    const { outcomes, last, lastFailure, passingMs } = history.track(key)!;
    if (part === undefined ? !/[^p]/.test(outcomes) : !key.toLowerCase().includes(part.toLowerCase())) return [];
    const usual = median(passingMs);
    const notes = [
      isFailure(last) && lastFailure && `failing since ${markLabel(lastFailure.since)}`,
      usual !== undefined && `usually ${duration(usual)}`,
    ];
    const marks = [...outcomes].reverse().map((letter) => MARKS[letter]);
    return [[marks.join(''), [key, ...notes].filter(Boolean).join(', ')]];
  });
}

function show(heading: string, rows: [string, string][]): void {
  console.log(printable(`${heading}\n${columns(rows)}\n`));
}
