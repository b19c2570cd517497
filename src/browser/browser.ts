import type { WebDriver } from 'selenium-webdriver';
import type { Cookie, Dialog, Tab } from '../channel/channel.js';
import { checkKeys } from '../support/nearest.js';
import { whenVisible } from './actions/blockers.js';
import { type Clipboard, clipboardFor } from './actions/clipboard.js';
import { type Clock, clockFor } from './actions/clock.js';
import { type Commands, commandsFor } from './actions/commands.js';
import { answerDialog } from './actions/dialogs.js';
import { documentResponse } from './actions/document-response.js';
import { type Download, download } from './actions/download.js';
import { driverOf } from './actions/driver.js';
import { emulate, type EmulateOptions } from './actions/emulate.js';
import { authenticate, navigate, type OpenOptions, traverse } from './actions/navigation.js';
import { waitForPopup } from './actions/popup.js';
import { bodyOf, read, readFromWindow, readUrl } from './actions/read.js';
import { waitForRequest } from './actions/requests.js';
import { waitForResponse } from './actions/responses.js';
import { type ScreenshotOptions, windowScreenshot } from './actions/screenshot.js';
import { type BrowserState, stateFrom } from './actions/state-format.js';
import { saveState, setCookie, signInOnce, writeState } from './actions/state.js';
import { typeIntoFocused } from './actions/text-fields.js';
import { resize } from './actions/window.js';
import { registerSubject, targetOf } from './context/subject.js';
import type { LocatorInput, Target } from './context/target.js';
import type { UserContext } from './context/user-context.js';
import { chordSteps, sendKeys, showChord } from './input/keyboard.js';
import { Keyboard } from './keyboard.js';
import { Locator } from './locator.js';
import { Mouse } from './mouse.js';
import type { HeaderOptions } from './network/headers.js';
import type { SocketHandler } from './network/routed-socket.js';
import type { PageRequest, PageResponse, RouteAnswer, RouteHandler, UrlPattern } from './network/routes.js';
import { resolveUrl } from './network/urls.js';
import { Scope } from './scope.js';
import { commandOn } from './steps/command.js';
import type { Action } from './waiting/after.js';
import { checkOptions, Wait, type WaitOptions } from './waiting/wait.js';

const windows = new WeakMap<Tab, Browser>();

/** One window or tab. */
export class Browser extends Scope {
  /** The extensions' commands. */
  readonly commands: Commands;
  readonly mouse: Mouse;
  readonly keyboard: Keyboard;
  readonly clock: Clock;
  readonly clipboard: Clipboard;
  readonly #target: Target;

