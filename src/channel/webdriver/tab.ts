import type { WebDriver } from 'selenium-webdriver';
import { isChromium, isWebKit, pageLoadStrategy } from '../../session/capabilities.js';
import { supervisedDriver } from '../../session/selenium.js';
import { InfrastructureError } from '../../support/errors.js';
import { realNow } from '../../support/real-time.js';
import { poll } from '../../support/time.js';
import {
  DocumentGoneError,
  type Frame,
  type InputStep,
  lacking,
  LoadError,
  type LoadStage,
  LoadTimeoutError,
  type ScreenshotArea,
  type Tab,
  unlessGone,
  UnsupportedError,
  WindowClosedError,
} from '../channel.js';
import { deviceMetrics } from '../chromium-emulation.js';
import { captureWithDevTools } from '../chromium-screenshot.js';
import { isTypeable, keystrokes, toActions, withExplicitShift } from '../w3c-actions.js';
import { withCertificateCheck } from './certificate-check.js';
import type { WebDriverContext } from './context.js';
import { WebDriverFrame } from './frame.js';
import { traverseWithFrames } from './history.js';
import { grantPermissions, resizeWindow } from './window.js';
import { InterruptedByDialog, type BrowsingContext } from './wire.js';

// Browsers that show their own page when a site cannot be reached, and report no error.
const ERROR_PAGE = `/^(chrome-error:|about:(net|cert)error)/.test(document.documentURI) && !/HTTP ERROR/.test(document.body.textContent) ? document.body.innerText.split('\\n')[0] || 'it cannot be reached' : ''`;

const DOWNLOAD_MS = 1500;
// A driver holds back every command until the page is as far as its strategy says. With "none", it tells of no page.
const UNTIL: Record<ReturnType<typeof pageLoadStrategy>, LoadStage[]> = {
  normal: ['load'],
  eager: ['dom', 'load'],
  none: [],
};

export class WebDriverTab implements Tab {
  readonly mainFrame: WebDriverFrame;
  readonly mayBeNavigating = true;
  /** chromedriver waits for ever on a pop-up that gets no document, as one for a file to save. */
  awaitsDocumentSince?: number;
  readonly place: BrowsingContext;

  constructor(
    private readonly context: WebDriverContext,
    handle: string,
  ) {
    this.place = { handle, frames: [] };
    this.mainFrame = new WebDriverFrame(context, this.place);
  }

  /** Nothing tells a download from a slow page but time. Commands to the latter wait for it by themselves. */
  get hasDownloaded(): boolean {
    return realNow() - (this.awaitsDocumentSince ?? Infinity) > DOWNLOAD_MS;
  }

  get takesInputByFrame(): boolean {
    return this.context.channel.session.settings.name === 'firefox';
  }

  async navigate(url: string, timeoutMs: number, until?: LoadStage): Promise<void> {
    const { channel } = this.context;
    const strategy = pageLoadStrategy(channel.session);
    if (until && !UNTIL[strategy].includes(until))
      throw new UnsupportedError(
        `The webdriver channel does not support until: "${until}" with the pageLoadStrategy "${strategy}".`,
      );
    const deadline = realNow() + timeoutMs;
    const target = new URL(url);
    const known = this.context.credentials.get(target.origin);
    // Plain WebDriver has no other way to answer a challenge. The browser then remembers the answer.
    if (known) {
      target.username = encodeURIComponent(known.username);
      target.password = encodeURIComponent(known.password);
    }
    this.context.visited.add(target.origin);
    const load = () => this.#load(timeoutMs, '/url', { url: target.href });
    await withCertificateCheck(target, this.mainFrame, channel.session.settings, load);
    if (until !== 'load' || strategy === 'normal') return;
    const isLoaded = () =>
      this.mainFrame.run(`document.readyState`).then((state) => state === 'complete' || undefined, unlessGone);
    if (!(await poll(deadline - realNow(), isLoaded))) throw new LoadTimeoutError();
  }

  traverse(delta: -1 | 0 | 1, timeoutMs: number): Promise<void> {
    if (delta === 0) return this.#load(timeoutMs, '/refresh');
    return traverseWithFrames(this.mainFrame, timeoutMs, (hasFrames) =>
      // Only chromedriver ends a step that moves just a frame.
      hasFrames && !isChromium(this.context.channel.session.settings)
        ? this.mainFrame.run(`history.go(${delta}) ?? ''`, 'page', true).catch(unlessGone)
        : this.#load(timeoutMs, delta < 0 ? '/back' : '/forward'),
    );
  }

