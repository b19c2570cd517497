import type { Browser } from '../browser/browser.js';
import { targetOf } from '../browser/context/subject.js';
import { CoreSession } from './core/session.js';
import { IdeSession } from './ide/session.js';
import type { Dialect } from './model.js';

const sessions = new WeakMap<Browser, IdeSession>();

/** From the first command on, this user's dialogs are Selenese's. */
export function sessionOf(browser: Browser): IdeSession {
  if (!sessions.has(browser)) {
    const { userContext, tab } = targetOf(browser)!;
    const core = new CoreSession(userContext, tab);
    userContext.events.answerUnplannedDialogs((dialog) => core.dialogs.answer(dialog));
    sessions.set(browser, new IdeSession(core));
  }
  return sessions.get(browser)!;
}

/** In a suite, a test begins in the main window with no dialog unread, and keeps the variables. */
export function beginTest(ide: IdeSession, dialect: Dialect): void {
  const { link, dialogs } = ide.core;
  [link.tab, link.frames, ide.browser, ide.frames] = [link.home, [], ide.windows[0]!, []];
  dialogs.unread.length = 0;
  dialogs.next = {};
  ide.core.expectsFailure = false;
  ide.core.waits.beginTest();
  ide.core.useDialect(dialect === 'ide' ? 'core' : dialect);
}
