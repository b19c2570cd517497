import { ignore } from '../../support/errors.js';
import { type MessageListener, unlessGone } from '../channel.js';
import { ProtocolError } from '../socket.js';
import type { CdpContext } from './context.js';
import { describeException } from './events.js';
import type { CdpEvent } from './protocol.js';
import type { CdpTarget } from './target.js';

const BINDING = '__selenautSend';

interface Script {
  source: string;
  identifiers: Map<CdpTarget, string>;
}

/** The scripts that a test adds to a context's pages. */
export class CdpScripts {
  readonly #scripts = new Set<Script>();
  #listener?: MessageListener;

  constructor(private readonly context: CdpContext) {}

  async add(source: string, listener?: MessageListener): Promise<() => Promise<void>> {
    const script: Script = { source: `(${source})(window.${BINDING})`, identifiers: new Map() };
    this.#listener = listener ?? this.#listener;
    this.#scripts.add(script);
    const inTarget = (target: CdpTarget) => this.#install(target, script).then(() => runNow(target, script.source));
    await Promise.all(this.context.targets.map((target) => inTarget(target).catch(unlessGone)));
    return async () => {
      this.#scripts.delete(script);
      const remove = ([{ send }, identifier]: [CdpTarget, string]) =>
        send('Page.removeScriptToEvaluateOnNewDocument', { identifier }).catch(unlessGone);
      await Promise.all([...script.identifiers].map(remove));
    };
  }

  /** For a new target. */
  installAll(target: CdpTarget): Promise<unknown> {
    return Promise.all([...this.#scripts].map((script) => this.#install(target, script)));
  }

  onEvent(event: CdpEvent, { send }: CdpTarget): void {
    if (event.method !== 'Runtime.bindingCalled' || event.params.name !== BINDING) return;
    const { payload, executionContextId: contextId } = event.params;
    this.#listener?.(payload, async (expression) => {
      const { exceptionDetails } = await send('Runtime.evaluate', { expression, contextId });
      if (exceptionDetails) throw new Error(describeException(exceptionDetails));
    });
  }

  async #install(target: CdpTarget, { source, identifiers }: Script): Promise<void> {
    if (this.#listener) target.send('Runtime.addBinding', { name: BINDING }).catch(ignore);
    identifiers.set(target, (await target.send('Page.addScriptToEvaluateOnNewDocument', { source })).identifier);
  }
}

async function runNow({ send, worlds, frameId }: CdpTarget, expression: string): Promise<void> {
  // Without an id it runs in the top document, which has no world until it has run a script.
  const ids = new Set([worlds.page.get(frameId), ...worlds.page.values()]);
  const run = async (uniqueContextId?: string) => {
    const outcome = await send('Runtime.evaluate', { expression, uniqueContextId, awaitPromise: true }).catch(
      (error: Error) => {
        // The document has gone, and the next one gets the script by itself.
        if (!(error instanceof ProtocolError)) throw error;
      },
    );
    if (outcome?.exceptionDetails) throw new Error(describeException(outcome.exceptionDetails));
  };
  await Promise.all([...ids].map(run));
}
