import { printable } from '../log/printable.js';
import { Run } from '../runner/run.js';
import { hasDisplay, isAttended } from '../support/environment.js';
import { SetupError } from '../support/errors.js';
import { defineCommand, numberFlag } from './arguments.js';
import { interruption } from './interruption.js';
import { ignoredHooksNotice } from './mocharc.js';
import { PLAN_FLAGS } from './plan-flags.js';
import { planForFiles } from './plan-for-files.js';

export default defineCommand({
  usage: '[files…] [options]',
  positionals: Infinity,
  takes: 'paths',
  flags: {
    ...PLAN_FLAGS,
    bail: { value: '[N]', implied: '1', help: 'Start no more tests once N have failed. Default: 1' },
    reporter: { value: 'NAME', help: "A Mocha reporter: one of Mocha's own, a package or a file." },
    reporterOption: { value: 'KEY=VALUE', multiple: true, help: 'An option for that reporter.' },
    debug: { help: 'Stop in the console at a failure and at this.pause().' },
    step: { help: 'Like --debug, and stop before the first step of each test.' },
    fromRow: { value: 'N', help: 'Start Selenese tests at their Nth command.' },
    slow: { value: 'MS', help: 'Wait this long before each step.' },
    watch: { help: 'Stay, and run again what a change affects.' },
  },
  async run({ watch, bail, reporter, reporterOption, ...flags }, files) {
    if (reporterOption && reporter === undefined) throw new SetupError('--reporter-option needs --reporter.');
    const options = { bail: numberFlag('--bail', bail, 1, 1_000_000), reporter, reporterOption };
    const notice = ignoredHooksNotice(process.cwd());
    if (notice) console.error(printable(notice));
    const isWatched = (flags.debug ?? flags.step) && isAttended() && hasDisplay();
    const load = () => planForFiles({ headed: isWatched, ...flags }, files);
    if (watch) return (await import('../runner/watch/watch.js')).watch(load, files, options, interruption());
    return new Run(load(), files, options).execute(interruption());
  },
});
