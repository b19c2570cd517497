// The main process of `selenaut mocha`. It starts the project's Mocha with register.ts loaded, and writes the reports.
import { mkdtempSync, rmSync } from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { readConfigFile } from '../config/config-file.js';
import type { Flags } from '../config/flags.js';
import { loadPlan } from '../config/load.js';
import { browserFor } from '../config/lookup.js';
import type { BrowserSettings, RunPlan, Settings } from '../config/settings.js';
import { field } from '../config/tree.js';
import { knownSecrets } from '../log/secrets.js';
import { clearReports } from '../report/clear.js';
import { preloadReporters } from '../report/write.js';
import { currentCommit } from '../runner/commit.js';
import { mochaFolder } from '../runner/project-mocha.js';
import { Services } from '../runner/services.js';
import { ProcessGroup, stopAllProcesses } from '../session/process-group.js';
import { ignore, SetupError } from '../support/errors.js';
import { packagePath } from '../support/package.js';
import { realNow } from '../support/real-time.js';
import { within } from '../support/time.js';
import { FOLDER_VARIABLE, type Handoff, type JournalEntry, readJournals, writeHandoff } from './handoff.js';
import { report } from './report.js';

// Mocha answers Ctrl-C by running its hooks, which may take a while.
const INTERRUPT_MS = 5000;
const KEPT_OUTPUT = 4000;

interface Ending {
  code: number;
  wasInterrupted: boolean;
  /** The end of it, in a trial. */
  errorOutput: string;
}

/** Gives the exit code. */
export async function runMocha(
  flags: Flags,
  steady: boolean,
  args: string[],
  interrupted: Promise<void>,
): Promise<number> {
  const startedAt = realNow();
  // Loading the plan reads .env, which the suite does not expect unless it reads that itself.
  const env = { ...process.env };
  const loaded = loadPlan(flags);
  checkOneVariant(loaded);
  const services = new Services();
  try {
    await clearReports(loaded.out);
    const plan = await startServers(loaded, services, flags);
    const commit = currentCommit(plan.root);
    void preloadReporters();
    const { entries, ...outcome } = await launchMocha({ plan, flags, steady, args, env, interrupted });
    // As after --version, --list-reporters or a mistake in Mocha's arguments.
    if (entries.length === 0) return outcome.code;
    return await report(plan, entries, { ...outcome, startedAt, commit: await commit, alias: flags.browser });
  } finally {
    await Promise.all([stopAllProcesses(), services.stop()]);
  }
}

export function checkOneVariant({ variants }: RunPlan): void {
  if (variants.length > 1)
    throw new SetupError('selenaut mocha uses one browser. Choose a single one, or a job without variants.');
}

export interface Launch extends Pick<Handoff, 'plan' | 'steady' | 'trial'> {
  flags: Flags;
  args: string[];
  env: NodeJS.ProcessEnv;
  interrupted: Promise<void>;
}

/** Runs Mocha once, and gives what its processes have recorded. */
export async function launchMocha(launch: Launch): Promise<Ending & { entries: JournalEntry[] }> {
  const { plan, flags, steady, trial, env } = launch;
  const folder = mkdtempSync(path.join(os.tmpdir(), 'selenaut-mocha-'));
  try {
    const [moved, pageErrors] = [movedBy(flags), pageErrorsFor(plan, flags)];
    writeHandoff(folder, { plan, secrets: knownSecrets(), steady, moved, pageErrors, trial });
    const ending = await spawnMocha({ ...launch, env: { ...env, [FOLDER_VARIABLE]: folder } });
    const entries = readJournals(folder);
    await endForgottenSessions(entries);
    return { ...ending, entries };
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

function movedBy({ browser, grid }: Flags): Handoff['moved'] {
  return browser !== undefined ? 'browser' : grid !== undefined ? 'grid' : undefined;
}

/** The browsers whose Grids must be started. */
export function movedBrowsers({ variants: [{ settings }] }: RunPlan, flags: Flags): BrowserSettings[] {
  return movedBy(flags) ? [browserFor(settings, settings.browser)] : [];
}

async function startServers(plan: RunPlan, services: Services, flags: Flags): Promise<RunPlan> {
  const browsers = movedBrowsers(plan, flags);
  const [served] = await Promise.all([services.startWebServers(plan), services.startGrids(plan, browsers)]);
  return services.withGrids(served);
}

/** A suite that has never heard of page errors must not start to fail for them. */
function pageErrorsFor(plan: RunPlan, { config, job = '' }: Flags): Settings['pageErrors'] {
  const { tree } = readConfigFile(plan.root, config);
  const layers = [tree, field(field(tree, 'jobs'), job)];
  const { pageErrors } = plan.variants[0].settings;
  const isSet = layers.some((layer) => field(field(layer, 'pageErrors'), 'action'));
  return isSet || pageErrors.action !== 'fail' ? pageErrors : { ...pageErrors, action: 'warn' };
}

async function spawnMocha({ plan: { root }, args, env, trial, interrupted }: Launch): Promise<Ending> {
  const command = [
    path.join(mochaFolder(root), 'bin', 'mocha.js'),
    ...['--require', packagePath('dist', 'adapter', 'register.js')],
    ...args,
  ];
  // In a group of its own, so that no browser outlives it, however it ends.
  const group = new ProcessGroup(process.execPath, command, {
    cwd: root,
    env,
    stdio: trial ? ['ignore', 'ignore', 'pipe'] : 'inherit',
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
  await group.stop();
  const code = wasInterrupted ? 130 : (exitCode ?? 128 + os.constants.signals[signalCode ?? 'SIGKILL']);
  return { code, wasInterrupted, errorOutput };
}

async function endForgottenSessions(entries: JournalEntry[]): Promise<void> {
  const open = new Map(entries.flatMap((entry) => (entry.type === 'session' ? [[entry.id, entry.grid]] : [])));
  const left = [...open].filter(([, grid]) => grid);
  if (left.length === 0) return;
  const { endGridSession } = await import('../session/grid-session.js');
  await Promise.all(left.map(([id, grid]) => endGridSession(grid!, id)));
}
