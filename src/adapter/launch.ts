// The main process of `selenaut mocha`. It starts the project's Mocha with register.ts loaded, and writes the reports.
import { mkdtempSync, rmSync } from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { readConfigFile } from '../config/config-file.js';
import type { Flags } from '../config/flags.js';
import { loadPlan } from '../config/load.js';
import { browserFor } from '../config/lookup.js';
import type { RunPlan, Settings } from '../config/settings.js';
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
import { within } from '../support/time.js';
import { FOLDER_VARIABLE, type JournalEntry, readJournals, writeHandoff } from './handoff.js';
import { report } from './report.js';

// Mocha answers Ctrl-C by running its hooks, which may take a while.
const INTERRUPT_MS = 5000;

/** Gives the exit code. */
export async function runMocha(
  flags: Flags,
  steady: boolean,
  args: string[],
  interrupted: Promise<void>,
): Promise<number> {
  const startedAt = Date.now();
  // Loading the plan reads .env, which the suite does not expect unless it reads that itself.
  const env = { ...process.env };
  const loaded = loadPlan(flags);
  if (loaded.variants.length > 1)
    throw new SetupError('selenaut mocha uses one browser. Choose a single one, or a job without variants.');
  const folder = mkdtempSync(path.join(os.tmpdir(), 'selenaut-mocha-'));
  const services = new Services();
  try {
    await clearReports(loaded.out);
    const moved = flags.browser !== undefined ? 'browser' : flags.grid !== undefined ? 'grid' : undefined;
    const plan = await startServers(loaded, services, moved !== undefined);
    writeHandoff(folder, { plan, secrets: knownSecrets(), steady, moved, pageErrors: pageErrorsFor(plan, flags) });
    const commit = currentCommit(plan.root);
    const outcome = await spawnMocha(args, { ...env, [FOLDER_VARIABLE]: folder }, plan.root, interrupted);
    const entries = readJournals(folder);
    await endForgottenSessions(entries);
    // As after --version, --list-reporters or a mistake in Mocha's arguments.
    if (entries.length === 0) return outcome.code;
    return await report(plan, entries, { ...outcome, startedAt, commit: await commit, alias: flags.browser });
  } finally {
    await Promise.all([stopAllProcesses(), services.stop()]);
    rmSync(folder, { recursive: true, force: true });
  }
}

async function startServers(plan: RunPlan, services: Services, isMoved: boolean): Promise<RunPlan> {
  const [{ settings }] = plan.variants;
  const browsers = isMoved ? [browserFor(settings, settings.browser)] : [];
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

async function spawnMocha(args: string[], env: NodeJS.ProcessEnv, root: string, interrupted: Promise<void>) {
  const command = [
    path.join(mochaFolder(root), 'bin', 'mocha.js'),
    ...['--require', packagePath('dist', 'adapter', 'register.js')],
    ...args,
  ];
  // In a group of its own, so that no browser outlives it, however it ends.
  const group = new ProcessGroup(process.execPath, command, { cwd: root, env, stdio: 'inherit' });
  void preloadReporters();
  const wasInterrupted = await Promise.race([group.exited.then(() => false), interrupted.then(() => true)]);
  if (wasInterrupted) {
    // On Windows, Mocha has had the console's Ctrl-C too, and any signal would end it before its hooks and browsers.
    if (process.platform !== 'win32') group.child.kill('SIGINT');
    await within(INTERRUPT_MS, group.exited, ignore);
  }
  const { exitCode, signalCode } = group.child;
  await group.stop();
  const code = wasInterrupted ? 130 : (exitCode ?? 128 + os.constants.signals[signalCode ?? 'SIGKILL']);
  return { code, wasInterrupted };
}

async function endForgottenSessions(entries: JournalEntry[]): Promise<void> {
  const open = new Map(entries.flatMap((entry) => (entry.type === 'session' ? [[entry.id, entry.grid]] : [])));
  const left = [...open].filter(([, grid]) => grid);
  if (left.length === 0) return;
  const { endGridSession } = await import('../session/grid-session.js');
  await Promise.all(left.map(([id, grid]) => endGridSession(grid!, id)));
}
