import { fromStartingPoint } from '../authoring/starting-point.js';
import { writePageAt } from '../authoring/write/open-screen.js';
import { checkScriptName } from '../authoring/write/write-page.js';
import { SetupError } from '../support/errors.js';
import { unknownName } from '../support/nearest.js';
import { defineCommand } from './arguments.js';
import { BROWSER_FLAGS, say, STARTING_FLAGS, withWorkbench } from './workbench.js';

const EXAMPLE = 'selenaut pages write /cart --out pages/cart.page.ts';

export default defineCommand({
  usage: 'write URL --out FILE [options]',
  positionals: 2,
  flags: {
    out: { value: 'FILE', help: 'For write: the .ts or .js file of the class.' },
    path: { value: 'PATH', help: 'For write: its static path, such as /{owner}/{repo}, in place of a guess.' },
    ...STARTING_FLAGS,
    ...BROWSER_FLAGS,
  },
  run({ out, path, state, after, ...flags }, [action = '', url]) {
    if (action !== 'write') throw new SetupError(unknownName('pages action', action, ['write']));
    if (url === undefined && after === undefined) throw new SetupError(`Name a page, as in: ${EXAMPLE}`);
    checkScriptName(out, EXAMPLE);
    return withWorkbench(flags, after === undefined ? url : undefined, (bench) =>
      fromStartingPoint(bench, { state, after }, async (browser) => {
        for (const line of await writePageAt(browser, url, out, { path })) say(line);
        return 0;
      }),
    );
  },
});
