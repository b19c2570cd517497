import type { WebDriver } from 'selenium-webdriver';
import type { Cookie, Dialog, DialogAnswer, Tab } from '../channel/channel.js';
import { addSecret } from '../log/secrets.js';
import { unknownName } from '../support/nearest.js';
import { type Action, after, notYet } from './after.js';
import { asUsers, command } from './command.js';
import { evaluate } from './evaluate.js';
import type { Commands } from './extension.js';
import { saveFile } from './files.js';
import { chordSteps, sendKeys, typeText } from './keyboard.js';
import { authenticate, load, navigate, resolveUrl } from './navigation.js';
import type { PageResponse, RouteAnswer, RouteHandler, UrlPattern } from './routes.js';
import { Scope } from './scope.js';
import { type ScreenshotOptions, windowScreenshot } from './screenshot.js';
import { type BrowserState, readState, setCookies, stateFrom, writeState } from './state.js';
import { registerSubject } from './subject.js';
import type { Target } from './target.js';
import type { DialogPlan, UserContext } from './user-context.js';
import { Wait, type WaitOptions } from './wait.js';

export interface Download {
  /** As the browser would save it. */
  name: string;
  data: Buffer;
  text(): string;
  /** A relative path starts at the project root. Gives the full path. */
  saveAs(path: string): Promise<string>;
}

const windows = new WeakMap<Tab, Browser>();
/** States from `signInOnce`, for the life of this worker. */
const signIns = new Map<string, BrowserState>();

/** One window or tab. */
export class Browser extends Scope {
  /** The extensions' commands. */
  readonly commands: Commands;
  readonly #target: Target;

  /** @internal */
  static of(user: UserContext, tab: Tab): Browser {
    if (!windows.has(tab)) windows.set(tab, new Browser({ user, tab, frames: [], query: [] }));
    return windows.get(tab)!;
  }

  private constructor(target: Target) {
    super(target, { path: '' });
    this.#target = target;
    registerSubject(this, { kind: 'window', target, describe: () => 'the page' });
    const { commands } = target.user.options.extensions;
    this.commands = new Proxy(commands as unknown as Commands, {
      get: (_, name) => {
        if (typeof name === 'symbol' || name === 'then' || name === 'toJSON') return undefined;
        if (!Object.hasOwn(commands, name)) throw new Error(unknownName('command', name, Object.keys(commands)));
        return (...args: unknown[]) => command(name, () => asUsers(() => commands[name]!(this, ...args)));
      },
    });
  }

