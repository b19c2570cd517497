import { inspect } from 'node:util';
import type { Browser } from '../browser/browser.js';
import { subjectOf, targetOf } from '../browser/context/subject.js';
import type { LocatorInput } from '../browser/context/target.js';
import { Locator } from '../browser/locator.js';
import { expect } from '../expect/expect.js';
import { forgetModules, loadSelenaut } from '../extensions/modules.js';
import { redact } from '../log/secrets.js';
import { openPage, type PageClass, type PathValues } from '../pages/page.js';
import type { Resumption, Breakpoint } from '../runner/attempt/debugger.js';
import { SetupError, toError } from '../support/errors.js';
import { evaluateLine, Incomplete } from './evaluator.js';
import { findClasses, type ProjectSettings } from './page-index/find-classes.js';
import { PickedElement } from './picked-element.js';
import { type Prompt, TerminalPrompt, UI_PROMPT } from './prompt.js';
import { scriptName, writePage } from './write/write-page.js';

const HELP = `  await browser.find('text=Save').click()   JavaScript, with browser, expect and your pages and commands
  const page = await open(SignInPage)       Open a page object
  type | id=user | ada                      A Selenese command
  pick()                                    Click an element, and get its locator
  addField()                                Add that element to the page object of its screen
  writePage('pages/cart.page.ts')           Write a page object for this screen, or add what its class lacks`;
const STOP_HELP = `  .continue or .c                           Go on with the test
  .step or .s                               Go on, and stop before its next step`;

const WORDS: Record<string, Resumption> = {
  '.exit': 'continue',
  '.continue': 'continue',
  '.c': 'continue',
  '.step': 'step',
  '.s': 'step',
};

// A disabled control, for one, gets no click.
const PICK_AT_MS = 10_000;

let prompt: Prompt | undefined;
let hasPages = false;
let picked: PickedElement | undefined;

/** Reads and runs lines until one says to go on, or the input ends. With a `reason`, a test has stopped here. */
export async function openConsole({
  browser,
  reason,
  test,
  hasUi,
}: Pick<Breakpoint, 'browser'> & Partial<Breakpoint>): Promise<Resumption> {
  const help = `${HELP}\n${reason ? STOP_HELP : '  .exit                                     Leave'}`;
  const needsHelp = !prompt && !hasUi;
  prompt ??= hasUi ? UI_PROMPT : new TerminalPrompt();
  picked = undefined;
  // The UI's workers last, and read the page objects anew for each run.
  if (hasUi) hasPages = false;
  await offer(browser, test);
  show(reason ? `\n${reason}\n${needsHelp ? help : ''}`.trimEnd() : help);
  try {
    for (let text = ''; ;) {
      const line = await prompt.next(text ? '... ' : 'selenaut> ');
      if (line === undefined) return 'continue';
      if (Object.hasOwn(WORDS, line.trim())) return WORDS[line.trim()]!;
      if (line.trim() === '.help') show(help);
      else if ((text += `${line}\n`).trim() === '' || (await answer(browser, text.trim()))) text = '';
    }
  } finally {
    prompt.rest();
  }
}

/** False if the text needs further lines. */
async function answer(browser: Browser, text: string): Promise<boolean> {
  try {
    const cells =
      /^\|?\s*[a-z]\w*\s*\|(?!\|)/.test(text) &&
      text
        .replace(/^\||(?<!\|)\|$/g, '')
        .split(/(?<![\\|])\|(?!\|)/)
        .map((cell) => cell.trim().replaceAll('\\|', '|'));
    const value: unknown = await (cells ? browser.selenium.doCommand(cells[0]!, cells.slice(1)) : evaluateLine(text));
    if (value !== undefined) show(printed(value));
  } catch (error) {
    if (error instanceof Incomplete) return false;
    const { name, message } = toError(error);
    show(/^(Assertion|Setup)?Error$/.test(name) ? message : `${name}: ${message}`);
  }
  return true;
}

/** Text of several lines, such as an outline, is shown as it is, so that it can be read and copied. */
function printed(value: unknown): string {
  const subject = subjectOf(value);
  if (subject) return `[${(value as object).constructor.name} ${subject.describe()}]`;
  return typeof value === 'string' && value.includes('\n') ? value : inspect(value, { depth: 4 });
}

async function offer(browser: Browser, test: Breakpoint['test'] | undefined): Promise<void> {
  const { settings, extensions } = targetOf(browser)!.userContext.options;
  await loadSelenaut();
  if (!hasPages) await definePages(settings);
  hasPages = true;
  for (const name of Object.keys(extensions.commands)) define(name, Reflect.get(browser.commands, name));
  Object.assign(globalThis, {
    browser,
    expect,
    test,
    open: (type: PageClass, values?: PathValues) => openPage(browser, type, values),
    async writePage(file: string, root?: LocatorInput | Locator) {
      const name = scriptName(file, "writePage('pages/cart.page.ts')");
      const located = root === undefined || root instanceof Locator ? root : browser.find(root);
      for (const line of await writePage(browser, name, { root: located })) show(line);
      forgetModules();
      await definePages(settings);
    },
    async pick(at?: { across: number; down: number }) {
      const stop = new AbortController();
      prompt!.onInterrupt = () => stop.abort();
      // The UI names a place in its picture of the window, as fractions of that.
      const click = async ({ across, down }: NonNullable<typeof at>) => {
        const { width, height } = await browser.evaluate(() => ({ width: innerWidth, height: innerHeight }));
        await browser.mouse.click(across * width, down * height);
      };
      const onReady = () => (at ? click(at) : show('Click an element in the browser.'));
      const signal = prompt === UI_PROMPT ? AbortSignal.timeout(PICK_AT_MS) : stop.signal;
      picked = await PickedElement.choose(browser, onReady, signal)
        .catch((error: unknown) => Promise.reject(signal.aborted ? new Error('No element was picked.') : error))
        .finally(() => (prompt!.onInterrupt = undefined));
      show(picked.describe());
    },
    async addField(name?: string) {
      if (!picked) throw new SetupError('Pick an element first.');
      show(await picked.addField(name));
      forgetModules();
      await definePages(settings);
    },
  });
}

async function definePages(settings: ProjectSettings): Promise<void> {
  const { classes, exports, problems } = await findClasses(settings, { onlyExported: true });
  for (const text of problems.values()) show(text);
  for (const { name, type } of classes.toReversed()) define(name, type);
  for (const [name, value] of exports)
    if (name !== 'default' || typeof value === 'function')
      define(name === 'default' ? (value as () => void).name : name, value);
}

const defined = new Set<string>();

/** Node's own globals stay as they are. */
function define(name: string, value: unknown): void {
  if (name in globalThis && !defined.has(name)) return;
  defined.add(name);
  Reflect.set(globalThis, name, value);
}

function show(text: string): void {
  prompt!.show(redact(text));
}
