import type { Browser } from '../browser/browser.js';
import { targetOf } from '../browser/context/subject.js';
import { DocumentGoneError, type Frame } from '../channel/channel.js';
import type { Located } from '../injected/recorder/messages.js';
import { quote } from '../selenese/convert/code.js';
import { ignore } from '../support/errors.js';
import { pause } from '../support/real-time.js';
import { recorderScript } from './page-script.js';
import { findingCode, positionNote } from './source/field-code.js';

const LOOK_AGAIN_MS = 50;

/** Waits for a click in any frame, which the page does not get, and gives the code that finds what was clicked. */
export async function pick(browser: Browser, onReady: () => void, signal: AbortSignal): Promise<string> {
  const { tab, userContext } = targetOf(browser)!;
  const call = async <T>(frame: Frame, method: string) =>
    JSON.parse(await frame.run(`JSON.stringify(window.__selenautPicker?.${method}() ?? null)`, 'page')) as T | null;
  const documents: { frame: Frame; path: Located[] }[] = [{ frame: tab.mainFrame, path: [] }];
  try {
    for (const { frame, path } of documents) {
      await frame.run(
        `(window.__selenautPicker || ${recorderScript(userContext.options.extensions, userContext.settings.testIdAttribute)}, '')`,
        'page',
      );
      await call(frame, 'start');
      for (const [at, located] of ((await call<Located[]>(frame, 'frames')) ?? []).entries()) {
        const child = await frame.child(`document.querySelectorAll('iframe, frame')[${at}]`, 'page').catch(ignore);
        if (child) documents.push({ frame: child, path: [...path, located] });
      }
    }
    for (onReady(); ; await pause(LOOK_AGAIN_MS, undefined, { signal })) {
      if ((await tab.mainFrame.run('typeof __selenautPicker', 'page')) === 'undefined') throw new DocumentGoneError();
      for (const { frame, path } of documents) {
        const picked = await call<Located>(frame, 'picked').catch(ignore);
        if (!picked) continue;
        const frames = path.map(({ suggestion }) => suggestion);
        const code = findingCode(frames, picked.suggestion, quote, 'browser');
        return [code, ...positionNote(...frames, picked.suggestion)].join(' ');
      }
    }
  } finally {
    for (const { frame } of documents) await call(frame, 'stop').catch(ignore);
  }
}
