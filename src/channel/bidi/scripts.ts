import type { MessageListener } from '../channel.js';
import { ProtocolError } from '../socket.js';
import type { BidiContext } from './context.js';
import type { EvaluateResult, EventParams } from './protocol.js';

const SENDER = { type: 'channel', value: { channel: 'selenaut' } };

/** The scripts that a test adds to a context's pages. */
export class BidiScripts {
  readonly #added = new Set<string>();
  #listener?: MessageListener;

  constructor(private readonly context: BidiContext) {}

  async add(functionDeclaration: string, listener?: MessageListener): Promise<() => Promise<void>> {
    const { send, tabs } = this.context.channel;
    this.#listener = listener ?? this.#listener;
    const call = { functionDeclaration, arguments: listener ? [SENDER] : [] };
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

  onMessage({ data, source }: EventParams): void {
    const target = { realm: source?.realm };
    this.#listener?.(String(data?.value), (expression) =>
      this.#run('script.evaluate', { expression, target, awaitPromise: false }),
    );
  }

  async #remove(script: string): Promise<void> {
    if (this.#added.delete(script)) await this.context.channel.send('script.removePreloadScript', { script });
  }

  async #run(method: string, params: object): Promise<void> {
    const outcome = await this.context.channel.send<EvaluateResult>(method, params);
    if (outcome.type === 'exception') throw new Error(outcome.exceptionDetails.text);
  }
}
