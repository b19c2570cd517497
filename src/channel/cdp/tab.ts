import type { WebDriver } from 'selenium-webdriver';
import { isMac, pageLoadStrategy } from '../../session/capabilities.js';
import { ignore } from '../../support/errors.js';
import { realNow } from '../../support/real-time.js';
import { within } from '../../support/time.js';
import {
  BLANK_PATH,
  type InputStep,
  LoadError,
  type LoadStage,
  LoadTimeoutError,
  type Recording,
  type ScreenshotArea,
  type Tab,
  WindowClosedError,
} from '../channel.js';
import { deviceMetrics } from '../chromium-emulation.js';
import { captureWithDevTools } from '../chromium-screenshot.js';
import { DocumentResponses } from '../document-responses.js';
import { driverOnWindow } from '../driver-on-window.js';
import { flushFrames } from '../flush.js';
import { Navigations } from '../navigations.js';
import type { ResponseData } from '../network.js';
import { READINESS, STAGES, untilReady } from '../readiness.js';
import { Signal } from '../signal.js';
import type { CdpContext } from './context.js';
import { CdpFrame } from './frame.js';
import { CdpInput } from './input.js';
import { CdpLoads } from './loads.js';
import { record } from './recording.js';
import { CdpTarget } from './target.js';

export class CdpTab implements Tab {
  readonly mainFrame: CdpFrame;
  readonly main: CdpTarget;
  /** By the id of each target's top frame. */
  readonly targets = new Map<string, CdpTarget>();
  readonly changed = new Signal();
  readonly navigations = new Navigations(this.changed);
  readonly loads: CdpLoads;
  readonly responses = new DocumentResponses();
  readonly takesInputByFrame = false;
  isClosed = false;
  #input: CdpInput;

  constructor(
    readonly context: CdpContext,
    sessionId: string,
    readonly id: string,
  ) {
    this.loads = new CdpLoads(id, pageLoadStrategy(context.channel.session), this.changed);
    this.main = new CdpTarget(this, sessionId, id, true);
    this.mainFrame = new CdpFrame(this, id);
    this.#input = this.#newInput();
  }

  #newInput(): CdpInput {
    return new CdpInput(this.main.send, isMac(this.context.channel.session.capabilities));
  }

  async slowDown(rate: number): Promise<void> {
    await this.main.send('Emulation.setCPUThrottlingRate', { rate });
  }

  record(frameRate: number): Promise<Recording> {
    return record(this.main.send, frameRate, this.context.channel.session.settings.viewport);
  }

  forgetTest(): void {
    this.#input = this.#newInput();
  }

  get mayBeNavigating(): boolean {
    return this.navigations.any;
  }

  get hasDownloaded(): boolean {
    return this.loads.hasDownloaded;
  }

  get response(): ResponseData | undefined {
    return this.responses.current;
  }

  onClosed(): void {
    this.isClosed = true;
    this.context.openTabs.delete(this.id);
    for (const target of [...this.targets.values()]) target.onDetached();
  }

  navigate(url: string, timeoutMs: number, until?: LoadStage): Promise<void> {
    return this.#load(
      timeoutMs,
      async () => {
        const { loaderId, errorText, isDownload } = await this.main.send('Page.navigate', { url });
        if (isDownload) return undefined;
        // An error status with no body is still an answer, as it is for every other channel.
        if (errorText && errorText !== 'net::ERR_HTTP_RESPONSE_CODE_FAILURE') throw new LoadError(errorText);
        return loaderId ? () => this.loads.hasCommitted(loaderId) : undefined;
      },
      until,
    );
  }

  traverse(delta: -1 | 0 | 1, timeoutMs: number): Promise<void> {
    return this.#load(timeoutMs, async () => {
      const { currentIndex, entries } = await this.main.send('Page.getNavigationHistory');
      const entry = entries[currentIndex + delta];
      if (!entry) throw new Error('there is no such page in the history');
      if (delta === 0) {
        const before = this.loads.documents;
        await this.main.send('Page.reload', {});
        return () => this.loads.documents > before;
      }
      const isOver = this.loads.watchTraversal();
      await this.main.send('Page.navigateToHistoryEntry', { entryId: entry.id });
      return isOver;
    });
  }

  /** `begin` gives the test for the new document having arrived, unless there will be none. */
  async #load(timeoutMs: number, begin: () => Promise<(() => boolean) | undefined>, until?: LoadStage): Promise<void> {
    const deadline = realNow() + timeoutMs;
    const hasArrived = await within(timeoutMs, begin(), () => () => false);
    if (!hasArrived) return;
    const isDone = () => {
      this.main.throwIfGone();
      return hasArrived() && (until !== undefined || this.loads.isLoaded);
    };
    const confirm = async () => {
      if (until) await untilReady(this.mainFrame, STAGES[until]);
      else if (this.loads.isInDoubt)
        await untilReady(this.mainFrame, READINESS[pageLoadStrategy(this.context.channel.session)]);
      return true;
    };
    const isThere = await this.changed.until(isDone, deadline - realNow());
    if (isThere && (await within(deadline - realNow(), confirm(), () => false))) return;
    // Until a navigation ends, the browser holds back every script.
    this.main.send('Page.stopLoading').catch(ignore);
    throw new LoadTimeoutError();
  }

  async visitBlank(origin: string, timeoutMs: number): Promise<void> {
    const { requests } = this.main;
    requests.servesBlank = true;
    await requests.update();
    await this.navigate(origin + BLANK_PATH, timeoutMs);
    requests.servesBlank = false;
    // Commands keep their order, so the next need not wait a round trip for this one.
    requests.update().catch(ignore);
  }

  async input(steps: InputStep[]): Promise<void> {
    await this.#input.perform(steps).catch((error: Error) => {
      // Closing the window may be just what the input was for.
      if (!(error instanceof WindowClosedError)) throw error;
    });
  }

  canInsert(): boolean {
    return true;
  }

  insertText(text: string): Promise<void> {
    return this.main.send('Input.insertText', { text });
  }

  screenshot(area: ScreenshotArea): Promise<Buffer> {
    return captureWithDevTools((method, params) => this.main.send(method as 'Page.captureScreenshot', params), area);
  }

  resize(width: number, height: number): Promise<void> {
    const { viewport } = this.context.channel.session.settings;
    return this.main.send('Emulation.setDeviceMetricsOverride', deviceMetrics({ ...viewport, width, height }));
  }

  driver(around: Parameters<Tab['driver']>[0]): Promise<WebDriver> {
    return driverOnWindow(this.context.channel.session, this.id, around);
  }

  flush(): Promise<void> {
    return flushFrames([...this.targets.keys()].map((id) => new CdpFrame(this, id)));
  }

  async close(): Promise<void> {
    if (this.isClosed) return;
    await this.context.channel.send('Target.closeTarget', { targetId: this.id });
    await this.changed.until(() => this.isClosed, 5000);
  }
}
