import type { Box } from '../../channel/channel.js';
import { newHold } from '../context/engine.js';
import { saveFile } from '../context/files.js';
import type { Target } from '../context/target.js';
import { Wait } from '../waiting/wait.js';

export interface ScreenshotOptions {
  /** The whole page, not just what is in the viewport. */
  fullPage?: boolean;
  /** Also save it here. A relative path starts at the project root. */
  path?: string;
}

export async function windowScreenshot(wait: Wait, { fullPage, path: file }: ScreenshotOptions): Promise<Buffer> {
  return saved(
    wait,
    file,
    await wait.until(() => wait.answered(wait.target.tab.screenshot({ of: fullPage ? 'page' : 'viewport' }))),
  );
}

export async function elementScreenshot(wait: Wait, file?: string): Promise<Buffer> {
  const image = await wait.until(async () => {
    const [own, ...outer] = (await wait.route()).reverse();
    let box = (await wait.ask(own!, { kind: 'read', what: 'box' })).value as Box;
    for (const frameQuery of outer) box = (await wait.ask(frameQuery, { kind: 'frameBox', box })).value as Box;
    const { id, expression } = newHold();
    await wait.ask(own!, { kind: 'hold', as: 'element', id });
    return wait.answered(wait.target.tab.screenshot({ of: 'element', box, frame: own!.frame, expression }));
  });
  return saved(wait, file, image);
}

async function saved(wait: Wait, file: string | undefined, image: Buffer): Promise<Buffer> {
  if (file !== undefined) await saveFile(wait.target.userContext.settings.root, file, image);
  return image;
}

/** Where each visible match is now, or the parts of each that can be seen, in the coordinates of the top document. It scrolls nothing. */
export function boxesOf(target: Target, what: 'boxes' | 'shownParts' = 'boxes'): Promise<Box[]> {
  const wait = new Wait(target);
  return wait.until(async () => {
    const [own, ...outer] = (await wait.route()).reverse();
    const boxes = (await wait.ask(own!, { kind: 'read', what })).value as Box[];
    for (const frameQuery of outer)
      for (const [at, box] of boxes.entries())
        boxes[at] = (await wait.ask(frameQuery, { kind: 'frameBox', box })).value as Box;
    return boxes;
  });
}