  async #load(timeoutMs: number, path: string, body?: object): Promise<void> {
    const { wire, channel } = this.context;
    await wire.at(this.place, async () => {
      await channel.setLoadTimeout(timeoutMs);
      await wire.send('POST', path, body).catch((error: Error) => {
        if (error.name === 'TimeoutError') throw new LoadTimeoutError();
        if (error.name === 'InsecureCertificateError') throw new LoadError('INSECURE_CERTIFICATE');
        const network = /net::ERR_\w+|Reached error page: [^&\s]+/.exec(error.message);
        throw network ? new LoadError(network[0]) : error;
      });
    });
    const problem = await this.mainFrame.run(ERROR_PAGE).catch((error: Error) => {
      if (error instanceof InfrastructureError) throw error;
    });
    if (problem) throw new LoadError(problem);
  }

  /** A text file runs no script. A browser may put a page of its own in place of an empty 404, though. */
  async visitBlank(origin: string, timeoutMs: number): Promise<void> {
    for (const path of ['/robots.txt', '/']) {
      await this.navigate(origin + path, timeoutMs);
      if ((await this.mainFrame.run('location.origin')) === origin) return;
    }
    throw new Error(`${origin} has no page that stays on it`);
  }

  async input(steps: InputStep[], frame?: Frame): Promise<void> {
    const { wire } = this.context;
    const actions = toActions(isWebKit(this.context.channel.session.settings) ? withExplicitShift(steps) : steps);
    const perform = () => wire.send('POST', '/actions', { actions });
    const { place } = frame && this.takesInputByFrame ? (frame as WebDriverFrame) : this;
    await wire.at(place, perform).catch((error: Error) => {
      // A dialog, another page or a closed window may be just what the input was for.
      if (![InterruptedByDialog, DocumentGoneError, WindowClosedError].some((kind) => error instanceof kind))
        throw error;
    });
  }

  canInsert(text: string): boolean {
    if (this.context.channel.devTools) return true;
    // WebKit's driver can type only what is on the keyboard.
    return isTypeable(text) && (!isWebKit(this.context.channel.session.settings) || /^[ -~]*$/.test(text));
  }

  async insertText(text: string, frame: Frame): Promise<void> {
    const { wire, channel } = this.context;
    const { devTools } = channel;
    await (devTools
      ? wire.at(this.place, () => devTools('Input.insertText', { text }))
      : this.input(keystrokes(text), frame));
  }

  async screenshot(area: ScreenshotArea): Promise<Buffer> {
    const { wire, channel } = this.context;
    const take = async (path: string) => Buffer.from(await wire.send<string>('GET', path), 'base64');
    if (area.of === 'viewport') return wire.at(this.place, () => take('/screenshot'));
    const { devTools } = channel;
    if (devTools) return wire.at(this.place, () => captureWithDevTools(devTools, area));
    if (area.of === 'element')
      return (area.frame as WebDriverFrame).onElement(area.expression, (id) => take(`/element/${id}/screenshot`));
    if (channel.lacks.has('fullPage')) throw lacking(channel, 'fullPage');
    return wire.at(this.place, () => take('/moz/screenshot/full'));
  }

  async resize(width: number, height: number): Promise<void> {
    const { wire, channel } = this.context;
    const metrics = deviceMetrics({ ...channel.session.settings.viewport, width, height });
    const resize = () =>
      channel.devTools?.('Emulation.setDeviceMetricsOverride', metrics) ?? resizeWindow(wire, width, height);
    await channel.using('resize', () => wire.at(this.place, resize));
  }

  async driver(around: Parameters<Tab['driver']>[0]): Promise<WebDriver> {
    const { wire } = this.context;
    let ours = this.context.turns;
    const supervised = supervisedDriver(wire.driver, (name, send) =>
      around(name, () =>
        wire.at(undefined, async () => {
          // The driver stays in the window and frame that its user chose, until someone else has used the session.
          if (wire.hasPlace || ours !== this.context.turns) await wire.goTo(this.place);
          ours = ++this.context.turns;
          wire.forgetPlace();
          return send();
        }),
      ),
    );
    await wire.at(this.place, () => Promise.resolve());
    return supervised;
  }

  async close(): Promise<void> {
    const { wire } = this.context;
    const { devTools } = this.context.channel;
    if (devTools && this.awaitsDocumentSince)
      return void (await this.context.inAnyWindow(() =>
        devTools('Target.closeTarget', { targetId: this.place.handle }),
      ));
    // Closing the last window would end the session.
    if ((await this.context.tabs()).length === 1) await this.context.openSpare();
    await wire
      .at(this.place, () => wire.send('DELETE', '/window'))
      .catch((error: Error) => {
        if (!(error instanceof WindowClosedError)) throw error;
      });
    wire.forgetPlace();
    if (devTools)
      await this.context.inAnyWindow(() => grantPermissions(devTools, this.context.emulation)).catch(unlessGone);
  }
}
