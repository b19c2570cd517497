import type { Protocol } from 'devtools-protocol';
import { ignore } from '../../support/errors.js';
import { within } from '../../support/time.js';
import { DocumentGoneError } from '../channel.js';
import { WORKER_MS } from '../network.js';
import type { CdpContext } from './context.js';
import { trackFootprint } from './footprint.js';
import { watchNetwork } from './network.js';
import { type CdpEvent, type Send, sender } from './protocol.js';
import { CdpRequests } from './requests.js';

/** A dedicated, shared or service worker. Its requests are its own, so routes and offline mode must reach it too. */
export class CdpWorker {
  readonly type: string;
  readonly targetId: string;
  readonly send: Send;
  readonly requests: CdpRequests;

  constructor(
    readonly context: CdpContext,
    readonly sessionId: string,
    { type, targetId }: Protocol.Target.TargetInfo,
  ) {
    [this.type, this.targetId] = [type, targetId];
    this.send = sender(context.channel.socket, sessionId);
    this.requests = new CdpRequests(this.send, context);
    context.channel.workers.set(sessionId, this);
    context.footprint?.workerStarted(sessionId, type);
    this.#start();
  }

  async updateNetwork(): Promise<void> {
    // A dedicated worker's requests are paused by its page.
    const updates = [this.context.network.apply(this.send)];
    if (this.type !== 'worker') updates.push(this.requests.update());
    await within(WORKER_MS, Promise.allSettled(updates), ignore);
  }

  onEvent(event: CdpEvent): void {
    trackFootprint(event, this.context.footprint);
    if (event.method === 'Inspector.targetReloadedAfterCrash') this.#start();
    else if (event.method === 'Target.attachedToTarget')
      new CdpWorker(this.context, event.params.sessionId, event.params.targetInfo);
    else this.requests.onEvent(event);
  }

  onDetached(): void {
    this.context.footprint?.ended(this.sessionId);
    this.context.channel.workers.delete(this.sessionId);
    this.context.channel.socket.abandon(this.sessionId, () => new DocumentGoneError());
  }

  /** It runs no script until the last of these commands. Its uncaught errors reach the page by themselves. */
  #start(): void {
    const { network, credentials, footprint } = this.context;
    if (network.isInUse || credentials.size > 0) void this.updateNetwork();
    else if (footprint) watchNetwork(this.send).catch(ignore);
    const nested = { autoAttach: true, waitForDebuggerOnStart: true, flatten: true, filter: [{ type: 'worker' }] };
    if (this.type === 'worker') this.send('Target.setAutoAttach', nested).catch(ignore);
    this.send('Runtime.runIfWaitingForDebugger').catch(ignore);
  }
}
