// Starts the project's Mocha with register.ts loaded, and passes on what its processes say.
import os from 'node:os';
import { readConfigFile } from '../config/config-file.js';
import type { Flags } from '../config/flags.js';
import { browserFor } from '../config/lookup.js';
import type { BrowserSettings, RunPlan, Settings } from '../config/settings.js';
import { field } from '../config/tree.js';
import { addSecret, knownSecrets } from '../log/secrets.js';
import { mochaScript } from '../runner/project-mocha.js';
import { OpenSessions } from '../session/open-sessions.js';
import { ProcessGroup } from '../session/process-group.js';
import { ignore } from '../support/errors.js';
import { packagePath } from '../support/package.js';
import { within } from '../support/time.js';
import { Inbox } from './mailbox.js';
import type { FromMocha, Handoff } from './messages.js';

// Mocha answers Ctrl-C by running its hooks, which may take a while.
const INTERRUPT_MS = 5000;
const KEPT_OUTPUT = 4000;

export interface Launch extends Pick<Handoff, 'plan' | 'steady' | 'sendsSteps' | 'trial'> {
  flags: Flags;
  args: string[];
  env: NodeJS.ProcessEnv;
  interrupted: Promise<void>;
  onMessage(message: FromMocha): void;
}

export interface MochaExit {
  code: number;
  /** If one has ended it. */
  signal?: string;
  wasInterrupted: boolean;
  /** The end of it, in a trial. */
  errorOutput: string;
}

/** Runs Mocha once. */
export async function launchMocha(launch: Launch): Promise<MochaExit> {
  const { plan, flags, steady, sendsSteps, trial, args, env, interrupted } = launch;
  const command = [mochaScript(plan.root), '--require', packagePath('dist', 'adapter', 'register.js'), ...args];
  const sessions = new OpenSessions();
  const [moved, pageErrors] = [movedBy(flags), pageErrorsFor(plan, flags)];
  const inbox = new Inbox(
    { plan, secrets: knownSecrets(), steady, sendsSteps, moved, pageErrors, trial },
    (message) => {
      if (message.type === 'secrets') message.secrets.forEach(addSecret);
      else if (message.type === 'session') sessions.note(message.id, message.grid);
      else launch.onMessage(message);
    },
  );
  // In a group of its own, so that neither a browser nor the inbox outlives it, however it ends.
  const group = new ProcessGroup(process.execPath, command, {
    cwd: plan.root,
    env: { ...env, ...inbox.env },
    stdio: trial ? ['ignore', 'ignore', 'pipe'] : 'inherit',
    scratch: inbox.folder,
  });
  let errorOutput = '';
  if (trial) group.child.stderr!.on('data', (text) => (errorOutput = `${errorOutput}${text}`.slice(-KEPT_OUTPUT)));
  const wasInterrupted = await Promise.race([group.exited.then(() => false), interrupted.then(() => true)]);
  if (wasInterrupted) {
    // On Windows, Mocha has had the console's Ctrl-C too, and any signal would end it before its hooks and browsers.
    if (process.platform !== 'win32') group.child.kill('SIGINT');
    await within(INTERRUPT_MS, group.exited, ignore);
  }
  const { exitCode, signalCode } = group.child;
  inbox.close();
  await group.stop();
  await sessions.endAll();
  const code = wasInterrupted ? 130 : (exitCode ?? 128 + os.constants.signals[signalCode ?? 'SIGKILL']);
  return { code, signal: signalCode ?? undefined, wasInterrupted, errorOutput };
}

/** The browsers whose Grids must be started. */
export function movedBrowsers({ variants: [{ settings }] }: RunPlan, flags: Flags): BrowserSettings[] {
  return movedBy(flags) ? [browserFor(settings, settings.browser)] : [];
}

function movedBy({ browser, grid }: Flags): Handoff['moved'] {
  return browser !== undefined ? 'browser' : grid !== undefined ? 'grid' : undefined;
}

/** A suite that has never heard of page errors must not start to fail for them. */
function pageErrorsFor(plan: RunPlan, { config, job = '' }: Flags): Settings['pageErrors'] {
  const { tree } = readConfigFile(plan.root, config);
  const layers = [tree, field(field(tree, 'jobs'), job)];
  const { pageErrors } = plan.variants[0].settings;
  const isSet = layers.some((layer) => field(field(layer, 'pageErrors'), 'action'));
  return isSet || pageErrors.action !== 'fail' ? pageErrors : { ...pageErrors, action: 'warn' };
}