  /** @internal */
  static of(userContext: UserContext, tab: Tab): Browser {
    // A warm tab passes from one test's user to the next.
    const known = windows.get(tab);
    if (!known || known.#target.userContext !== userContext)
      windows.set(tab, new Browser({ userContext, tab, frames: [], query: [] }));
    return windows.get(tab)!;
  }

  private constructor(target: Target) {
    super(target, { path: '' });
    this.#target = target;
    this.mouse = new Mouse(target);
    this.keyboard = new Keyboard(target);
    this.clock = clockFor(target);
    this.clipboard = clipboardFor(target);
    registerSubject(this, { kind: 'window', target, describe: () => 'the page' });
    this.commands = commandsFor(this, target.userContext.options.extensions);
  }

  /** Waits for the load event, or as `until` says. A relative URL starts at `baseUrl`. */
  open(url: string, options?: OpenOptions): Promise<void> {
    return this.#checked(
      `open ${url}`,
      options,
      () => navigate(this.#target, url, options?.timeout, options?.until),
      'until',
    );
  }

  back(options?: WaitOptions): Promise<void> {
    return this.#checked('go back', options, () => traverse(this.#target, -1, options?.timeout));
  }

  forward(options?: WaitOptions): Promise<void> {
    return this.#checked('go forward', options, () => traverse(this.#target, 1, options?.timeout));
  }

  reload(options?: WaitOptions): Promise<void> {
    return this.#checked('reload', options, () => traverse(this.#target, 0, options?.timeout));
  }

  title(): Promise<string> {
    return commandOn(this.#target, 'read the title', () => readFromWindow(this.#target, 'document.title'));
  }

  url(): Promise<string> {
    return commandOn(this.#target, 'read the URL', () => readUrl(this.#target));
  }

  /** The response that the window's document came from, after any redirects. */
  response(options?: WaitOptions): Promise<PageResponse> {
    return commandOn(this.#target, 'read the response', () => documentResponse(this.#target, options));
  }

  /** For all of this user's windows, until the test ends. */
  emulate(options: EmulateOptions): Promise<void> {
    return commandOn(this.#target, `emulate ${Object.keys(options ?? {}).join(', ')}`.trim(), () =>
      emulate(this.#target, options),
    );
  }

  /** A PNG image. */
  screenshot(options: ScreenshotOptions = {}): Promise<Buffer> {
    return commandOn(this.#target, 'take a screenshot', () => {
      checkKeys(options, ['path', 'fullPage']);
      return windowScreenshot(
        new Wait(this.#target, { timeout: this.#target.userContext.settings.navigationTimeout }),
        options,
      );
    });
  }

  /** The page's accessibility tree, as indented text. */
  outline(): Promise<string> {
    return commandOn(this.#target, 'read the outline', () =>
      read(new Wait(bodyOf(this.#target)), { kind: 'read', what: 'outline' }),
    );
  }

  /** Sets the size of the page in CSS pixels, until the test ends. */
  resize(width: number, height: number): Promise<void> {
    return commandOn(this.#target, `resize to ${width} by ${height}`, () => resize(this.#target, width, height));
  }

  /**
   * Until the test ends, runs `handler` whenever an action in this window is blocked while `locator` is visible. Gives
   * the function that ends this.
   */
  whenVisible(locator: Locator | LocatorInput, handler: (locator: Locator) => unknown): Promise<() => void> {
    const blocker = locator instanceof Locator ? locator : this.find(locator);
    return commandOn(this.#target, `watch for ${blocker.toString()}`, () => {
      if (typeof handler !== 'function') throw new TypeError('the handler must be a function');
      return Promise.resolve(whenVisible(targetOf(blocker)!, blocker.toString(), () => handler(blocker)));
    });
  }

  /** Presses a key in whatever has the focus: `Escape`, `Shift+Tab`. */
  press(key: string): Promise<void> {
    return commandOn(this.#target, `press ${showChord(key)}`, () =>
      sendKeys(new Wait(this.#target), chordSteps(key, this.#target.userContext)),
    );
  }

  /** Types into whatever has the focus. */
  type(text: string, options?: WaitOptions & { delay?: number }): Promise<void> {
    const work = () => typeIntoFocused(new Wait(this.#target, options), text, options?.delay);
    return this.#checked('type text', options, work, 'delay');
  }

  /** Runs `action`, and gives the window or tab that it opens. */
  popup(action: Action, options?: WaitOptions): Promise<Browser> {
    return this.#checked('wait for a new window', options, async () =>
      Browser.of(this.#target.userContext, await waitForPopup(this.#target, action, options)),
    );
  }

  /** This user's open windows and tabs, oldest first. */
  windows(): Promise<Browser[]> {
    const { userContext } = this.#target;
    return commandOn(this.#target, 'list the windows', async () =>
      (await userContext.context.tabs()).map((tab) => Browser.of(userContext, tab)),
    );
  }

  /** Another tab of the same user. */
  newWindow(): Promise<Browser> {
    const { userContext } = this.#target;
    return commandOn(this.#target, 'open a window', async () =>
      Browser.of(userContext, await userContext.context.newTab()),
    );
  }

  close(): Promise<void> {
    return commandOn(this.#target, 'close the window', () => this.#target.tab.close());
  }

  /** Runs `action`, accepts the alert, confirmation or prompt that it opens, and gives that dialog. */
  acceptDialog(action: Action, options?: WaitOptions & { text?: string }): Promise<Dialog> {
    const work = () => answerDialog(this.#target, { accept: true, text: options?.text }, action, options);
    return this.#checked('accept a dialog', options, work, 'text');
  }

  dismissDialog(action: Action, options?: WaitOptions): Promise<Dialog> {
    return this.#checked('dismiss a dialog', options, () =>
      answerDialog(this.#target, { accept: false }, action, options),
    );
  }

  /** Runs `action`, and gives the file that it downloads, once that is complete. */
  download(action: Action, options?: WaitOptions): Promise<Download> {
    return this.#checked('download a file', options, () => download(this.#target, action, options));
  }

  /**
   * Answers, changes, delays or aborts this user's requests that fit `pattern`, until the test ends. The latest route
   * comes first. Gives the function that removes it.
   */
  route(pattern: UrlPattern, answer: RouteAnswer | RouteHandler): Promise<() => Promise<void>> {
    return commandOn(this.#target, `route ${String(pattern)}`, async () => {
      const remove = await this.#target.userContext.traffic.route(pattern, answer);
      return () => commandOn(this.#target, `remove the route ${String(pattern)}`, remove);
    });
  }

  /** Plays the server for this user's new WebSockets that fit `pattern`, until the test ends. Gives what removes it. */
  routeSocket(pattern: UrlPattern, handler: SocketHandler): Promise<() => Promise<void>> {
    return commandOn(this.#target, `route the socket ${String(pattern)}`, async () => {
      const remove = await this.#target.userContext.traffic.routeSocket(pattern, handler);
      return () => commandOn(this.#target, `remove the route ${String(pattern)}`, remove);
    });
  }

  /** Adds them to this user's requests for the origin of `baseUrl`, in place of the last, until the test ends. */
  setHeaders(headers: Record<string, string>, options?: HeaderOptions): Promise<void> {
    return commandOn(this.#target, 'set headers', () => this.#target.userContext.traffic.setHeaders(headers, options));
  }

  /** Gives the first request that fits `pattern` and is sent from now on. `action` is what causes it. */
  waitForRequest(
    pattern: UrlPattern | ((request: PageRequest) => boolean),
    action?: Action | WaitOptions,
    options = typeof action === 'object' ? action : undefined,
  ): Promise<PageRequest> {
    const cause = typeof action === 'function' ? action : () => {};
    const what = typeof pattern === 'function' ? 'a request' : `a request to ${String(pattern)}`;
    return commandOn(this.#target, `wait for ${what}`, () => waitForRequest(this.#target, pattern, cause, options), {
      isUrgent: true,
    });
  }

  /** Gives the first response that fits `pattern` and arrives from now on. `action` is what causes it. */
  waitForResponse(
    pattern: UrlPattern | ((response: PageResponse) => boolean),
    action?: Action | WaitOptions,
    options = typeof action === 'object' ? action : undefined,
  ): Promise<PageResponse> {
    const cause = typeof action === 'function' ? action : () => {};
    const what = typeof pattern === 'function' ? 'a response' : `a response from ${String(pattern)}`;
    return commandOn(this.#target, `wait for ${what}`, () => waitForResponse(this.#target, pattern, cause, options), {
      isUrgent: true,
    });
  }

  /** Until the test ends. */
  setOffline(offline = true): Promise<void> {
    return commandOn(this.#target, `go ${offline ? 'offline' : 'online'}`, () =>
      this.#target.userContext.traffic.setOffline(offline),
    );
  }

  cookies(): Promise<Cookie[]> {
    return commandOn(this.#target, 'read the cookies', () => this.#target.userContext.context.cookies());
  }

  /** Without a `domain`, it is for the current page's host, or else for that of `baseUrl`. */
  setCookie(cookie: Pick<Cookie, 'name' | 'value'> & Partial<Cookie>): Promise<void> {
    return commandOn(this.#target, `set the cookie ${cookie.name}`, () => setCookie(this.#target, cookie));
  }

  clearCookies(): Promise<void> {
    return commandOn(this.#target, 'clear the cookies', () => this.#target.userContext.context.clearCookies());
  }

  /** Answers HTTP authentication challenges from `origin`, by default that of `baseUrl`, and from no other. */
  authenticate({
    username,
    password,
    origin = '/',
  }: {
    username: string;
    password: string;
    origin?: string;
  }): Promise<void> {
    return commandOn(this.#target, `authenticate as ${username}`, () =>
      authenticate(
        this.#target,
        resolveUrl(origin, this.#target.userContext.settings.baseUrl).origin,
        username,
        password,
      ),
    );
  }

  /** Gives the cookies and storage, and saves them if given a path. */
  saveState(path?: string): Promise<BrowserState> {
    return commandOn(this.#target, 'save the state', () => saveState(this.#target, path));
  }

  /** Takes what `saveState` gave, or its file. Open a page afterwards. */
  loadState(state: BrowserState | string): Promise<void> {
    return commandOn(this.#target, 'load the state', () =>
      writeState(this.#target, stateFrom(state, this.#target.userContext.settings.root)),
    );
  }

  /** Runs `signIn` the first time that a worker meets this name, and later loads the state that it left. */
  signInOnce(name: string, signIn: Action): Promise<void> {
    return commandOn(this.#target, `sign in once as ${name}`, () => signInOnce(this.#target, name, signIn));
  }

  /** The real selenium-webdriver `WebDriver`, on this window. */
  driver(): Promise<WebDriver> {
    return commandOn(this.#target, 'get the driver', () => driverOf(this.#target));
  }

  /** A command that refuses options other than `timeout` and `keys`. */
  #checked<T>(title: string, options: object | undefined, work: () => Promise<T>, ...keys: string[]): Promise<T> {
    return commandOn(this.#target, title, () => {
      checkOptions(options, ...keys);
      return work();
    });
  }
}
