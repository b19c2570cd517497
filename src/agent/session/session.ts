// Answers an agent's questions on one browser, and keeps the names that its lines use.
import { defineBrowser } from '../../authoring/lines.js';
import { Settling } from '../../browser/actions/settle.js';
import { Browser } from '../../browser/browser.js';
import { targetOf } from '../../browser/context/subject.js';
import type { UserContext } from '../../browser/context/user-context.js';
import { currentCaller } from '../../browser/steps/phase.js';
import type { Tab } from '../../channel/channel.js';
import type { Settings } from '../../config/settings.js';
import { eventually } from '../../expect/eventually.js';
import { Form } from '../../pages/form/form.js';
import { openPage, Page, type PageClass, type PathValues } from '../../pages/page.js';
import { Table } from '../../pages/table.js';
import type { FinishedTest } from '../../runner/after-test.js';
import { ignore, InfrastructureError, messageOf } from '../../support/errors.js';
import { pause, realNow } from '../../support/real-time.js';
import { poll, seconds, within } from '../../support/time.js';
import { keptFile, quoted } from '../answer-text.js';
import { failureText } from '../failure-text.js';
import type { Beginning, Question, SessionAnswer } from '../messages.js';
import { describeChanges } from './changes.js';
import { findOnScreen } from './find.js';
import { limitOfLine, Line, type Outcome } from './line.js';
import { lookAtPage, lookAtPart, newControls } from './look.js';
import type { News } from './news.js';
import { Project } from './project.js';
import { readScreen, type Screen } from './screen.js';

type Reply = Omit<SessionAnswer, 'type'>;

const LEAST_SILENCE_MS = 5000;
const LONGEST_SETTLING_MS = 1000;
const QUIET_MS = 50;
const LONGEST_RESTLESS_MS = 100;
const LONGEST_LULL_MS = 2000;

/** The browser is of no further use. */
class Loss extends Error {}

export class Session {
  readonly limitMs: number;
  readonly #project: Project;
  #browser: Browser;
  #tabs: Tab[] = [];
  /** What the last answer has told of. */
  #told?: Screen;
  #page: unknown;
  #line?: Line;
  #failuresTold = 0;

