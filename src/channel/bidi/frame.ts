import { DocumentGoneError, type Frame, WindowClosedError, type World } from '../channel.js';
import { ProtocolError } from '../socket.js';
import type { EvaluateResult, RemoteValue } from './protocol.js';
import type { BidiTab } from './tab.js';

type Evaluated = RemoteValue & { realm: string };

export const SANDBOX = 'selenaut';

export class BidiFrame implements Frame {
  constructor(
    private readonly tab: BidiTab,
    readonly id: string,
  ) {}

  async run(expression: string, world: World, once = false): Promise<string> {
    if (!once) return (await this.#evaluate(expression, world)).value as string;
    // Firefox runs a script again if its document goes away, unless the script is tied to that document's realm.
    const gone = (beforeStart: boolean) => (error: Error) => {
      throw error instanceof DocumentGoneError ? new DocumentGoneError(beforeStart) : error;
    };
    const { realm } = await this.#evaluate('0', world).catch(gone(true));
    return (await this.#evaluateIn({ realm }, expression).catch(gone(false))).value as string;
  }

  async child(expression: string, world: World): Promise<Frame> {
    const { type, value } = await this.#evaluate(`(${expression})?.contentWindow`, world, false);
    if (type !== 'window') throw new DocumentGoneError();
    return new BidiFrame(this.tab, (value as { context: string }).context);
  }

  async setFiles(expression: string, world: World, paths: string[]): Promise<void> {
    const { session } = this.tab.context.channel;
    await this.setRemoteFiles(expression, world, await Promise.all(paths.map((file) => session.upload(file))));
  }

  async setRemoteFiles(expression: string, world: World, files: string[]): Promise<void> {
    const { sharedId } = await this.#evaluate(expression, world);
    if (!sharedId) throw new DocumentGoneError();
    await this.#send('input.setFiles', { context: this.id, element: { sharedId }, files });
  }

  async #evaluate(expression: string, world: World, awaitPromise = true): Promise<Evaluated> {
    const { navigations } = this.tab;
    if (navigations.isPending(this.id)) await navigations.arrival(this.id, () => this.tab.throwIfGone());
    return this.#evaluateIn(
      { context: this.id, sandbox: world === 'isolated' ? SANDBOX : undefined },
      expression,
      awaitPromise,
    );
  }

  async #evaluateIn(target: object, expression: string, awaitPromise = true): Promise<Evaluated> {
    const outcome = await this.#send<EvaluateResult>('script.evaluate', { expression, target, awaitPromise });
    if (outcome.type === 'exception') throw new Error(outcome.exceptionDetails.text);
    return { ...outcome.result, realm: outcome.realm };
  }

  async #send<T>(method: string, params: object): Promise<T> {
    this.tab.throwIfGone();
    return this.tab.context.channel.send<T>(method, params).catch((error: Error) => {
      if (!(error instanceof ProtocolError) || error.message.startsWith('invalid argument')) throw error;
      throw this.tab.isClosed
        ? new WindowClosedError()
        : new DocumentGoneError(/^no such frame|Cannot find context/.test(error.message));
    });
  }
}
