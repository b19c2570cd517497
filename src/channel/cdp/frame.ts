import type { Protocol } from 'devtools-protocol';
import { DocumentGoneError, type Frame, WindowClosedError, type World } from '../channel.js';
import { ProtocolError } from '../socket.js';
import { describeException } from './events.js';
import type { CdpTab } from './tab.js';
import { type CdpTarget, WORLD_NAME } from './target.js';

const NO_SUCH_DOCUMENT = /not found|cannot find|no frame/i;

export class CdpFrame implements Frame {
  constructor(
    private readonly tab: CdpTab,
    private readonly id: string,
    private readonly parent?: CdpFrame,
  ) {}

  /** Looked up each time, because a frame changes process when it goes to another site. */
  private get target(): CdpTarget {
    return this.tab.targets.get(this.id) ?? this.parent?.target ?? this.tab.main;
  }

  run(expression: string, world: World): Promise<string> {
    return this.#onDocument(async (target) => (await this.#evaluate(target, expression, world)).value as string);
  }

  child(expression: string, world: World): Promise<Frame> {
    return this.#onElement(expression, world, async (target, objectId) => {
      const { frameId } = (await target.send('DOM.describeNode', { objectId })).node;
      if (!frameId) throw new DocumentGoneError();
      return new CdpFrame(this.tab, frameId, this);
    });
  }

  resource(url: string): Promise<Buffer | undefined> {
    return this.target.files.read(url);
  }

  async setFiles(expression: string, world: World, paths: string[]): Promise<void> {
    const { session } = this.tab.context.channel;
    await this.setRemoteFiles(expression, world, await Promise.all(paths.map((file) => session.upload(file))));
  }

  async setRemoteFiles(expression: string, world: World, files: string[]): Promise<void> {
    await this.#onElement(expression, world, (target, objectId) =>
      target.send('DOM.setFileInputFiles', { objectId, files }),
    );
  }

  listenerTypes(expression: string): Promise<string[]> {
    return this.#onElement(expression, 'page', async (target, objectId) => {
      const { listeners } = await target.send('DOMDebugger.getEventListeners', { objectId });
      return listeners.map(({ type }) => type);
    });
  }

  #onElement<T>(
    expression: string,
    world: World,
    use: (target: CdpTarget, objectId: string) => Promise<T>,
  ): Promise<T> {
    return this.#onDocument(async (target) => {
      const { objectId } = await this.#evaluate(target, expression, world);
      if (!objectId) throw new DocumentGoneError();
      return use(target, objectId);
    });
  }

  async #onDocument<T>(work: (target: CdpTarget) => Promise<T>): Promise<T> {
    try {
      if (this.tab.navigations.isPending(this.id))
        await this.tab.navigations.arrival(this.id, () => this.tab.main.throwIfGone());
      return await work(this.target);
    } catch (error) {
      if (!(error instanceof ProtocolError)) throw error;
      throw this.tab.isClosed ? new WindowClosedError() : new DocumentGoneError(NO_SUCH_DOCUMENT.test(error.message));
    }
  }

  async #evaluate(target: CdpTarget, expression: string, world: World): Promise<Protocol.Runtime.RemoteObject> {
    // A document that has run no script has no world yet.
    if (!target.worlds[world].has(this.id))
      await target.send('Page.createIsolatedWorld', { frameId: this.id, worldName: WORLD_NAME });
    const uniqueContextId = target.worlds[world].get(this.id);
    if (!uniqueContextId && (world === 'isolated' || target.frameId !== this.id)) throw new DocumentGoneError(true);
    const { result, exceptionDetails } = await target.send('Runtime.evaluate', {
      expression,
      uniqueContextId,
      awaitPromise: true,
    });
    if (exceptionDetails) throw new Error(describeException(exceptionDetails));
    return result;
  }
}
