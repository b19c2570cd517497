import { type Frame, unlessGone } from '../channel.js';
import type { DevTools } from './channel.js';
import type { WebDriverContext } from './context.js';

const FRAMES = `document.querySelectorAll('iframe, frame')`;

/** The scripts that a test adds to the pages, through chromedriver's DevTools command. */
export class WebDriverScripts {
  /** With their identifiers, by window. */
  readonly #scripts = new Set<{ source: string; identifiers: Map<string, string> }>();

  constructor(private readonly context: WebDriverContext) {}

  async add(source: string): Promise<() => Promise<void>> {
    const script = { source: `(${source})()`, identifiers: new Map<string, string>() };
    this.#scripts.add(script);
    await this.context.inEachWindow((devTools, handle) => this.installAll(devTools, handle));
    for (const tab of await this.context.tabs())
      if (!tab.awaitsDocumentSince) await runEverywhere(tab.mainFrame, script.source).catch(unlessGone);
    return async () => {
      this.#scripts.delete(script);
      await this.context.inEachWindow(async (devTools, handle) => {
        const identifier = script.identifiers.get(handle);
        if (identifier) await devTools('Page.removeScriptToEvaluateOnNewDocument', { identifier });
      });
    };
  }

  /** In the current window, which is `handle`. */
  async installAll(devTools: DevTools, handle: string): Promise<void> {
    for (const { source, identifiers } of this.#scripts) {
      if (identifiers.has(handle)) continue;
      const added = (await devTools('Page.addScriptToEvaluateOnNewDocument', { source })) as { identifier: string };
      identifiers.set(handle, added.identifier);
    }
  }
}

async function runEverywhere(frame: Frame, source: string): Promise<void> {
  const count = Number(await frame.run(`(async () => (await ${source}, '' + ${FRAMES}.length))()`, 'page'));
  for (let at = 0; at < count; at++) {
    await frame
      .child(`${FRAMES}[${at}]`, 'page')
      .then((child) => runEverywhere(child, source))
      .catch(unlessGone);
  }
}
