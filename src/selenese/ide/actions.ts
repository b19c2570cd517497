import { focus } from '../../browser/actions/text-fields.js';
import { targetOf } from '../../browser/context/subject.js';
import { sendKeys } from '../../browser/input/keyboard.js';
import { aim } from '../../browser/input/pointer.js';
import type { Locator } from '../../browser/locator.js';
import { resolveUrl } from '../../browser/network/urls.js';
import { Wait } from '../../browser/waiting/wait.js';
import type { InputStep } from '../../channel/channel.js';
import { addSecret } from '../../log/secrets.js';
import { pause } from '../../support/real-time.js';
import { milliseconds } from '../core/node-methods.js';
import type { DialogKind } from '../dialogs.js';
import { keySteps } from '../keys.js';
import { Mismatch } from '../model.js';
import { dialogOf } from './checks.js';
import { nativeOption } from './locators.js';
import type { IdeCommand, Step } from './session.js';
import { windowSizeIn } from './window-size.js';

const on =
  (act: (element: Locator, step: Step) => unknown): IdeCommand =>
  async (step) =>
    act(await step.element(), step);
const isFileField = (element: Locator) => element.attribute('type').then((type) => type === 'file');

/** Runs in the page. Selenium's getAttribute prefers the live property to the markup. */
function seleniumAttribute(element: HTMLElement, name: string): string | null {
  const property: unknown = name === 'style' ? element.style.cssText : Reflect.get(element, name);
  if (typeof property === 'boolean') return property ? 'true' : null;
  return typeof property === 'string' && (property !== '' || name === 'value') ? property : element.getAttribute(name);
}

function position(text: string): { x: number; y: number } | undefined {
  const [x, y] = text.split(',').map(Number);
  if (text.trim() === '') return undefined;
  if (!Number.isFinite(x! + y!)) throw new Error(`${JSON.stringify(text)} is not a pair of numbers such as 10,20`);
  return { x: x!, y: y! };
}

const mouse = (type?: 'down' | 'up', isAt = false): IdeCommand =>
  on(async (element, { value }) => {
    const wait = new Wait(targetOf(element)!);
    const { point, frame } = await wait.until(() =>
      aim(wait, { presses: 0, allowCover: true, position: isAt ? position(value) : undefined }),
    );
    const steps: InputStep[] = [
      { type: 'move', ...point! },
      ...(type ? [{ type, button: 'left', count: 1 } as const] : []),
    ];
    await sendKeys(wait, steps, frame);
  });

const store = (read: (step: Step) => unknown, cell: 'target' | 'value' = 'value'): IdeCommand =>
  async function (step) {
    const value = await read(step);
    if (step.row[cell] !== '') step.ide.core.variables[step.row[cell]] = value;
  };
const countMatches = store(({ ide, target }) => ide.find(target).count());
const runScript = store(({ ide, row }) => ide.script(row.target));

async function optionIn(
  element: Locator,
  locator: string,
): Promise<Exclude<ReturnType<typeof nativeOption>, { id: string }>> {
  const option = nativeOption(locator);
  return typeof option === 'object' && 'id' in option
    ? { value: await element.find(`id=${option.id}`).value() }
    : option;
}

const changeSelection = (isAdded: boolean): IdeCommand =>
  on(async (element, { value }) => {
    const chosen = () =>
      element.evaluate((list) => Array.from((list as HTMLSelectElement).selectedOptions, ({ index }) => index));
    const [before, option] = [await chosen(), await optionIn(element, value)];
    const find = (list: HTMLElement, wanted: typeof option) =>
      Array.from((list as HTMLSelectElement).options).findIndex((each) =>
        typeof wanted === 'string'
          ? each.text === wanted
          : 'value' in wanted
            ? each.value === wanted.value
            : each.index === wanted.index,
      );
    const index = await element.evaluate(find, option);
    if (index < 0) throw new Error(`there is no option ${value}`);
    await element.select(
      [...before.filter((each) => each !== index), ...(isAdded ? [index] : [])].map((each) => ({ index: each })),
    );
  });

const preset =
  (kind: DialogKind, accept: boolean): IdeCommand =>
  ({ ide, target }) =>
    void (ide.core.dialogs.next[kind] = { accept, text: kind === 'prompt' && accept ? target : undefined });

/** The dialog was answered when it opened, so this checks that it got the answer meant here. */
const answered = (kind: DialogKind, accept: boolean): IdeCommand =>
  async function (step) {
    const { answer } = await dialogOf(step.ide, kind);
    step.ide.core.dialogs.take(kind);
    if (kind === 'alert' || (answer.accept === accept && (answer.text ?? step.target) === step.target)) return;
    throw new Mismatch(
      `the dialog opened before the action that comes last before this command, and was ${answer.accept ? 'accepted' : 'dismissed'} then`,
    );
  };

