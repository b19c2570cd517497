import type { Protocol } from 'devtools-protocol';
import { isOnThisMachine } from '../../session/capabilities.js';
import { Endpoint } from '../../session/endpoint.js';
import type { Session } from '../../session/session.js';
import { ignore } from '../../support/errors.js';
import type { Channel, Context, ContextOptions, Feature } from '../channel.js';
import { connectAnnounced } from '../socket-url.js';
import { Socket } from '../socket.js';
import { CdpContext } from './context.js';
import { CdpDownloads } from './downloads.js';
import { type CdpEvent, type Send, sender } from './protocol.js';
import type { CdpTarget } from './target.js';
import { CdpWorker } from './worker.js';

export class CdpChannel implements Channel {
  readonly name = 'cdp';
  readonly lacks = new Set<Feature>();
  readonly isSocket = true;
  readonly send: Send;
  readonly downloads = new CdpDownloads(this);
  /** By browser context id. The browser's own is under `undefined`. */
  readonly contexts = new Map<string | undefined, CdpContext>();
  /** By CDP session id. */
  readonly targets = new Map<string, CdpTarget>();
  readonly workers = new Map<string, CdpWorker>();

  static async open(session: Session): Promise<CdpChannel> {
    const channel = new CdpChannel(await connect(session), session);
    const filter = [{ type: 'page' }, { type: 'service_worker' }, { type: 'shared_worker' }];
    await channel.send('Target.setAutoAttach', {
      autoAttach: true,
      waitForDebuggerOnStart: true,
      flatten: true,
      filter,
    });
    return channel;
  }

  private constructor(
    readonly socket: Socket,
    readonly session: Session,
  ) {
    this.send = sender(socket);
    socket.on('event', (method, params, sessionId) => this.#onEvent({ method, params } as CdpEvent, sessionId));
    socket.lost.catch(() => this.targets.forEach((target) => target.tab.changed.notify()));
  }

  get isLost(): boolean {
    return this.socket.isLost;
  }

  newContext(options: ContextOptions): Promise<Context> {
    return CdpContext.create(this, options);
  }

  async describe(): ReturnType<Channel['describe']> {
    const { product, userAgent } = await this.send('Browser.getVersion');
    const { browserName, platformName } = this.session.capabilities;
    return {
      name: String(browserName),
      version: product.replace(/.*\//, ''),
      platform: String(platformName),
      userAgent,
    };
  }

  close(): void {
    this.socket.fail('it was closed');
  }

  #onEvent(event: CdpEvent, sessionId?: string): void {
    const attached = (id: string) => this.targets.get(id) ?? this.workers.get(id);
    if (event.method === 'Target.detachedFromTarget') attached(event.params.sessionId)?.onDetached();
    else if (sessionId) attached(sessionId)?.onEvent(event);
    else if (event.method === 'Target.attachedToTarget') this.#onAttached(event.params);
    else this.downloads.onEvent(event);
  }

  #onAttached({ sessionId, targetInfo }: Protocol.Target.AttachedToTargetEvent): void {
    const context = this.contexts.get(targetInfo.browserContextId) ?? this.contexts.get(undefined);
    if (context && targetInfo.type !== 'page') return void new CdpWorker(context, sessionId, targetInfo);
    if (context && !targetInfo.subtype) return context.adopt(sessionId, targetInfo.targetId);
    sender(
      this.socket,
      sessionId,
    )('Runtime.runIfWaitingForDebugger')
      .then(() => this.send('Target.detachFromTarget', { sessionId }))
      .catch(ignore);
  }
}

async function connect(session: Session): Promise<Socket> {
  const { capabilities } = session;
  const relayed = capabilities['se:cdp'];
  if (typeof relayed === 'string') return connectAnnounced(relayed, session);
  const options = (capabilities['goog:chromeOptions'] ?? capabilities['ms:edgeOptions']) as
    { debuggerAddress?: string } | undefined;
  // The address is on the browser's machine, so behind a remote server it would be some other browser's, or nobody's.
  if (!options?.debuggerAddress || !isOnThisMachine(session.settings))
    throw new Error('the session offers no DevTools socket');
  const endpoint = new Endpoint(`http://${options.debuggerAddress.replace('localhost', '127.0.0.1')}`);
  const reply = await endpoint.send({ method: 'GET', path: '/json/version' }, 10_000).finally(() => endpoint.close());
  return Socket.connect((JSON.parse(reply.body) as { webSocketDebuggerUrl: string }).webSocketDebuggerUrl);
}