  constructor(
    browser: Browser,
    private readonly test: FinishedTest,
    private readonly settings: Settings,
    private readonly news: News,
  ) {
    this.limitMs = limitOfLine(settings);
    this.#project = new Project(settings, (problem) => news.add(problem));
    this.#browser = Browser.of(test.lastTarget.userContext, test.lastTarget.tab);
    for (const each of new Set([targetOf(browser)!.userContext, this.#userContext])) this.#follow(each);
  }

  async open({ url, state }: Beginning): Promise<Reply> {
    await this.#defineNames();
    const { text = '', hasFailed } = await this.#newLine().run(async () => {
      if (state !== undefined) await this.#browser.loadState(state);
      if (url !== undefined) await this.#browser.open(url);
    });
    if (hasFailed) return { code: 2, text };
    if (url === undefined)
      return this.#reply([`The page is blank. Go on with: await open(SomePage), or browser.open(URL)`], 0);
    return this.#guarded([], async () => {
      return this.#reply(await lookAtPage((this.#told = await this.#readOnceLoaded())), 0, { judgesErrors: false });
    });
  }

  async tellOfTest(): Promise<Reply> {
    await this.#defineNames();
    const { definition, failures } = this.test;
    const name = `${definition.facts.className}.${definition.facts.name}`;
    const verdict =
      failures.length > 0 ? `${name} failed, and stays at its failure.` : `${name} passed, and stays at its end.`;
    const lines = [verdict, ...this.#newFailures()];
    return this.#guarded(lines, async () => {
      lines.push(...(await lookAtPage((this.#told = await this.#read()))));
      return this.#reply(lines, failures.length > 0 ? 1 : 0);
    });
  }

  async answer(question: Question): Promise<Reply> {
    let screen: Screen | undefined;
    const unread = await this.#guarded([], async () => void (screen = await this.#read()));
    if (unread?.loss) return { ...unread, isUnbegun: true };
    // A line may be the way out of a page that cannot be read.
    if (question.type === 'do') return this.#do(question.code);
    if (!screen) return unread!;
    return this.#guarded([], () =>
      question.type === 'find' ? this.#find(screen!, question.text) : this.#look(screen!, question),
    );
  }

  /** An error that no `await` will meet. */
  stray(error: unknown): void {
    const phase = currentCaller()?.phase ?? this.#line?.phase;
    if (phase && !phase.isOver) phase.stray(error);
    else if (!phase?.wasCutShort) this.news.add(`An uncaught error: ${messageOf(error)}`);
  }

  get #userContext(): UserContext {
    return targetOf(this.#browser)!.userContext;
  }

  async #look(screen: Screen, { locator, screenshot }: Extract<Question, { type: 'look' }>): Promise<Reply> {
    const lines = await (locator === undefined ? lookAtPage((this.#told = screen)) : lookAtPart(screen, locator));
    if (screenshot) lines.push(`Screenshot: ${keptFile('screenshot.png', await this.#browser.screenshot())}`);
    return this.#reply(lines, 0, { judgesErrors: false });
  }

  async #find(screen: Screen, text: string): Promise<Reply> {
    const lines = await findOnScreen(screen, text);
    return this.#reply(lines.length > 0 ? lines : [`Nothing that is shown fits ${quoted(text)}.`], 0, {
      judgesErrors: false,
    });
  }

  async #do(code: string): Promise<Reply> {
    const { text, hasFailed, hasActed }: Outcome = await this.#newLine().evaluate(this.#browser, code);
    const soft = this.#newFailures();
    const lines = [...(text === undefined ? [] : [text]), ...soft];
    return this.#guarded(lines, async () => {
      if (hasActed && !hasFailed) await this.#settle();
      const [before, now] = [this.#told, await this.#read()];
      this.#told = now;
      // A page may move on while it is asked.
      const controls = await newControls(now).catch(() => []);
      const changes = [...describeChanges(before, now), ...(before?.address === now.address ? controls : [])];
      // The line's value is often the page that the next words are about.
      const isRepeated = text === `[${now.page?.of.name}]` && changes[0]?.startsWith('page is');
      return this.#reply([...lines.slice(isRepeated ? 1 : 0), ...changes], hasFailed || soft.length > 0 ? 1 : 0);
    });
  }

  #reply(lines: string[], code: number, { judgesErrors = true } = {}): Reply {
    const { lines: events, failsTest } = this.news.take(this.#userContext, this.settings);
    const text = [...lines, ...events].join('\n') || 'Done. No field has changed.';
    return { code: failsTest && judgesErrors ? 1 : code, text };
  }

  /** `lines` are what is known already, in case `work` fails. */
  async #guarded<T>(lines: string[], work: () => Promise<T>): Promise<T | Reply> {
    try {
      return await work();
    } catch (error) {
      const hasDied = this.#userContext.channel.isLost || error instanceof InfrastructureError;
      const loss = hasDied ? 'The browser has died.' : error instanceof Loss ? error.message : undefined;
      return { code: 1, text: [...lines, ...(loss ? [] : [messageOf(error)])].join('\n'), loss };
    }
  }

  async #settle(): Promise<void> {
    const settle = async () => {
      const deadline = realNow() + LONGEST_SETTLING_MS;
      do {
        await poll(deadline - realNow(), () => (this.news.awaitsAnswers ? undefined : true), 10);
        await new Settling(targetOf(this.#browser)!).settled(LONGEST_RESTLESS_MS, QUIET_MS);
      } while (this.news.awaitsAnswers && realNow() < deadline);
    };
    // Reading the screen says what is wrong with a page that is closed or silent.
    await Promise.race([
      settle().catch(ignore),
      pause(LONGEST_SETTLING_MS + LONGEST_RESTLESS_MS, undefined, { ref: false }),
    ]);
  }

  /** An application in one page may go on loading long after its document has. */
  async #readOnceLoaded(): Promise<Screen> {
    const began = realNow();
    for (;;) {
      await this.#settle();
      const screen = await this.#read();
      const isLoading = realNow() - Math.max(began, this.news.lastTrafficAt) < LONGEST_LULL_MS;
      const isAwaited = !screen.page && screen.unready.length > 0;
      if (!isAwaited || !isLoading || realNow() - began > this.settings.timeout) return screen;
    }
  }

  async #read(): Promise<Screen> {
    const silenceMs = Math.max(LEAST_SILENCE_MS, this.settings.timeout);
    await within(silenceMs, this.#findWindow(), () => {
      const { tab, userContext } = targetOf(this.#browser)!;
      if (userContext.channel.isSocket && tab.mayBeNavigating) throw new Error('The next page has not arrived yet.');
      throw new Loss(`The page has not answered for ${seconds(silenceMs)}.`);
    });
    const preferred = this.#page instanceof Page ? this.#page.constructor.name : undefined;
    const screen = await readScreen(this.#browser, await this.#project.indexOn(this.#browser), preferred);
    this.#page = screen.page?.value;
    return screen;
  }

  /** Tells of windows that have opened, leaves one that has closed, and waits until the page answers. */
  async #findWindow(): Promise<void> {
    const { tab, userContext } = targetOf(this.#browser)!;
    const tabs = await userContext.context.tabs();
    for (const [at, each] of tabs.entries())
      if (each !== tab && !this.#tabs.includes(each))
        this.news.add(`Another window is open. To go there: browser = (await browser.windows())[${at}]`);
    this.#tabs = tabs;
    if (!tabs.includes(tab)) {
      this.#browser = Browser.of(userContext, await userContext.mainTab());
      this.news.add('The window has closed, so browser is now the first one.');
    }
    await targetOf(this.#browser)!
      .tab.mainFrame.run('String()', userContext.engine.defaultWorld)
      .catch((error: unknown) => {
        if (error instanceof InfrastructureError) throw error;
      });
  }

  #newLine(): Line {
    return (this.#line = new Line(this.settings, (note) => this.news.add(note)));
  }

  /** Those of the test itself, and of `this.verify`. */
  #newFailures(): string[] {
    const fresh = this.test.failures.slice(this.#failuresTold);
    this.#failuresTold += fresh.length;
    return fresh.map(failureText);
  }

  #follow(userContext: UserContext): void {
    this.news.follow(userContext, (error) => this.stray(error));
  }

  async #defineNames(): Promise<void> {
    const accessor = (get: () => unknown, set: (value: unknown) => void) => ({ get, set, configurable: true });
    const page = () => {
      if (this.#page !== undefined) return this.#page;
      throw new Error(
        "There is no page, since no page class fits this screen. Use browser, or writePage('pages/NAME.page.ts').",
      );
    };
    const useWindow = (value: unknown) => {
      if (!(value instanceof Browser)) throw new TypeError('browser can only be set to another window.');
      if (targetOf(value)!.userContext !== this.#userContext) this.#follow(targetOf(value)!.userContext);
      this.#browser = value;
    };
    Object.defineProperties(globalThis, {
      page: accessor(page, (value) => (this.#page = value)),
      browser: accessor(() => this.#browser, useWindow),
    });
    await defineBrowser(this.#browser, this.test.self, (text) => this.news.add(text));
    const open = async (type: PageClass, values?: PathValues) =>
      (this.#page = await openPage(this.#browser, type, values));
    Object.assign(globalThis, { open, eventually, Form, Table });
  }
}
