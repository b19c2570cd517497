import type { WebDriver } from 'selenium-webdriver';
import { sendCommand } from '../../session/selenium.js';
import { GatewayError, isTemporary } from '../../session/w3c-client.js';
import { ignore, InfrastructureError } from '../../support/errors.js';
import { type ContextListener, DocumentGoneError, NOBODY_LISTENS, WindowClosedError } from '../channel.js';

export const ELEMENT_KEY = 'element-6066-11e4-a52e-4f735466cecf';

/** A window, and the ids of the frame elements that lead to a frame in it. */
export interface BrowsingContext {
  handle: string;
  frames: string[];
}

const GONE = /^(NoSuchFrame|StaleElementReference|NoSuchElement|DetachedShadowRoot)Error$/;
const GONE_MESSAGE =
  /document (was )?unloaded|execution context|context with specified id|aborted by navigation|target frame detached|Inspected target navigated|frame does not exist|loader has changed|no longer reachable|was destroyed|evalInSandbox/i;

/** A WebDriver session has one current window and frame, and takes one command at a time. This keeps track of both. */
export class Wire {
  isLost = false;
  #listener = NOBODY_LISTENS;
  #place?: BrowsingContext;
  #queue: Promise<unknown> = Promise.resolve();

  constructor(readonly driver: WebDriver) {}

  get listener(): ContextListener {
    return this.#listener;
  }

  /** The session serves one context after another. */
  reportTo(listener: ContextListener): void {
    this.#listener = listener;
  }

  /** Runs `work` with the session to itself, in `place` if one is given. */
  at<T>(place: BrowsingContext | undefined, work: () => Promise<T>): Promise<T> {
    const result = this.#queue.then(async () => {
      try {
        if (place) await this.goTo(place);
        return await work();
      } catch (error) {
        throw await this.#translate(error as Error, place);
      }
    });
    this.#queue = result.catch(ignore);
    return result;
  }

  /** Answers any dialog that stands in the way. A command that met one was not carried out, so it is sent again. */
  async send<T = unknown>(method: string, path: string, body?: object): Promise<T> {
    for (;;) {
      try {
        return (await sendCommand(this.driver, method, path, body)) as T;
      } catch (error) {
        if (error instanceof InfrastructureError) this.isLost = true;
        if ((error as Error).name !== 'UnexpectedAlertOpenError' || !(await this.answerDialog())) throw error;
        // Input and scripts are the exception: they may be what opened it.
        if (path === '/actions' || path.startsWith('/execute')) throw new InterruptedByDialog();
      }
    }
  }

  /** For finding out whether a command is there. A gateway may refuse one that is not in the standard. */
  probe(method: string, path: string, body?: object): Promise<unknown> {
    return sendCommand(this.driver, method, path, body).catch((error: Error) => {
      if (error instanceof GatewayError && isTemporary(error.status)) throw error;
    });
  }

  async answerDialog(): Promise<boolean> {
    // The dialog may go at any time.
    const send = (method: string, path: string, body?: object) =>
      sendCommand(this.driver, method, path, body).catch((error: Error) => {
        if (!(error instanceof InfrastructureError)) return undefined;
        this.isLost = true;
        throw error;
      });
    const message = await send('GET', '/alert/text');
    if (typeof message !== 'string') return false;
    const { accept, text } = this.listener.dialog({ message });
    if (text !== undefined) await send('POST', '/alert/text', { text });
    await send('POST', accept ? '/alert/accept' : '/alert/dismiss');
    return true;
  }

  get hasPlace(): boolean {
    return this.#place !== undefined;
  }

  /** After something else has moved the session. */
  forgetPlace(): void {
    this.#place = undefined;
  }

  async goTo(place: BrowsingContext): Promise<void> {
    const from = this.#place;
    const leadsThere = from?.handle === place.handle && from.frames.every((id, depth) => place.frames[depth] === id);
    this.#place = undefined;
    if (from?.handle !== place.handle) await this.send('POST', '/window', { handle: place.handle });
    else if (!leadsThere) await this.send('POST', '/frame', { id: null });
    for (const id of place.frames.slice(leadsThere ? from.frames.length : 0))
      await this.send('POST', '/frame', { id: { [ELEMENT_KEY]: id } });
    this.#place = place;
  }

  async #translate(error: Error, place?: BrowsingContext): Promise<Error> {
    if (error instanceof InfrastructureError || !place) return error;
    const mayBeClosed =
      error.name === 'NoSuchWindowError' || /target window already closed|web view not found/.test(error.message);
    if (!mayBeClosed && !GONE.test(error.name) && !GONE_MESSAGE.test(error.message)) return error;
    this.forgetPlace();
    const isClosed = mayBeClosed && !(await this.send<string[]>('GET', '/window/handles')).includes(place.handle);
    return isClosed ? new WindowClosedError() : new DocumentGoneError();
  }
}

export class InterruptedByDialog extends Error {}
