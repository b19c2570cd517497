import type { Browser } from '../browser/browser.js';
import { targetOf } from '../browser/context/subject.js';
import { forgetModules } from '../extensions/modules.js';
import { redact } from '../log/secrets.js';
import type { Resumption, Breakpoint } from '../runner/attempt/debugger.js';
import { SetupError } from '../support/errors.js';
import { Incomplete } from './evaluator.js';
import { defineBrowser, definePages, errorText, printed, valueOfLine } from './lines.js';
import { PickedElement } from './picked-element.js';
import { type Prompt, TerminalPrompt, UI_PROMPT } from './prompt.js';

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
    const value = await valueOfLine(browser, text);
    if (value !== undefined) show(printed(value));
  } catch (error) {
    if (error instanceof Incomplete) return false;
    show(errorText(error));
  }
  return true;
}

async function offer(browser: Browser, test: Breakpoint['test'] | undefined): Promise<void> {
  const { settings } = targetOf(browser)!.userContext.options;
  await defineBrowser(browser, test, show);
  if (!hasPages) await definePages(settings, show);
  hasPages = true;
  Object.assign(globalThis, {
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
      await definePages(settings, show);
    },
  });
}

function show(text: string): void {
  prompt!.show(redact(text));
}
