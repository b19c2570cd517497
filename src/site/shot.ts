import path from 'node:path';
import { Settling } from '../browser/actions/settle.js';
import type { Browser } from '../browser/browser.js';
import { targetOf } from '../browser/context/subject.js';
import { command } from '../browser/steps/command.js';
import { type DeviceName, DEVICES } from '../config/devices.js';
import type { Viewport } from '../config/settings.js';
import type { ShotOptions } from '../config/tasks.js';
import type { Workbench } from '../runner/workbench.js';
import { SetupError } from '../support/errors.js';
import { capture } from '../visual/capture.js';
import { checkFits, edit, encode, formatOf, type Image, pixelsOf } from '../visual/image.js';
import { writeAll } from './images.js';
import { contactSheet } from './sheet.js';
import { openSource, pageSource } from './source.js';

/** With several devices, each gets a file named after it, and `out` gets the contact sheet. */
export async function shot(
  bench: Workbench,
  options: ShotOptions & { out: string; html?: string },
  say: (text: string) => void,
): Promise<void> {
  const { out, url = '', quality } = options;
  const format = formatOf(out);
  if (quality !== undefined && format === 'png')
    throw new SetupError('A quality is for JPEG and WebP; PNG loses nothing.');
  if (options.fullPage && options.element) throw new SetupError('Choose the full page or an element, not both.');
  const source = pageSource(bench, url, options.html);
  const shots: { label: string; name: string; image: Image }[] = [];
  for (const [name, viewport] of viewportsOf(options, bench.browserSettings.viewport)) {
    const take = async (browser: Browser) => {
      if (options.state) await browser.loadState(options.state);
      const settling = await Settling.watch(targetOf(browser)!);
      const status = await openSource(browser, source);
      if (status >= 400 && shots.length === 0) say(`The page answered ${status}.`);
      await settling.settled();
      return picture(browser, viewport, options);
    };
    shots.push({
      name,
      label: `${name}  ${viewport.width}x${viewport.height}`,
      image: await bench.use(take, { viewport }),
    });
  }
  const { dir, name, ext } = path.parse(out);
  const images: [string, Image][] =
    shots.length === 1
      ? [[out, shots[0]!.image]]
      : [
          ...shots.map((each): [string, Image] => [path.join(dir, `${name}-${each.name}${ext}`), each.image]),
          [out, await contactSheet(shots, options.scale)],
        ];
  await writeAll(
    await Promise.all(images.map(async ([file, image]) => [file, await encode(image, format, quality)])),
    say,
  );
}

function viewportsOf({ device = [], size, scale = 1 }: ShotOptions, own: Viewport): [string, Viewport][] {
  if (size && device.length > 0) throw new SetupError('Choose a device or a size, not both.');
  if (device.length > 0) return [...new Set(device)].map((name) => [name, { ...DEVICES[name as DeviceName], scale }]);
  const [width = own.width, height = own.height] = size?.split('x').map(Number) ?? [];
  return [['', { width, height, scale, mobile: own.mobile }]];
}

async function picture(
  browser: Browser,
  viewport: Viewport,
  { fullPage, element, out }: ShotOptions & { out: string },
): Promise<Image> {
  const width = Math.round(viewport.width * viewport.scale);
  if (fullPage) {
    // Known before the browser has spent its memory on it.
    const page = await browser.evaluate(() => ({
      width: document.documentElement.scrollWidth,
      height: document.documentElement.scrollHeight,
    }));
    const scale = viewport.mobile ? width / page.width : viewport.scale;
    checkFits({ width: Math.round(page.width * scale), height: Math.round(page.height * scale) }, formatOf(out));
  }
  const target = targetOf(element ? browser.find(element) : browser)!;
  const image = await command(`take a picture of ${element ?? 'the page'}`, () => capture(target, { fullPage }));
  // A phone lays out a page that is not made for it wider than its screen, and shows it smaller.
  return fullPage && viewport.mobile && image.width !== width ? pixelsOf(edit(image).resize({ width })) : image;
}
