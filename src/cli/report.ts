import { existsSync } from 'node:fs';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { loadRunSettings } from '../config/load.js';
import { JOURNAL_FILE, REPORT_FILES } from '../report/folder.js';
import { SetupError } from '../support/errors.js';
import { defineCommand } from './arguments.js';
import { openInBrowser } from './open-in-browser.js';
import { PLAN_FLAGS } from './plan-flags.js';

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
    console.log((await openInBrowser(url)) ? `Opened ${url}` : `Open this in a browser: ${url}`);
    return code;
  },
});
