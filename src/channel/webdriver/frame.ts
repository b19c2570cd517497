import { pause, realNow } from '../../support/real-time.js';
import { DocumentGoneError, type Frame } from '../channel.js';
import type { WebDriverContext } from './context.js';
import { ELEMENT_KEY, InterruptedByDialog, type BrowsingContext } from './wire.js';

// Keeps each script's promise, because a dialog makes WebDriver drop the answer, and hears errors where no log does.
const STATE = `
const __state = window.__selenautWire || (window.__selenautWire = { errors: [] });
if (__listens && !__state.listens) {
  __state.listens = true;
  const hear = (text, error) => (__state.errors[__state.errors.length] = text + (error && error.stack ? '\\n    at ' + error.stack : ''));
  addEventListener('error', (event) => event.message && hear('Uncaught ' + event.message, event.error));
  addEventListener('unhandledrejection', (event) => hear('Uncaught (in promise) ' + event.reason, event.reason));
}`;
// A driver waits for a navigation only once it has heard of it. The page knows sooner, and is not to be judged meanwhile.
const WATCH_LEAVING = `
if (!__state.watches) {
  __state.watches = true;
  const note = (event) => { if (event.isTrusted) __state.leaving = event; };
  try {
    addEventListener('submit', note, true);
    addEventListener('beforeunload', note, true);
  } catch {}
}
const __leaving = __state.leaving;
const __isLeaving = __leaving && (__leaving.type !== 'submit' || (!__leaving.defaultPrevented && __leaving.target.method !== 'dialog'));`;
const LEAVING = 'leaving';
// After this long it was a download, or went to another window.
const LEAVING_MS = 500;

// The address and the referrer, the errors and the answer, as one string. A star before it tells of a frame from another host.
const ANSWER = `
const __hasForeignFrame = () => {
  try {
    if (top !== window && top.location.hostname !== location.hostname) return true;
  } catch {
    return true;
  }
  try {
    for (const { src } of document.querySelectorAll('iframe[src], frame[src]'))
      if (/^https?:/.test(src) && new URL(src).hostname !== location.hostname) return true;
  } catch {}
};
return (async () => {
  const answer = await __state.answer;
  let head = (__notesFrames && __hasForeignFrame() ? '*' : '') + location.origin + ' ' + location.pathname + ' ' + document.referrer;
  for (let i = 0; i < __state.errors.length; i++) head += '\\x1e' + __state.errors[i];
  __state.errors = [];
  return head + '\\x1f' + answer;
})();`;

let lastCall = 0;

/**
 * geckodriver runs scripts in a sandbox with built-ins of its own, which does not see a page's top-level `let` and `const`.
 * The page's `eval` does, unless its content security policy forbids that.
 */
function inPageRealm(expression: string): string {
  const canEvaluate = `(() => { try { return window.eval('1') === 1; } catch { return false; } })()`;
  return `${canEvaluate} ? window.eval(${JSON.stringify(expression)}) : (${expression}\n)`;
}

export class WebDriverFrame implements Frame {
  constructor(
    private readonly context: WebDriverContext,
    readonly place: BrowsingContext,
  ) {}

  run(expression: string, _world?: unknown, once = false): Promise<string> {
    return this.context.wire.at(this.place, async () => {
      if (!once) return this.#execute(expression);
      // chromedriver runs a script again if its document goes away, so this one is tied to the present document.
      const mark = ++lastCall;
      await this.#execute(`(__state.mark = ${mark}, '')`).catch((error: Error) => {
        throw error instanceof DocumentGoneError ? new DocumentGoneError(true) : error;
      });
      const isSandboxed = this.context.channel.session.settings.name === 'firefox';
      return this.#execute(
        isSandboxed ? inPageRealm(expression) : expression,
        `if (__state.mark !== ${mark}) return '';`,
      );
    });
  }

  async #execute(expression: string, precondition = ''): Promise<string> {
    const { wire, channel } = this.context;
    const call = ++lastCall;
    const prelude = `const __listens = ${channel.lacks.has('loadErrors')}, __notesFrames = ${!channel.devTools};${STATE}${precondition}`;
    const patience = realNow() + (precondition ? 0 : LEAVING_MS);
    const first = () =>
      `${prelude}${WATCH_LEAVING} if (__state.call !== ${call}) {
        if (__isLeaving && ${realNow() < patience}) return '${LEAVING}';
        __state.leaving = undefined; __state.call = ${call}; __state.answer = (${expression}\n);
      }${ANSWER}`;
    // After an interruption, the script may or may not have begun. On a new document it must not begin again.
    const again = `${prelude} if (__state.call !== ${call}) return '';${ANSWER}`;
    for (let script = first(); ;) {
      const reply = await wire
        .send<string | null>('POST', '/execute/sync', { script, args: [] })
        .catch((error: Error) => {
          if (error instanceof InterruptedByDialog) return undefined;
          throw error;
        });
      if (reply === null) {
        if (!(await wire.answerDialog())) throw new DocumentGoneError();
        script = again;
      } else if (reply === LEAVING) {
        await pause(10);
        script = first();
      } else if (reply === '') {
        throw new DocumentGoneError();
      } else if (reply !== undefined) {
        return this.#unwrap(reply);
      }
    }
  }

  child(expression: string): Promise<Frame> {
    return this.onElement(expression, (id) =>
      Promise.resolve(new WebDriverFrame(this.context, { ...this.place, frames: [...this.place.frames, id] })),
    );
  }

  async setFiles(expression: string, _world: unknown, paths: string[]): Promise<void> {
    const { wire, channel } = this.context;
    const files = await Promise.all(paths.map((file) => channel.session.upload(file)));
    // WebDriver adds to the files that a field already has.
    const emptied = `((field) => { if (field) field.value = ''; return field; })(${expression})`;
    await this.onElement(emptied, (id) => wire.send('POST', `/element/${id}/value`, { text: files.join('\n') }));
  }

  onElement<T>(expression: string, use: (id: string) => Promise<T>): Promise<T> {
    const { wire } = this.context;
    return wire.at(this.place, async () => {
      const element = await wire
        .send<Record<string, string> | null>('POST', '/execute/sync', { script: `return ${expression}`, args: [] })
        .catch((error: Error) => {
          if (error instanceof InterruptedByDialog) return null;
          throw error;
        });
      if (!element) throw new DocumentGoneError();
      return use(element[ELEMENT_KEY]!);
    });
  }

  #unwrap(reply: string): string {
    const split = reply.indexOf('\x1f');
    const hasForeignFrame = reply.startsWith('*');
    const [address, ...errors] = reply.slice(hasForeignFrame ? 1 : 0, split).split('\x1e');
    this.context.hadForeignFrame ||= hasForeignFrame;
    const [origin = '', path = '', referrer = ''] = address!.split(' ');
    this.context.noteVisit(origin, path, referrer);
    for (const error of errors) this.context.wire.listener.pageError(error);
    return reply.slice(split + 1);
  }
}
