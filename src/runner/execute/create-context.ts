import { Browser } from '../../browser/browser.js';
import { targetOf } from '../../browser/context/subject.js';
import type { UserContext } from '../../browser/context/user-context.js';
import { asUsers, callSite, command, commandOn, needsNoAwait, type StepHandle } from '../../browser/steps/command.js';
import { Skip } from '../../browser/steps/errors.js';
import { currentCaller, noteAssertion } from '../../browser/steps/phase.js';
import { openPage } from '../../pages/page.js';
import { InfrastructureError, withStack } from '../../support/errors.js';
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
  const { root, baseUrl, timeout } = userContext.settings;
  const on = targetOf(browser)!;

  /** Work that turns out to be synchronous has finished, or thrown, when this returns. */
  const userStep = <T>(title: string, work: () => T | Promise<T>, onError: (error: unknown) => T | Promise<T>) => {
    let isAsync = false;
    const begin = async () => {
      const result = work();
      isAsync = isThenable(result);
      return result;
    };
    const attempt = (step: StepHandle) =>
      asUsers(begin).catch((error) => {
        step.failed = true;
        return onError(error);
      });
    const done = command(title, attempt, { on, runsUserCode: true });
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
      return userStep('verify', failingOnFalse(check, callSite()), record);
    },
    attach: (title, data) => run.recorder.attach(title, data),
    defer(cleanUp) {
      if (typeof cleanUp !== 'function')
        throw new TypeError('defer() takes a function, as in this.defer(() => api.remove(id)).');
      deferred.push(cleanUp);
    },
    pause: () => run.pause(),
    newBrowser: (other) =>
      commandOn(on, 'open a second browser', async () => {
        // As with the first browser, waiting for it is not the test's time.
        const resume = currentCaller()?.phase.timeLimit.suspend();
        const second = await run.openContext(other ?? alias, 'test').finally(resume);
        return Browser.of(second, second.context.firstTab);
      }),
  };
  for (const [name, method] of addedMembers)
    Reflect.set(context, name, (...args: never[]) => method(context as TestContext, ...args));
  return context as TestContext;
}

/** A check that is synchronous stays so. */
function failingOnFalse(check: () => unknown, site: Error): () => void | Promise<void> {
  const judge = (result: unknown) => {
    if (result === true) noteAssertion({ check: 'hold', site });
    if (result === false) throw withStack(new Error('The check of verify() gave false'), site.stack ?? '');
  };
  return () => {
    const result = check();
    return isThenable(result) ? Promise.resolve(result).then(judge) : judge(result);
  };
}

function isThenable(value: unknown): boolean {
  return typeof (value as Partial<Promise<unknown>> | undefined)?.then === 'function';
}
