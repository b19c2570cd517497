import { openConsole } from '../authoring/console.js';
import { fromStartingPoint } from '../authoring/starting-point.js';
import { targetOf } from '../browser/context/subject.js';
import { hasDisplay } from '../support/environment.js';
import { defineCommand } from './arguments.js';
import { BROWSER_FLAGS, STARTING_FLAGS } from './plan-flags.js';
import { say, withWorkbench } from './workbench.js';

export default defineCommand({
  usage: '[URL] [options]',
  positionals: 1,
  takes: 'page',
  flags: {
    ...STARTING_FLAGS,
    ...BROWSER_FLAGS,
    headless: { help: 'Show no window. The default where there is no display.' },
  },
  run: ({ headless, state, after, ...flags }, [url]) =>
    withWorkbench({ headed: !headless && hasDisplay(), ...flags }, after === undefined ? url : undefined, (bench) =>
      fromStartingPoint(bench, { state, after }, async (browser, test) => {
        targetOf(browser)!.userContext.events.on('log', (level, source, text) => {
          if (source === 'test' || level === 'warn' || level === 'error') say(`${source}: ${text}`);
        });
        if (url !== undefined) await browser.open(url);
        await openConsole({ browser, test: test?.context });
        return 0;
      }),
    ),
});
