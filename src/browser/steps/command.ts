import { redact } from '../../log/secrets.js';
import { keepingProcessAlive } from '../../support/background.js';
import { ignore, InfrastructureError, isError, toError } from '../../support/errors.js';
import { pause } from '../../support/real-time.js';
import { noteCaller } from '../../support/stack.js';
import { connectionOf } from '../context/connecting.js';
import type { Target } from '../context/target.js';
import { CommandError, noteOrigin, Skip } from './errors.js';
import { shieldInputOutput } from './fake-ticks.js';
import { callerAt, isUsersCode, runInPhase, throwIfPhaseOver } from './phase.js';
import type { OpenStep, PendingCommand, StepStart } from './step.js';

const REFUSAL_MS = 20;

/** The step of a running command. Its title may change once more is known. */
export interface StepHandle {
  title: string;
  /** Shows as failed, though it does not throw. */
  failed?: boolean;
}

export interface CommandOptions extends Pick<StepStart, 'target' | 'locator' | 'isUrgent'> {
  /** Its window, if it has no `target`. */
  on?: Target;
  /** Makes the error for a `CommandError`, in place of `Cannot <title>`. */
  fail?: (after: string, lines: string[]) => Error;
  /** The work is the user's own code, whose errors stay as they are. */
  runsUserCode?: boolean;
  /** Stands for the call, when the step comes from a file that is not code. */
  site?: Error;
}

/** A promise that knows whether anyone has waited for it. */
class TrackedPromise<T> extends Promise<T> {
  onAwaited?: () => void;
  onExcused?: () => void;

  static override get [Symbol.species](): PromiseConstructor {
    return Promise;
  }

  override then<A = T, B = never>(...handlers: Parameters<Promise<T>['then']>): Promise<A | B> {
    this.onAwaited?.();
    return super.then(...handlers) as Promise<A | B>;
  }
}

export function callSite(): Error {
  const limit = Error.stackTraceLimit;
  Error.stackTraceLimit = 24;
  const site = new Error();
  Error.stackTraceLimit = limit;
  return site;
}

/** Runs one step of a test: reported, refused after its phase, and failing with the stack of the user's call. */
export function command<T>(
  title: string,
  work: (step: StepHandle) => Promise<T>,
  options: CommandOptions = {},
): Promise<T> {
  shieldInputOutput(isUsersCode);
  const site = options.site ?? callSite();
  const on = options.on ?? options.target;
  const caller = callerAt(on);
  const outerSites = caller?.step?.sites ?? [];
  const step: StepHandle = { title };
  const pending: PendingCommand = { title, site, wasAwaited: false, runsUserCode: options.runsUserCode };
  const beginStep = caller?.isQuiet ? (): OpenStep => ({ end: ignore }) : caller?.phase.options.beginStep;
  const open = caller?.phase.isOver
    ? undefined
    : beginStep?.({ ...options, title, depth: caller!.depth, site, outerSites });
  const settle = () => pending.wasAwaited && !pending.running && caller?.phase.unfinished.delete(pending);

  const run = async () => {
    let failed = true;
    try {
      // A leftover loop that swallows its errors would otherwise never let the event loop turn again.
      if (caller?.phase.isOver && caller.phase.countRefusal() > 1) await pause(REFUSAL_MS, undefined, { ref: false });
      const connecting = on && connectionOf(on);
      if (connecting) await connecting;
      if (open?.before) await open.before();
      throwIfPhaseOver(caller?.phase);
      const inner = {
        matched: open?.matched,
        ready: open?.ready,
        uses: open?.uses,
        target: options.target,
        sites: [site, ...outerSites],
        runsUserCode: options.runsUserCode,
      };
      const value = await (caller ? runInPhase(caller.phase, () => work(step), caller.depth + 1, inner) : work(step));
      failed = step.failed ?? false;
      return value;
    } catch (error) {
      const thrown = withCaller(explain(error, step.title, site, options), site);
      const isAwaited = pending.wasAwaited && !caller?.phase.isOver;
      if (!(thrown instanceof Skip)) open?.threw?.(thrown, { isAwaited });
      if (caller?.phase.options.hasOtherRunner) hideSecrets(thrown);
      throw thrown;
    } finally {
      open?.end(step.title, failed);
      if (open?.after) await open.after();
    }
  };
  const running = run();
  pending.running = running.catch(ignore).then(() => {
    pending.running = undefined;
    settle();
  });
  caller?.phase.unfinished.add(pending);
  if (!options.runsUserCode) void keepingProcessAlive(pending.running);

  const tracked = new TrackedPromise<T>(
    (resolve, reject) => void pending.running!.then(() => running).then(resolve, reject),
  );
  // The missing await is reported at the end of the phase, which says more than an unhandled rejection would.
  void Promise.prototype.then.call(tracked, undefined, (error) => open ?? caller?.phase.stray(error));
  tracked.onExcused = () => {
    caller?.phase.unfinished.delete(pending);
    running.catch((error) => pending.wasAwaited || caller?.phase.stray(error));
  };
  tracked.onAwaited = () => {
    pending.wasAwaited = true;
    settle();
  };
  return tracked;
}

/** A command on a window as a whole. */
export function commandOn<T>(
  on: Target,
  title: string,
  work: (step: StepHandle) => Promise<T>,
  options?: CommandOptions,
): Promise<T> {
  return command(title, work, { ...options, on });
}

/** For a command whose work was synchronous. If it failed and nobody awaits it, the test still fails. */
export function needsNoAwait<T>(result: Promise<T>): Promise<T> {
  (result as TrackedPromise<T>).onExcused?.();
  return result;
}

const explained = new WeakSet<object>();

/** Lets an error from the user's own callback pass through a command unchanged. */
export async function asUsers<T>(callback: () => T | PromiseLike<T>): Promise<T> {
  try {
    return await callback();
  } catch (error) {
    if (typeof error === 'object' && error !== null) explained.add(error);
    throw error;
  }
}

/** A stack ends where a step has called back into the user's code, so each step on the way out adds its own caller. */
function withCaller(error: unknown, site: Error): unknown {
  if (isError(error) && !(error instanceof Skip)) noteCaller(error, site);
  return error;
}

function hideSecrets(error: unknown): void {
  if (!isError(error)) return;
  for (const key of ['message', 'stack'] as const) Reflect.set(error, key, redact(error[key] ?? ''));
}

function explain(thrown: unknown, title: string, site: Error, { fail, runsUserCode }: CommandOptions): unknown {
  if (thrown instanceof Skip || explained.has(thrown as object)) return thrown;
  if (runsUserCode && !(thrown instanceof CommandError)) return thrown;
  const cause = toError(thrown);
  const { lines = cause.message.split('\n'), afterMs } = cause as Partial<CommandError>;
  const after = afterMs === undefined ? '' : ` after ${(afterMs / 1000).toFixed(1)} s`;
  const indented = lines.map((line) => `  ${line}`);
  const message = [`Cannot ${title}${after}`, ...indented].join('\n');
  const Kind = cause instanceof InfrastructureError ? InfrastructureError : Error;
  const error = (cause instanceof CommandError && fail?.(after, indented)) || new Kind(message);
  error.stack = `${error.name}: ${error.message}\n${site.stack!.replace(/^.*\n/, '')}`;
  explained.add(error);
  noteOrigin(error, cause);
  return error;
}
