import type { UserContext } from '../../browser/context/user-context.js';
import { throwIfPhaseOver } from '../../browser/steps/phase.js';
import { NotYet, Wait } from '../../browser/waiting/wait.js';
import { DocumentGoneError, type Frame, type Tab, WindowClosedError } from '../../channel/channel.js';
import { addSecret } from '../../log/secrets.js';
import { bundle } from '../../support/package.js';
import { realNow } from '../../support/real-time.js';
import { Mismatch } from '../model.js';
import type { PageReply, PageRequest, PageState } from '../page/protocol.js';
import { factsOf, loaderSource, readUserExtensions } from './user-extensions.js';

/** The command itself is wrong, so not even a Not form may pass. */
export class Mistake extends Error {}

let lastVersion = 0;

/** The selected window and frame, and the calls into Core's objects there. */
export class PageLink {
  tab: Tab;
  /** For each level, the index among the frame elements. */
  frames: number[] = [];
  state: PageState;
  readonly #scripts = new Map<string, string>();
  #version = ++lastVersion;

  constructor(
    readonly userContext: UserContext,
    readonly home: Tab,
  ) {
    this.tab = home;
    const modifiers = { altKey: false, ctrlKey: false, metaKey: false, shiftKey: false };
    const { baseUrl = '', navigationTimeout } = userContext.settings;
    this.state = {
      storedVars: {},
      globals: {},
      kept: {},
      own: {},
      modifiers,
      strategies: {},
      mouseSpeed: 10,
      timeout: navigationTimeout,
      baseUrl,
    };
  }

  get hasScripts(): boolean {
    return this.#sources().length > 0;
  }

  setScript(id: string, source: string | undefined): void {
    if (source === undefined) this.#scripts.delete(id);
    else this.#scripts.set(id, source);
    this.#version = ++lastVersion;
  }

  wait(timeout = this.state.timeout, tab = this.tab): Wait {
    return new Wait({ userContext: this.userContext, tab, frames: [], query: [] }, { timeout });
  }

  /** From the top document to the selected one. When a new page has no such frame, the selection goes up to it. */
  async chain(wait: Wait): Promise<Frame[]> {
    const chain = [this.tab.mainFrame];
    for (const [depth, index] of this.frames.entries()) {
      const element = `document.querySelectorAll('iframe, frame')[${index}]`;
      const state = await wait.answered(chain[depth]!.run(`${element} ? 'there' : document.readyState`, 'page'));
      if (state === 'loading') throw new NotYet({ found: ['the page is still loading'] });
      if (state !== 'there') this.frames = this.frames.slice(0, depth);
      if (state !== 'there') break;
      chain.push(await wait.answered(chain[depth]!.child(element, 'page')));
    }
    return chain;
  }

  /** With `needsWindow` off, it also works after the selected window has closed, as `echo` must. */
  async call(method: string, args: unknown[] = [], { marks = false, needsWindow = true } = {}): Promise<PageReply> {
    try {
      return await this.#call(method, args, marks);
    } catch (error) {
      if (!(error instanceof WindowClosedError)) throw error;
      if (needsWindow || this.tab === this.home) throw new Error('Current window or frame is closed', { cause: error });
      const [tab, frames] = [this.tab, this.frames];
      [this.tab, this.frames] = [this.home, []];
      return await this.#call(method, args, false).finally(() => ([this.tab, this.frames] = [tab, frames]));
    }
  }

  /** Runs the body of a function in the selected frame, and waits for what it gives. */
  async runFunction(body: string): Promise<unknown> {
    const wait = this.wait();
    const frame = await wait.until(async () => (await this.chain(wait)).at(-1)!);
    const call = `(async () => JSON.stringify({ value: await (async function () {${body}\n}).call(window) }))()`;
    const text = await wait.answered(frame.run(call, 'page', true)).catch((error: unknown) => {
      if (error instanceof DocumentGoneError && !error.beforeStart) return '{}';
      throw error;
    });
    return (JSON.parse(text) as { value?: unknown }).value;
  }

  async #call(method: string, args: unknown[], marks: boolean): Promise<PageReply> {
    const wait = this.wait();
    const patience = realNow() + this.userContext.settings.timeout;
    const hasEffects = /^do|Eval$|^evaluate$/.test(method);
    const reply = await wait.until(async () => {
      const frame = (await this.chain(wait)).at(-1)!;
      const request: PageRequest = { method, args, state: this.state, marks, waitsForLoad: realNow() < patience };
      // Asking first also tells a window that was closed already from one that the action closes.
      const isInstalled = await wait.answered(
        frame.run(`window.__selenautCore?.version === ${this.#version} ? 'yes' : ''`, 'page'),
      );
      const install = isInstalled ? '' : `${this.#installer()},`;
      throwIfPhaseOver();
      const running = frame.run(
        `(${install}window.__selenautCore?.run(${JSON.stringify(request)}) ?? '{"isLoading":true}')`,
        'page',
        hasEffects,
      );
      const text = await wait.answered(running).catch((error: unknown) => {
        // An action that has taken its document away has happened.
        const hasHappened =
          hasEffects && (error instanceof DocumentGoneError ? !error.beforeStart : error instanceof WindowClosedError);
        if (hasHappened) return '{}';
        throw error;
      });
      const parsed = JSON.parse(text) as PageReply;
      if (parsed.isLoading) throw new NotYet({ found: ['the page is still loading'] });
      return parsed;
    });
    this.state = reply.state ?? this.state;
    reply.secrets?.forEach(addSecret);
    for (const [level, text] of reply.logs ?? []) this.userContext.report(level, 'test', text);
    if (reply.error)
      throw new (reply.error.isMismatch ? Mismatch : reply.error.isMistake ? Mistake : Error)(reply.error.message);
    return reply;
  }

  #sources(): string[] {
    const { userExtensions, root } = this.userContext.settings;
    return [...readUserExtensions(userExtensions, root).map(({ source }) => source), ...this.#scripts.values()];
  }

  #installer(): string {
    const sources = this.#sources();
    const locators = Object.entries(this.userContext.options.extensions.locators).map(
      ([name, source]) => `${JSON.stringify(name)}:${source}`,
    );
    return `(${bundle('selenese')})(${loaderSource(sources)},${JSON.stringify(factsOf(sources))},{${locators.join()}},${this.#version})`;
  }
}
