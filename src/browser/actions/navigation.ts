import { LoadError, type LoadStage, LoadTimeoutError, type Tab } from '../../channel/channel.js';
import { addSecret } from '../../log/secrets.js';
import { explainLoadError } from '../../session/certificates.js';
import { ignore } from '../../support/errors.js';
import { unknownName } from '../../support/nearest.js';
import { within } from '../../support/time.js';
import type { Target } from '../context/target.js';
import { takeHadInput } from '../input/send.js';
import { decodeLeniently, resolveUrl, withoutCredentials } from '../network/urls.js';
import { CommandError } from '../steps/errors.js';
import { throwIfPhaseOver } from '../steps/phase.js';
import { Wait, type WaitOptions } from '../waiting/wait.js';

/** What is under way in these is what is left of a load of our own, and no page's wish. */
const withFailedLoad = new WeakSet<Tab>();

export interface OpenOptions extends WaitOptions {
  /** What to wait for: the load event, which is the default, `DOMContentLoaded`, or the start of the new document. */
  until?: 'load' | 'dom' | 'commit';
}

const STAGES = ['load', 'dom', 'commit'];

export async function navigate(target: Target, url: string, timeout?: number, until?: LoadStage): Promise<void> {
  if (until !== undefined && !STAGES.includes(until)) throw new TypeError(unknownName('until', String(until), STAGES));
  const { userContext, tab } = target;
  const resolved = resolveUrl(url, userContext.settings.baseUrl);
  if (resolved.username || resolved.password) {
    await authenticate(target, resolved.origin, decodeLeniently(resolved.username), decodeLeniently(resolved.password));
  }
  await load(target, timeout, (ms) => tab.navigate(withoutCredentials(resolved), ms, until)).catch((error: Error) => {
    if (!(error instanceof LoadError)) throw error;
    throw new CommandError(
      [`${withoutCredentials(resolved)} cannot be loaded: ${explainLoadError(error.message)}`],
      undefined,
      error,
    );
  });
}

export function authenticate(
  { userContext }: Target,
  origin: string,
  username: string,
  password: string,
): Promise<void> {
  addSecret(password);
  userContext.context.footprint?.cannotUndo('sent credentials');
  return userContext.context.authenticate({ origin, username, password });
}

export async function load(
  target: Target,
  timeout: number | undefined,
  begin: (timeoutMs: number) => Promise<void>,
): Promise<void> {
  const timeoutMs = timeout ?? target.userContext.settings.navigationTimeout;
  await letArrive(target, timeoutMs);
  const wait = new Wait(target, { timeout: timeoutMs + 2000 });
  await wait.until(() => Promise.resolve());
  throwIfPhaseOver();
  await wait.answered(begin(timeoutMs)).catch((error: Error) => {
    withFailedLoad.add(target.tab);
    throw error instanceof LoadTimeoutError ? new CommandError([error.message], timeoutMs) : error;
  });
}

export function traverse(target: Target, delta: -1 | 0 | 1, timeout?: number): Promise<void> {
  return load(target, timeout, (ms) => target.tab.traverse(delta, ms));
}

/** A new navigation would call off one that is under way, such as a form's post, and lose the cookies of its answer. */
export async function letArrive({ tab, userContext }: Target, timeoutMs: number): Promise<void> {
  const hasFailed = withFailedLoad.delete(tab);
  const mayBeLeaving = takeHadInput(tab) || (!hasFailed && userContext.channel.isSocket && tab.mayBeNavigating);
  if (!mayBeLeaving || userContext.isOver) return;
  // A script waits for the next document. The first gives the browser time to tell that there will be one.
  const ask = () => tab.mainFrame.run('""', userContext.engine.defaultWorld).catch(ignore);
  await within(timeoutMs, ask().then(ask), ignore);
}
