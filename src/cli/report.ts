import { spawn } from 'node:child_process';
import { existsSync } from 'node:fs';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { loadRunSettings } from '../config/load.js';
import { JOURNAL_FILE, REPORT_FILES } from '../report/folder.js';
import { SetupError } from '../support/errors.js';
import { within } from '../support/time.js';
import { defineCommand } from './arguments.js';
import { PLAN_FLAGS } from './plan-flags.js';

// An opener that is still running by then has become the browser.
const OPENING_MS = 2000;

export default defineCommand({
  usage: '[folder] [options]',
  positionals: 1,
  takes: 'paths',
  flags: { config: PLAN_FLAGS.config, job: PLAN_FLAGS.job, out: PLAN_FLAGS.out },
  async run(flags, [folder = loadRunSettings(flags).out]) {
    const file = path.resolve(folder, REPORT_FILES.index);
    let code = 0;
    if (existsSync(path.resolve(folder, JOURNAL_FILE))) {
      const { recoverReports } = await import('../report/ledger/recover.js');
      code = await recoverReports(path.resolve(folder), loadRunSettings(flags).history);
    }
    if (!existsSync(file)) throw new SetupError(`There is no report at ${file}. Write one with: selenaut run`);
    const url = pathToFileURL(file).href;
    const opener =
      process.env.BROWSER || { darwin: 'open', win32: 'explorer' }[process.platform as string] || 'xdg-open';
    const child = spawn(opener, [url], { detached: true, stdio: 'ignore' });
    const ended = new Promise<boolean>((resolve) =>
      child.on('error', () => resolve(false)).on('exit', (code) => resolve(code === 0 || opener === 'explorer')),
    );
    console.log((await within(OPENING_MS, ended, () => true)) ? `Opened ${url}` : `Open this in a browser: ${url}`);
    return code;
  },
});