  /** Waits for the load event. A relative URL starts at `baseUrl`. */
  open(url: string, options?: WaitOptions): Promise<void> {
    return command(`open ${url}`, () => navigate(this.#target, url, options?.timeout));
  }

  back(options?: WaitOptions): Promise<void> {
    return this.#traverse('go back', -1, options);
  }

  forward(options?: WaitOptions): Promise<void> {
    return this.#traverse('go forward', 1, options);
  }

  reload(options?: WaitOptions): Promise<void> {
    return this.#traverse('reload', 0, options);
  }

  title(): Promise<string> {
    return this.#read('read the title', 'document.title');
  }

  url(): Promise<string> {
    return this.#read('read the URL', 'location.href');
  }

  /** A PNG image. */
  screenshot(options: ScreenshotOptions = {}): Promise<Buffer> {
    return command('take a screenshot', () =>
      windowScreenshot(new Wait(this.#target, { timeout: this.#target.user.settings.navigationTimeout }), options),
    );
  }

  /** Presses a key in whatever has the focus: `Escape`, `Shift+Tab`. */
  press(key: string): Promise<void> {
    const title = Array.from(key).length === 1 ? 'press a key' : `press ${key}`;
    return command(title, () => sendKeys(new Wait(this.#target), chordSteps(key, this.#target.user)));
  }

  /** Types into whatever has the focus. */
  type(text: string): Promise<void> {
    return command('type text', async () => {
      const { user, tab } = this.#target;
      const wait = new Wait(this.#target);
      const isSecret = await wait.until(() =>
        wait.answered(user.engine.call(tab.mainFrame, user.engine.defaultWorld, 'focusIsSecret()')),
      );
      if (isSecret === 'yes') addSecret(text);
      await typeText(wait, text);
    });
  }

  /** Runs `action`, and gives the window or tab that it opens. */
  popup(action: Action, options?: WaitOptions): Promise<Browser> {
    return command('wait for a new window', async () => {
      const { user } = this.#target;
      const before = await user.context.tabs();
      const tab = await after(this.#target, action, options, 'no window opened', async () =>
        (await user.context.tabs()).find((each) => !before.includes(each)),
      );
      // A new window shows a blank page until its own arrives. One that a script writes into stays at that address.
      const isSettled = `location.href !== 'about:blank' || document.body?.hasChildNodes() || document.title ? 'yes' : ''`;
      const wait = new Wait({ ...this.#target, tab }, options);
      await wait.until(
        async () => (await wait.answered(tab.mainFrame.run(isSettled, 'page'))) || notYet('it stays blank'),
      );
      return Browser.of(user, tab);
    });
  }

  /** This user's open windows and tabs, oldest first. */
  windows(): Promise<Browser[]> {
    const { user } = this.#target;
    return command('list the windows', async () => (await user.context.tabs()).map((tab) => Browser.of(user, tab)));
  }

  /** Another tab of the same user. */
  newWindow(): Promise<Browser> {
    const { user } = this.#target;
    return command('open a window', async () => Browser.of(user, await user.context.newTab()));
  }

  close(): Promise<void> {
    return command('close the window', () => this.#target.tab.close());
  }

  /** Runs `action`, accepts the alert, confirmation or prompt that it opens, and gives that dialog. */
  acceptDialog(action: Action, options?: WaitOptions & { text?: string }): Promise<Dialog> {
    return this.#answerDialog('accept a dialog', { accept: true, text: options?.text }, action, options);
  }

  dismissDialog(action: Action, options?: WaitOptions): Promise<Dialog> {
    return this.#answerDialog('dismiss a dialog', { accept: false }, action, options);
  }

  /** Runs `action`, and gives the file that it downloads, once that is complete. */
  download(action: Action, options?: WaitOptions): Promise<Download> {
    return command('download a file', async () => {
      const { context, settings } = this.#target.user;
      const next = await context.watchDownloads();
      const { name, data } = await after(
        this.#target,
        action,
        { timeout: options?.timeout ?? settings.navigationTimeout },
        'no download was completed',
        next,
      );
      return { name, data, text: () => data.toString(), saveAs: (file) => saveFile(settings.root, file, data) };
    });
  }

  /**
   * Answers, changes, delays or aborts this user's requests that fit `pattern`, until the test ends. The latest route
   * comes first. Gives the function that removes it.
   */
  route(pattern: UrlPattern, answer: RouteAnswer | RouteHandler): Promise<() => Promise<void>> {
    return command(`route ${String(pattern)}`, async () => {
      const remove = await this.#target.user.traffic.route(pattern, answer);
      return () => command(`remove the route ${String(pattern)}`, remove);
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
    return command(
      `wait for ${what}`,
      async () => {
        const watch = await this.#target.user.traffic.watchFor(pattern);
        return after(this.#target, cause, options, 'no response fits', watch.next).finally(watch.stop);
      },
      { isUrgent: true },
    );
  }

  /** Until the test ends. */
  setOffline(offline = true): Promise<void> {
    return command(`go ${offline ? 'offline' : 'online'}`, () => this.#target.user.traffic.setOffline(offline));
  }

  cookies(): Promise<Cookie[]> {
    return command('read the cookies', () => this.#target.user.context.cookies());
  }

  /** Without a `domain`, it is for the current page's host, or else for that of `baseUrl`. */
  setCookie(cookie: Pick<Cookie, 'name' | 'value'> & Partial<Cookie>): Promise<void> {
    return command(`set the cookie ${cookie.name}`, async () => {
      const { settings } = this.#target.user;
      const host = (await evaluate(this.#target, 'location.hostname', [])) as string;
      const domain = cookie.domain ?? (host || resolveUrl('/', settings.baseUrl).hostname);
      await setCookies(this.#target, [{ path: '/', httpOnly: false, secure: false, ...cookie, domain }]);
    });
  }

  clearCookies(): Promise<void> {
    return command('clear the cookies', () => this.#target.user.context.clearCookies());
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
    return command(`authenticate as ${username}`, () =>
      authenticate(this.#target, resolveUrl(origin, this.#target.user.settings.baseUrl).origin, username, password),
    );
  }

  /** Gives the cookies and local storage, and saves them if given a path. */
  saveState(path?: string): Promise<BrowserState> {
    return command('save the state', async () => {
      const state = await readState(this.#target);
      if (path !== undefined)
        await saveFile(this.#target.user.settings.root, path, JSON.stringify(state, null, 2), 0o600);
      return state;
    });
  }

  /** Takes what `saveState` gave, or its file. Open a page afterwards. */
  loadState(state: BrowserState | string): Promise<void> {
    return command('load the state', () => writeState(this.#target, stateFrom(state, this.#target.user.settings.root)));
  }

  /** Runs `signIn` the first time that a worker meets this name, and later loads the state that it left. */
  signInOnce(name: string, signIn: Action): Promise<void> {
    return command(`sign in once as ${name}`, async () => {
      const { settings, browser } = this.#target.user.options;
      const key = JSON.stringify([name, settings.baseUrl, browser.alias]);
      const saved = signIns.get(key);
      if (saved) return writeState(this.#target, saved);
      await asUsers(signIn);
      signIns.set(key, await readState(this.#target));
    });
  }

  /** The real selenium-webdriver `WebDriver`, on this window. */
  driver(): Promise<WebDriver> {
    const { user, tab } = this.#target;
    const around = (name: string, send: () => Promise<unknown>) =>
      command(
        `driver: ${name}`,
        () => {
          if (user.isOver) throw new Error('This driver belongs to a test that has ended.');
          if (name === 'quit')
            throw new Error('Selenaut quits the driver itself, after the last test that uses its browser.');
          return send();
        },
        { runsUserCode: true },
      );
    return command('get the driver', () => tab.driver(around));
  }

  #traverse(title: string, delta: -1 | 0 | 1, options?: WaitOptions): Promise<void> {
    return command(title, () => load(this.#target, options?.timeout, (ms) => this.#target.tab.traverse(delta, ms)));
  }

  #read(title: string, expression: string): Promise<string> {
    const { user, tab } = this.#target;
    return command(title, () => {
      const wait = new Wait(this.#target);
      return wait.until(() => wait.answered(tab.mainFrame.run(expression, user.engine.defaultWorld)));
    });
  }

  #answerDialog(title: string, answer: DialogAnswer, action: Action, options?: WaitOptions): Promise<Dialog> {
    return command(title, async () => {
      const { dialogPlans, channel, context } = this.#target.user;
      const plan: DialogPlan = { answer };
      dialogPlans.push(plan);
      // Plain WebDriver notices a dialog only when a command runs into it.
      const seen = async () => plan.seen ?? (channel.isSocket ? undefined : context.flush().then(() => plan.seen));
      return after(this.#target, action, options, 'no dialog opened', seen).finally(() =>
        dialogPlans.splice(dialogPlans.indexOf(plan), 1),
      );
    });
  }
}
