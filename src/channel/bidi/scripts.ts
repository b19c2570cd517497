import type { MessageListener } from '../channel.js';
import { ProtocolError } from '../socket.js';
import type { BidiContext } from './context.js';
import type { EvaluateResult, EventParams } from './protocol.js';
import type { BidiTab } from './tab.js';

// BiDi's own channels throw in a pop-up's page, so a text goes by the console, under a mark and an id.
const MARK = 'selenaut-message';
const SENDER = `((debug) => (text) => debug('${MARK}', crypto.getRandomValues(new Uint32Array(3)).join(), text))(console.debug)`;

/** The scripts that a test adds to a context's pages. */
export class BidiScripts {
  readonly #added = new Set<string>();
  /** A pop-up's console is told again when its realms are. */
  readonly #heard = new Set<unknown>();
  #listener?: MessageListener;

  constructor(private readonly context: BidiContext) {}

  async add(source: string, listener?: MessageListener): Promise<() => Promise<void>> {
    const { send, tabs } = this.context.channel;
    this.#listener = listener ?? this.#listener;
    const call = { functionDeclaration: `() => (${source})(${listener ? SENDER : ''})` };
    const { script } = await send<{ script: string }>('script.addPreloadScript', {
      ...call,
      userContexts: [this.context.id],
    });
    this.#added.add(script);
    const runNow = (context: string) =>
      this.#run('script.callFunction', { ...call, target: { context }, awaitPromise: true }).catch((error: Error) => {
        // The document has gone, and the next one gets the script by itself.
        if (!(error instanceof ProtocolError) || error.message.startsWith('invalid argument')) throw error;
      });
    await Promise.all([...tabs].filter(([, tab]) => tab.context === this.context).map(([id]) => runNow(id)));
    return () => this.#remove(script);
  }

  /** A script outlasts its user context. */
  async removeAll(): Promise<void> {
    await Promise.all([...this.#added].map((script) => this.#remove(script)));
  }

  /** Gives whether the event is a message from one of them. */
  take(method: string, { args = [], source }: EventParams, tab: BidiTab): boolean {
    const [mark, id, text] = args.map(({ value }) => value);
    if (method !== 'log.entryAdded' || mark !== MARK) return false;
    if (this.#heard.has(id)) return true;
    this.#heard.add(id);
    const target = { realm: source?.realm };
    this.#listener?.(String(text), async (expression) => {
      await tab.realmsAnnounced;
      await this.#run('script.evaluate', { expression, target, awaitPromise: false });
    });
    return true;
  }

  async #remove(script: string): Promise<void> {
    if (this.#added.delete(script)) await this.context.channel.send('script.removePreloadScript', { script });
  }

  async #run(method: string, params: object): Promise<void> {
    const outcome = await this.context.channel.send<EvaluateResult>(method, params);
    if (outcome.type === 'exception') throw new Error(outcome.exceptionDetails.text);
  }
}
