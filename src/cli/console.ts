import { openConsole } from '../authoring/console.js';
import { targetOf } from '../browser/context/subject.js';
import { hasDisplay } from '../support/environment.js';
import { defineCommand } from './arguments.js';
import { BROWSER_FLAGS, say, withWorkbench } from './workbench.js';

export default defineCommand({
  usage: '[URL] [options]',
  positionals: 1,
  takes: 'page',
  flags: { ...BROWSER_FLAGS, headless: { help: 'Show no window. The default where there is no display.' } },
  run: ({ headless, ...flags }, [url]) =>
    withWorkbench({ headed: !headless && hasDisplay(), ...flags }, url, (bench) =>
      bench.use(async (browser) => {
        targetOf(browser)!.userContext.events.on('log', (level, source, text) => {
          if (source === 'test' || level === 'warn' || level === 'error') say(`${source}: ${text}`);
        });
        if (url !== undefined) await browser.open(url);
        await openConsole({ browser });
        return 0;
      }),
    ),
});
