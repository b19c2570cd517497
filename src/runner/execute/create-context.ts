import { Browser } from '../../browser/browser.js';
import type { UserContext } from '../../browser/context/user-context.js';
import { asUsers, command, needsNoAwait, type StepHandle } from '../../browser/steps/command.js';
import { openPage } from '../../pages/page.js';
import { InfrastructureError } from '../../support/errors.js';
import { Skip } from '../definition.js';
import { addedMembers } from '../test-case.js';
import type { TestContext } from '../test-context.js';
import type { AttemptRun } from './attempt.js';

export function createContext(
  run: AttemptRun,
  userContext: UserContext,
  browser: Browser,
  deferred: (() => unknown)[],
): TestContext {
  const { settings } = run.environment;
  const { alias, name, locale, timeZone } = userContext.options.browser;
  const { root, baseUrl, timeout } = settings;

  /** Work that turns out to be synchronous has finished, or thrown, when this returns. */
  const userStep = <T>(title: string, work: () => T | Promise<T>, onError: (error: unknown) => T | Promise<T>) => {
    let isAsync = false;
    const begin = async () => {
      const result = work();
      isAsync = typeof (result as Partial<Promise<T>> | undefined)?.then === 'function';
      return result;
    };
    const attempt = (step: StepHandle) =>
      asUsers(begin).catch((error) => {
        step.failed = true;
        return onError(error);
      });
    const done = command(title, attempt, { runsUserCode: true });
    return isAsync ? done : needsNoAwait(done);
  };

  const context: Partial<TestContext> = {
    browser,
    config: Object.freeze({
      root,
      baseUrl,
      timeout,
      testTimeout: run.testTimeout,
      browser: { alias, name, locale, timeZone },
      channel: userContext.channel.name,
      let: { ...settings.let },
    }),
    log: run.logFor('test'),
    open: (type, values) => openPage(browser, type, values),
    step: (title, work) => userStep(title, work, (error) => Promise.reject(error as Error)),
    verify(check) {
      if (typeof check !== 'function')
        throw new TypeError('verify() takes a function, as in this.verify(() => expect(…).to.have.text(…)).');
      const record = (error: unknown) =>
        error instanceof InfrastructureError || error instanceof Skip ? Promise.reject(error) : run.failSoftly(error);
      return userStep<unknown>('verify', check, record) as Promise<void>;
    },
    attach: (title, data) => run.result.attach(title, data),
    defer(cleanUp) {
      if (typeof cleanUp !== 'function')
        throw new TypeError('defer() takes a function, as in this.defer(() => api.remove(id)).');
      deferred.push(cleanUp);
    },
    pause: () => run.pause(),
    newBrowser: (other) =>
      command('open a second browser', async () => {
        const second = await run.openContext(other ?? alias, 'test');
        return Browser.of(second, second.context.firstTab);
      }),
  };
  for (const [name, method] of addedMembers)
    Reflect.set(context, name, (...args: never[]) => method(context as TestContext, ...args));
  return context as TestContext;
}
