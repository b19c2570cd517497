// The commands that a page cannot carry out by itself.
import { windowScreenshot } from '../../browser/actions/screenshot.js';
import { uploadPaths } from '../../browser/context/files.js';
import { sendKeys } from '../../browser/input/keyboard.js';
import { pause } from '../../support/real-time.js';
import type { DialogKind } from '../dialogs.js';
import { keySteps } from '../keys.js';
import { Mismatch } from '../model.js';
import type { CoreSession } from './session.js';
import { checkSyntax } from './user-extensions.js';
import { describeWindows, findWindow, open, selectFrame, selectWindow, waitForNewPage, waitUntil } from './windows.js';

export type NodeMethod = (session: CoreSession, target: string, value: string) => unknown;

export function milliseconds(text: string, otherwise?: number): number {
  if (text.trim() === '' && otherwise !== undefined) return otherwise;
  if (text.trim() === '' || !Number.isFinite(Number(text)))
    throw new Error(`${JSON.stringify(text)} is not a number of milliseconds`);
  return Math.max(0, Number(text));
}

const readDialog = (kind: DialogKind): NodeMethod =>
  async function ({ dialogs, link }) {
    if (!dialogs.first(kind)) await link.userContext.context.flush();
    const dialog = dialogs.take(kind);
    if (!dialog) throw new Mismatch(`There was no ${kind === 'confirm' ? 'confirmation' : kind}`);
    return kind === 'alert' ? dialog.message.replace(/\r?\n/g, ' ') : dialog.message;
  };
const hasDialog = (kind: DialogKind): NodeMethod =>
  async function ({ dialogs, link }) {
    await link.userContext.context.flush();
    return dialogs.first(kind) !== undefined;
  };
const fromAllWindows = (property: string): NodeMethod =>
  async function ({ link }) {
    const read = `String(${JSON.stringify(property)}.split('.').reduce((value, key) => value?.[key], window))`;
    return Promise.all((await describeWindows(link)).map(({ tab }) => tab.mainFrame.run(read, 'page')));
  };

const attachFile: NodeMethod = async ({ link }, locator, file) => {
  const paths = uploadPaths([file.replace(/^file:\/\//, '')], link.userContext.settings.root);
  await link.call('hold', [locator]);
  await (await link.chain(link.wait())).at(-1)!.setFiles('window.__selenautHeld', 'page', paths);
};

export const NODE_METHODS: Record<string, NodeMethod> = {
  doOpen: ({ link }, url) => open(link, url),
  doClose: ({ link }) => link.tab.close(),
  doBreak: ({ link }) => link.userContext.test?.pause(),
  doSelectFrame: ({ link }, locator) => selectFrame(link, locator),
  doSelectWindow: ({ link }, id) => selectWindow(link, id),
  doSelectPopUp: ({ link }, id) => selectWindow(link, id, true),
  doDeselectPopUp: ({ link }) => selectWindow(link, ''),
  doWaitForPageToLoad: ({ link }, ms) => waitForNewPage(link, milliseconds(ms, link.state.timeout)),
  doWaitForFrameToLoad: ({ link }, _, ms) => waitForNewPage(link, milliseconds(ms, link.state.timeout)),
  doWaitForPopUp: ({ link }, id, ms) =>
    waitUntil(
      link,
      milliseconds(ms, link.state.timeout),
      async () => ((await findWindow(link, id))?.isReady ? undefined : 'no such window has loaded'),
      link.home,
    ),
  doWaitForCondition: ({ link }, script, ms) =>
    waitUntil(link, milliseconds(ms, link.state.timeout), async () =>
      (await link.call('isTrue', [script])).value ? undefined : 'the condition is still false',
    ),
  // Old suites write the time in either cell.
  doPause: (session, ms, other) => pause(session.allow(milliseconds(ms || other, 0))),
  doSetSpeed: (session, ms) => void (session.speed = milliseconds(ms)),
  getSpeed: ({ speed }) => speed,

  async doSendKeys(session, locator, text) {
    const { link } = session;
    if ((await link.call('focusForKeys', [locator, text])).value === 'file') return attachFile(session, locator, text);
    const wait = link.wait();
    return sendKeys(wait, keySteps(text), (await link.chain(wait)).at(-1));
  },
  doAttachFile: attachFile,
  doCaptureScreenshot: ({ link }, path) => windowScreenshot(link.wait(), { path }),
  doCaptureEntirePageScreenshot: ({ link }, path) => windowScreenshot(link.wait(), { path, fullPage: true }),

  doAnswerOnNextPrompt: ({ dialogs }, text) => void (dialogs.next.prompt = { accept: true, text }),
  doChooseCancelOnNextConfirmation: ({ dialogs }) => void (dialogs.next.confirm = { accept: false }),
  doChooseOkOnNextConfirmation: ({ dialogs }) => void (dialogs.next.confirm = { accept: true }),
  getAlert: readDialog('alert'),
  getConfirmation: readDialog('confirm'),
  getPrompt: readDialog('prompt'),
  isAlertPresent: hasDialog('alert'),
  isConfirmationPresent: hasDialog('confirm'),
  isPromptPresent: hasDialog('prompt'),

  getAllWindowIds: fromAllWindows('name'),
  getAllWindowNames: fromAllWindows('name'),
  getAllWindowTitles: fromAllWindows('document.title'),
  getAttributeFromAllWindows: (session, property) => fromAllWindows(property)(session, '', ''),

  doAddScript(session, source, id) {
    checkSyntax(source, 'the script');
    session.setScript(id || source, source);
  },
  doRemoveScript: (session, id) => session.setScript(id, undefined),
  async doRollup(session, name, args) {
    const rows = (await session.link.call('expandRollup', [name, args])).value as [string, string, string][];
    await session.nested(async () => {
      for (const [command, target, value] of rows) await session.run(command, [target, value]);
    });
  },
  assertErrorOnNext: (session) => void (session.expectsFailure = true),
  assertFailureOnNext: (session) => void (session.expectsFailure = true),
};
