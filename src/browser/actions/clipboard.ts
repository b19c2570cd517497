// By real keys in a window of its own: that needs no permission and no secure page, and the test's page sees no input.
import type { Tab } from '../../channel/channel.js';
import { poll } from '../../support/time.js';
import type { Target } from '../context/target.js';
import type { UserContext } from '../context/user-context.js';
import { chordSteps } from '../input/keyboard.js';
import { commandOn } from '../steps/command.js';
import { Wait } from '../waiting/wait.js';

/** The browser's clipboard, as plain text. It is emptied at the end of a test that has used it. */
export interface Clipboard {
  read(): Promise<string>;
  write(text: string): Promise<void>;
}

// It holds a selection, since some browsers fire no copy event without one. Its key-up comes after the work is done.
const field = (text: string) => `(() => {
  const field = document.body.appendChild(document.createElement('textarea'));
  const outcome = (window.outcome = {});
  field.value = 'x';
  field.oncopy = (event) => {
    event.preventDefault();
    event.clipboardData.setData('text/plain', (outcome.text = ${JSON.stringify(text)}));
  };
  field.onpaste = (event) => (outcome.text = event.clipboardData.getData('text/plain'));
  field.onkeyup = () => (outcome.isOver = true);
  field.focus();
  field.select();
  return '';
})()`;

/** Those whose test has used it. */
const userContexts = new WeakSet<UserContext>();

export function clipboardFor(target: Target): Clipboard {
  const use = (text?: string) => {
    const { userContext } = target;
    userContexts.add(userContext);
    userContext.atTestEnd(() => userContexts.delete(userContext) && exchange(userContext, ''), {
      outlastsContext: true,
    });
    return new Wait(target).answered(exchange(userContext, text));
  };
  return {
    read: () => commandOn(target, 'read the clipboard', () => use()),
    // The text is in no title, since it may be a password.
    write: (text) =>
      commandOn(target, 'write to the clipboard', async () => {
        if (typeof text !== 'string') throw new TypeError(`the clipboard takes text, not ${typeof text}`);
        await use(text);
      }),
  };
}

/** Copies `text`, or without one pastes. */
async function exchange(userContext: UserContext, text?: string): Promise<string> {
  const tab = await userContext.context.newTab();
  try {
    await tab.mainFrame.run(field(text ?? ''), 'page');
    await tab.input(chordSteps(`ControlOrMeta+${text === undefined ? 'v' : 'c'}`, userContext));
    const outcome = await poll(userContext.settings.timeout, () => outcomeIn(tab));
    if (!outcome) throw new Error('the browser did not take the keys for it');
    if (text !== undefined && outcome.text === undefined) throw new Error('the browser did not copy');
    // Some browsers fire no paste event for an empty clipboard.
    return outcome.text ?? '';
  } finally {
    await tab.close();
  }
}

async function outcomeIn(tab: Tab): Promise<{ text?: string } | undefined> {
  const outcome = JSON.parse(await tab.mainFrame.run('JSON.stringify(outcome)', 'page')) as {
    text?: string;
    isOver?: true;
  };
  return outcome.isOver && outcome;
}
