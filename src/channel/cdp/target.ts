import type { Protocol } from 'devtools-protocol';
import { ignore, InfrastructureError } from '../../support/errors.js';
import { DocumentGoneError, WindowClosedError } from '../channel.js';
import { emulationCommands } from '../chromium-emulation.js';
import { emulateInTarget, type Emulation } from '../emulation.js';
import { ProtocolError } from '../socket.js';
import { reportEvent } from './events.js';
import { trackFootprint } from './footprint.js';
import { LoadedFiles } from './loaded-files.js';
import { trackNavigation } from './navigations.js';
import { watchNetwork } from './network.js';
import { type CdpEvent, type Send, sender } from './protocol.js';
import { CdpRequests } from './requests.js';
import type { CdpTab } from './tab.js';
import { CdpWorker } from './worker.js';

export const WORLD_NAME = 'selenaut';
// Worklets wait for us even when they are filtered out, so they are attached and released.
const CHILDREN = [{ type: 'iframe' }, { type: 'worker' }, { type: 'worklet' }];

/** A page, or a frame of it that lives in another process. */
export class CdpTarget {
  readonly send: Send;
  readonly ready: Promise<unknown>;
  readonly requests: CdpRequests;
  readonly files: LoadedFiles;
  /** Unique ids of execution contexts, by world and frame id. */
  readonly worlds = { page: new Map<string, string>(), isolated: new Map<string, string>() };
  #gone?: () => Error;

  constructor(
    readonly tab: CdpTab,
    readonly sessionId: string,
    readonly frameId: string,
    readonly isMain: boolean,
  ) {
    const { channel } = tab.context;
    const send = sender(channel.socket, sessionId);
    this.send = (method, ...params) => (this.#gone ? Promise.reject(this.#gone()) : send(method, ...params));
    this.requests = new CdpRequests(this.send, tab.context);
    this.files = new LoadedFiles(this.send);
    channel.targets.set(sessionId, this);
    tab.targets.set(frameId, this);
    this.ready = this.#prepare();
    this.ready.catch(ignore);
  }

  /** The target waits, with no script run yet, until the last of these commands. */
  #prepare(): Promise<unknown> {
    const { channel, options, credentials, network, scripts, emulation, footprint } = this.tab.context;
    const addScript = (source: string, worldName?: string) =>
      this.send('Page.addScriptToEvaluateOnNewDocument', { source, worldName });
    const emulate = ([method, params]: [string, object]) =>
      channel.socket.send(method, params, this.sessionId).catch((error: Error) => {
        // Targets that share a process share these settings.
        if (!(error instanceof ProtocolError && /already in effect/.test(error.message))) throw error;
      });
    return Promise.all([
      this.send('Page.enable', {}),
      this.send('Runtime.enable'),
      this.send('Log.enable'),
      !options.guest && addScript(options.engine, WORLD_NAME),
      ...options.pageScripts.map((source) => addScript(source)),
      scripts.installAll(this),
      emulation && this.emulate(emulation),
      this.send('Target.setAutoAttach', {
        autoAttach: true,
        waitForDebuggerOnStart: true,
        flatten: true,
        filter: CHILDREN,
      }),
      ...(options.guest ? [] : emulationCommands(channel.session.settings, this.isMain)).map(emulate),
      (credentials.size > 0 || network.options.intercept) && this.requests.update(),
      // Nothing tells of a document's response afterwards.
      network.isInUse ? network.apply(this.send, this.isMain) : (this.isMain || footprint) && watchNetwork(this.send),
      this.send('Runtime.runIfWaitingForDebugger'),
    ]);
  }

  emulate(emulation: Emulation, before?: Emulation): Promise<unknown> {
    return emulateInTarget(
      (method, params) => this.send(method as 'Emulation.setEmulatedMedia', params),
      emulation,
      before,
    );
  }

  onEvent(event: CdpEvent): void {
    const { footprint, network } = this.tab.context;
    trackFootprint(event, footprint, this.tab);
    // A frame's requests are heard only for a warm context, and its test must see what it would in a new one.
    if (!this.isMain && !network.isInUse && event.method.startsWith('Network.')) return;
    switch (event.method) {
      case 'Runtime.executionContextCreated':
        return this.#onWorld(event.params.context);
      case 'Runtime.executionContextDestroyed':
        for (const frames of Object.values(this.worlds)) {
          for (const [frameId, id] of frames) if (id === event.params.executionContextUniqueId) frames.delete(frameId);
        }
        return;
      case 'Runtime.executionContextsCleared':
        return Object.values(this.worlds).forEach((frames) => frames.clear());
      case 'Target.attachedToTarget':
        return this.#onChild(event.params);
      case 'Inspector.targetCrashed':
        return this.#end(() => new InfrastructureError('The browser was lost: its page crashed'));
      case 'Page.javascriptDialogOpening': {
        if (this.tab.context.options.guest && !this.tab.context.listener.expectsDialog) return;
        const { type, message, defaultPrompt } = event.params;
        const { accept, text = defaultPrompt } = this.tab.context.listener.dialog({ type, message });
        return void this.send('Page.handleJavaScriptDialog', { accept, promptText: text }).catch(ignore);
      }
      default:
        if (event.method === 'Page.frameNavigated') this.#onDocument(event.params.frame);
        trackNavigation(event, this.tab.navigations);
        this.tab.loads.onEvent(event, this.isMain);
        this.requests.onEvent(event);
        this.files.onEvent(event);
        network.onEvent(event, this);
        this.tab.context.scripts.onEvent(event, this);
        reportEvent(event, this.tab.context.listener, this.sessionId, this.tab);
    }
  }

  onDetached(): void {
    this.tab.context.channel.targets.delete(this.sessionId);
    if (this.tab.targets.get(this.frameId) === this) this.tab.targets.delete(this.frameId);
    this.tab.navigations.ended(this.frameId);
    this.tab.loads.forget(this.frameId);
    if (this.isMain) this.tab.onClosed();
    this.#end(() => (this.tab.isClosed ? new WindowClosedError() : new DocumentGoneError()));
  }

  throwIfGone(): void {
    if (this.tab.context.channel.isLost) throw new InfrastructureError('The browser was lost: its socket closed');
    if (this.#gone) throw this.#gone();
  }

  #end(error: () => Error): void {
    this.#gone ??= error;
    this.tab.context.channel.socket.abandon(this.sessionId, error);
    this.tab.changed.notify();
  }

  #onDocument(frame: Protocol.Page.Frame): void {
    this.tab.context.noteDocument(frame, this.tab);
    if (frame.id === this.tab.id) this.tab.responses.committed(frame.loaderId);
  }

  #onWorld({ auxData, name, uniqueId }: Protocol.Runtime.ExecutionContextDescription): void {
    const { frameId, isDefault } = auxData as { frameId: string; isDefault: boolean };
    if (isDefault || name === WORLD_NAME) this.worlds[isDefault ? 'page' : 'isolated'].set(frameId, uniqueId);
  }

  #onChild({ sessionId, targetInfo }: Protocol.Target.AttachedToTargetEvent): void {
    if (targetInfo.type !== 'worker') this.tab.context.footprint?.missesAnswers();
    if (targetInfo.type === 'iframe') return void new CdpTarget(this.tab, sessionId, targetInfo.targetId, false);
    if (targetInfo.type === 'worker') return void new CdpWorker(this.tab.context, sessionId, targetInfo);
    sender(this.tab.context.channel.socket, sessionId)('Runtime.runIfWaitingForDebugger').catch(ignore);
    this.send('Target.detachFromTarget', { sessionId }).catch(ignore);
  }
}