export const ACTIONS: Record<string, IdeCommand> = {
  open({ ide, target }) {
    ide.frames = [];
    return ide.browser.open(resolveUrl(target, ide.core.link.state.baseUrl || undefined).href);
  },
  click: on((element) => element.click()),
  clickAt: on((element, { value }) => element.click({ position: position(value) })),
  doubleClick: on((element) => element.doubleClick()),
  doubleClickAt: on((element, { value }) => element.doubleClick({ position: position(value) })),
  check: on((element) => element.check()),
  uncheck: on((element) => element.uncheck()),
  type: on(async (element, { value }) => ((await isFileField(element)) ? element.upload(value) : element.fill(value))),
  editContent: on((element, { value }) => element.evaluate((each, html) => void (each.innerHTML = html), value)),
  sendKeys: on(async (element, { value }) => {
    if (await isFileField(element)) return element.upload(value);
    const wait = new Wait(targetOf(element)!);
    const { frameQuery, secret } = await focus(wait);
    if (secret) addSecret(value.replace(/[\ue000-\ue05d]/g, ''));
    await sendKeys(wait, keySteps(value), frameQuery.frame);
  }),
  select: on(async (element, { value }) => element.select(await optionIn(element, value))),
  addSelection: changeSelection(true),
  removeSelection: changeSelection(false),
  submit: on((element) =>
    element.evaluate((each) => HTMLFormElement.prototype.requestSubmit.call(each.closest('form'))),
  ),
  dragAndDropToObject: on((element, { ide, value }) => element.dragTo(ide.find(value).first())),
  mouseOver: mouse(),
  mouseMoveAt: mouse(undefined, true),
  mouseDown: mouse('down'),
  mouseDownAt: mouse('down', true),
  mouseUp: mouse('up'),
  mouseUpAt: mouse('up', true),
  mouseOut: on(async (element) => {
    const outside = (each: HTMLElement) => {
      const { left, top, right, bottom } = each.getBoundingClientRect();
      return top > 1
        ? [left, top - 2]
        : bottom < innerHeight - 2
          ? [left, bottom + 1]
          : left > 1
            ? [left - 2, top]
            : [Math.min(right + 1, innerWidth - 1), top];
    };
    const [x = 0, y = 0] = await element.evaluate(outside);
    await sendKeys(new Wait(targetOf(element)!), [{ type: 'move', x: Math.max(0, x), y: Math.max(0, y) }]);
  }),

  selectFrame({ ide, target }) {
    const index = /^index=(\d+)$/.exec(target)?.[1];
    if (target === 'relative=top') return void (ide.frames = []);
    if (target === 'relative=parent' || target === 'relative=up') return void ide.frames.pop();
    const element = index ? ide.scope.find('iframe, frame').nth(Number(index)) : ide.find(target).first();
    return element.attribute('src').then(() => ide.frames.push(ide.scope.frame(element)));
  },
  async selectWindow({ ide, target }) {
    const windows = await ide.windows[0]!.windows();
    const numbered = /^win_ser_(local|\d+)$/.exec(target)?.[1];
    const window = numbered
      ? windows[Number(numbered) || 0]
      : windows.find((each) => `handle=${ide.handleOf(each)}` === target);
    if (!window) throw new Error('there is no such window; write handle=${variable}');
    [ide.browser, ide.frames] = [window, []];
  },
  close: ({ ide }) => ide.browser.close(),
  setWindowSize({ ide, target, value }) {
    const size = windowSizeIn(target, value);
    if (!size) throw new Error('a size is written as 1280x800');
    ide.hasSetSize = true;
    return targetOf(ide.browser)!.tab.resize(...size);
  },

  runScript: ({ ide, row }) => ide.script(row.target),
  executeScript: runScript,
  executeAsyncScript: store(({ ide, row }) => ide.script(row.target, true)),
  store: store(({ target }) => target),
  storeJson: store(({ target }) => JSON.parse(target) as unknown),
  storeText: store(async (step) => (await step.element()).innerText()),
  storeValue: store(async (step) => (await step.element()).value()),
  storeTitle: (step) => store(({ ide }) => ide.browser.title(), step.row.value ? 'value' : 'target')(step),
  storeAttribute: store(({ ide, target }) =>
    ide
      .find(target.slice(0, target.lastIndexOf('@')))
      .first()
      .evaluate(seleniumAttribute, target.slice(target.lastIndexOf('@') + 1)),
  ),
  storeWindowHandle: store(({ ide }) => ide.handleOf(ide.browser), 'target'),
  storeXpathCount: countMatches,
  storeElementCount: countMatches,

  echo: ({ ide, target }) => ide.core.link.userContext.report('info', 'test', target),
  debugger: ({ ide }) => ide.core.link.userContext.test?.pause(),
  pause: ({ ide, target, value }) => pause(ide.core.allow(milliseconds(target || value, 0))),
  setSpeed: ({ ide, target }) => void (ide.core.speed = milliseconds(target)),

  answerOnNextPrompt: preset('prompt', true),
  chooseCancelOnNextPrompt: preset('prompt', false),
  chooseOkOnNextConfirmation: preset('confirm', true),
  chooseCancelOnNextConfirmation: preset('confirm', false),
  acceptAlert: answered('alert', true),
  acceptConfirmation: answered('confirm', true),
  dismissConfirmation: answered('confirm', false),
  answerPrompt: answered('prompt', true),
  dismissPrompt: answered('prompt', false),
  webdriverChooseOkOnVisibleConfirmation: answered('confirm', true),
  webdriverChooseCancelOnVisibleConfirmation: answered('confirm', false),
  webdriverAnswerOnVisiblePrompt: answered('prompt', true),
  webdriverChooseCancelOnVisiblePrompt: answered('prompt', false),
};
