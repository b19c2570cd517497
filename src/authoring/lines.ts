// The names that a line of the console or of an agent can use, and how its value is shown.
import { inspect, type InspectOptions } from 'node:util';
import type { Browser } from '../browser/browser.js';
import { subjectOf, targetOf } from '../browser/context/subject.js';
import type { LocatorInput } from '../browser/context/target.js';
import { Locator } from '../browser/locator.js';
import { expect } from '../expect/expect.js';
import { forgetModules, loadSelenaut } from '../extensions/modules.js';
import { redactValue } from '../log/redact-value.js';
import { openPage, Page, type PageClass, type PathValues } from '../pages/page.js';
import type { TestContext } from '../runner/test-context.js';
import { toError } from '../support/errors.js';
import { evaluateLine } from './evaluator.js';
import { findClasses, type FoundClasses, type ProjectSettings } from './page-index/find-classes.js';
import { scriptName, writePage } from './write/write-page.js';

type Show = (text: string) => void;

const defined = new Set<string>();

/** JavaScript, or a Selenese command with `|` between its cells. */
export function valueOfLine(browser: Browser, text: string, limitMs?: number): Promise<unknown> {
  if (!/^\|?\s*[a-z]\w*\s*\|(?!\|)/.test(text)) return evaluateLine(text, limitMs);
  const [name, ...cells] = text
    .replace(/^\||(?<!\|)\|$/g, '')
    .split(/(?<![\\|])\|(?!\|)/)
    .map((cell) => cell.trim().replaceAll('\\|', '|'));
  return browser.selenium.doCommand(name!, cells);
}

/** Text of several lines, such as an outline, is shown as it is, so that it can be read and copied. */
export function printed(value: unknown, options: InspectOptions = {}): string {
  if (value instanceof Page) return `[${value.constructor.name}]`;
  const subject = subjectOf(value);
  if (subject) return `[${(value as object).constructor.name} ${subject.describe()}]`;
  return typeof value === 'string' && value.includes('\n')
    ? value
    : inspect(redactValue(value), { depth: 4, ...options });
}

export function errorText(error: unknown): string {
  const { name, message } = toError(error);
  return /^(Assertion|Setup)?Error$/.test(name) ? message : `${name}: ${message}`;
}

export async function defineBrowser(browser: Browser, test: TestContext | undefined, show: Show): Promise<void> {
  const { settings, extensions } = targetOf(browser)!.userContext.options;
  await loadSelenaut();
  for (const name of Object.keys(extensions.commands)) define(name, Reflect.get(browser.commands, name));
  // A line may set `browser` to another window.
  const current = () => Reflect.get(globalThis, 'browser') as Browser;
  Object.assign(globalThis, {
    browser,
    expect,
    test,
    open: (type: PageClass, values?: PathValues) => openPage(current(), type, values),
    async writePage(file: string, root?: LocatorInput | Locator) {
      const name = scriptName(file, "writePage('pages/cart.page.ts')");
      const located = root === undefined || root instanceof Locator ? root : current().find(root);
      for (const line of await writePage(current(), name, { root: located })) show(line);
      forgetModules();
      await definePages(settings, show);
    },
  });
}

export async function definePages(settings: ProjectSettings, show: Show, onlyExported = true): Promise<FoundClasses> {
  const found = await findClasses(settings, { onlyExported });
  for (const text of found.problems.values()) show(text);
  for (const { name, type } of found.classes.toReversed()) define(name, type);
  for (const [name, value] of found.exports)
    if (name !== 'default' || typeof value === 'function')
      define(name === 'default' ? (value as () => void).name : name, value);
  return found;
}

/** Node's own globals stay as they are. */
function define(name: string, value: unknown): void {
  if (name in globalThis && !defined.has(name)) return;
  defined.add(name);
  Reflect.set(globalThis, name, value);
}
