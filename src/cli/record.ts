import { existsSync } from 'node:fs';
import { record } from '../authoring/record/record.js';
import { hasDisplay } from '../support/environment.js';
import { SetupError } from '../support/errors.js';
import { defineCommand } from './arguments.js';
import { BROWSER_FLAGS, STARTING_FLAGS } from './plan-flags.js';
import { say, withWorkbench } from './workbench.js';

export default defineCommand({
  usage: '[URL] --out FILE [options]',
  positionals: 1,
  takes: 'page',
  flags: {
    out: { value: 'FILE', help: 'A .ts or .js spec, or a .side project.' },
    force: { help: 'Overwrite the file if it is there.' },
    append: { help: 'Add a test to the class in that spec.' },
    pages: { help: 'Add missing fields to the page objects, and give a new page a file of its own.' },
    ...STARTING_FLAGS,
    ...BROWSER_FLAGS,
    headless: { help: 'Show no window, as when another program gives the input.' },
  },
  run({ out, force, append, pages, state, after, headless, ...flags }, [given]) {
    if (!out || !/\.([cm]?ts|m?js|side)$/.test(out))
      throw new SetupError(
        'Name a .ts, .js or .side file, as in: selenaut record http://127.0.0.1:3000 --out specs/new.spec.ts',
      );
    if (out.endsWith('.side') && (append || pages || state !== undefined))
      throw new SetupError('--append, --pages and --state are for a .ts or .js spec, not for a .side project.');
    if (force && append)
      throw new SetupError('Give --force to overwrite the file, or --append to add to it, not both.');
    const url = after === undefined ? (given ?? '') : given;
    if (!force && !append && existsSync(out)) throw new SetupError(`${out} exists. Pass --force to overwrite it.`);
    return withWorkbench(
      { headed: !headless, ...flags },
      after === undefined ? url : undefined,
      async (bench, interrupted) => {
        if (!headless && !bench.browserSettings.grid && !hasDisplay())
          throw new SetupError('Recording needs a display for the browser, and DISPLAY is not set.');
        await record(bench, { url, out, append, pages, state, after, interrupted, say });
        return 0;
      },
      true,
    );
  },
});
