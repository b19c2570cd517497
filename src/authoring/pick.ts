import type { Browser } from '../browser/browser.js';
import { targetOf } from '../browser/context/subject.js';
import { DocumentGoneError, type Frame } from '../channel/channel.js';
import type { KnownQuery, Located } from '../injected/recorder/messages.js';
import { ignore } from '../support/errors.js';
import { pause } from '../support/real-time.js';
import { recorderScript } from './page-script.js';

const LOOK_AGAIN_MS = 50;

export interface Picked {
  frames: Located[];
  element: Located;
}

interface PickOptions {
  /** The element's `fields` tell which of these it matches. */
  known: KnownQuery[];
  onReady(): unknown;
  signal: AbortSignal;
}

/** Waits for a click in any frame, which the page does not get. */
export async function pick(browser: Browser, { known, onReady, signal }: PickOptions): Promise<Picked> {
  const { tab, userContext } = targetOf(browser)!;
  const script = recorderScript(userContext.options.extensions, userContext.settings.testIdAttribute, '', known);
  const call = async <T>(frame: Frame, method: string) =>
    JSON.parse(await frame.run(`JSON.stringify(window.__selenautPicker?.${method}() ?? null)`, 'page')) as T | null;
  const documents: { frame: Frame; path: Located[] }[] = [{ frame: tab.mainFrame, path: [] }];
  try {
    for (const { frame, path } of documents) {
      await frame.run(`(${script}, '')`, 'page');
      await call(frame, 'start');
      for (const [at, located] of ((await call<Located[]>(frame, 'frames')) ?? []).entries()) {
        const child = await frame.child(`document.querySelectorAll('iframe, frame')[${at}]`, 'page').catch(ignore);
        if (child) documents.push({ frame: child, path: [...path, located] });
      }
    }
    for (await onReady(); ; await pause(LOOK_AGAIN_MS, undefined, { signal })) {
      if ((await tab.mainFrame.run('typeof __selenautPicker', 'page')) === 'undefined') throw new DocumentGoneError();
      for (const { frame, path } of documents) {
        const picked = await call<Located>(frame, 'picked').catch(ignore);
        if (picked) return { frames: path, element: picked };
      }
    }
  } finally {
    for (const { frame } of documents) await call(frame, 'stop').catch(ignore);
  }
}
