import { shotSchema } from '../config/schema/tasks.js';
import { shot } from '../site/shot.js';
import { SetupError } from '../support/errors.js';
import { defineCommand } from './arguments.js';
import { BROWSER_FLAGS } from './plan-flags.js';
import { optionsFrom, pipedHtml, say, withWorkbench } from './workbench.js';

export default defineCommand({
  usage: 'URL|FILE|- --out FILE [options]',
  positionals: 1,
  takes: 'page',
  flags: {
    out: { value: 'FILE', help: 'A .png, .jpg or .webp file.' },
    device: {
      value: 'NAME',
      multiple: true,
      help: 'A named viewport. Several, as phone-portrait,desktop, also give a contact sheet.',
    },
    size: { value: 'WxH', help: 'The viewport, in CSS pixels.' },
    scale: { value: 'N', help: 'Pixels of the image for each CSS pixel. Default: 1' },
    fullPage: { help: 'The whole page, not just the viewport.' },
    element: { value: 'LOCATOR', help: 'Only this element.' },
    quality: { value: '1..100', help: 'For JPEG and WebP. Default: 85' },
    state: { value: 'FILE', help: 'A file from saveState(), to be signed in with.' },
    ...BROWSER_FLAGS,
  },
  async run(flags, [url]) {
    const options = optionsFrom(shotSchema, {
      ...flags,
      device: flags.device?.flatMap((names) => names.split(/\s*,\s*/)),
    });
    if (!url || !options.out)
      throw new SetupError('Name a page and a file, as in: selenaut shot http://127.0.0.1:3000 --out page.png');
    const html = await pipedHtml(url);
    return withWorkbench(flags, url, (bench) =>
      shot(bench, { ...options, url, out: options.out!, html }, say).then(() => 0),
    );
  },
});
