import { targetOf } from '../browser/context/subject.js';
import { previewCard } from '../site/card.js';
import { preview } from '../site/preview.js';
import { openSource, pageSource } from '../site/source.js';
import { writeAtomically } from '../support/atomic-file.js';
import { SetupError } from '../support/errors.js';
import { defineCommand } from './arguments.js';
import { BROWSER_FLAGS } from './plan-flags.js';
import { pipedHtml, say, withWorkbench } from './workbench.js';

export default defineCommand({
  usage: 'URL|FILE|- [options]',
  positionals: 1,
  takes: 'page',
  flags: {
    json: { help: 'Print { title, description, images }.' },
    out: { value: 'FILE', help: 'Draw the card into a .png, .jpg or .webp file.' },
    userAgent: { value: 'TEXT', help: 'Ask for the page as this user agent.' },
    ...BROWSER_FLAGS,
  },
  async run({ json, out, userAgent, ...flags }, [url]) {
    if (!url) throw new SetupError('Name a page, as in: selenaut preview http://127.0.0.1:3000 --json');
    const images = out === undefined ? undefined : await import('../visual/image.js');
    const format = images?.formatOf(out!);
    const html = await pipedHtml(url);
    return withWorkbench(flags, url, (bench) => {
      const source = pageSource(bench, url, html);
      return bench.use(
        async (browser) => {
          const status = 'url' in source ? await openSource(browser, source) : 0;
          if (status >= 400) throw new SetupError(`${url} answered ${status}, so a link to it gets no card.`);
          const card = await preview(targetOf(browser)!, 'html' in source ? source : {});
          if (images)
            await writeAtomically(
              out!,
              await images.encode(await images.decode(await previewCard(browser, card)), format),
            );
          if (json) console.log(JSON.stringify(card, null, 2));
          else
            say(
              [
                `Title        ${card.title}`,
                `Description  ${card.description}`,
                ...card.images.map((image) => `Image        ${image.slice(0, 300)}`),
              ].join('\n'),
            );
          return 0;
        },
        userAgent === undefined ? {} : { userAgent },
      );
    });
  },
});
