import { loadPlan } from '../config/load.js';
import { gridFor } from '../config/lookup.js';
import type { GridSettings, RunPlan } from '../config/settings.js';
import { printable } from '../log/printable.js';
import { redact } from '../log/secrets.js';
import { localWorkers } from '../runner/schedule/capacity.js';
import { startGridServer } from '../session/grid-server.js';
import { describeOffers, readGridStatus } from '../session/grid-status.js';
import { stopAllProcesses } from '../session/process-group.js';
import { findBrowser, findDriver } from '../session/programs.js';
import { SetupError } from '../support/errors.js';
import { unknownName } from '../support/nearest.js';
import { defineCommand, numberFlag } from './arguments.js';
import { interruption } from './interruption.js';
import { PLAN_FLAGS } from './plan-flags.js';

const USUAL_PORT = 4444;

export default defineCommand({
  usage: 'start|status [name or URL] [options]',
  positionals: 2,
  flags: {
    config: PLAN_FLAGS.config,
    grid: { value: 'NAME|URL', help: 'The same as giving it as an argument.' },
    port: { value: 'N', help: `For start. Default: the Grid's "port", or ${USUAL_PORT}.` },
    slots: { value: 'N', help: 'For start: how many browsers run at once. Default: the cores.' },
    headed: PLAN_FLAGS.headed,
  },
  run({ config, headed, ...flags }, [action = '', named = flags.grid]) {
    if (action !== 'start' && action !== 'status')
      throw new SetupError(unknownName('grid action', action, ['start', 'status']));
    const plan = loadPlan({ config, headed });
    const grid = chosenGrid(plan, named, config, action);
    const port = numberFlag('--port', flags.port, 1, 65_535) ?? grid.port ?? USUAL_PORT;
    if (action === 'status') return status({ ...grid, url: grid.url ?? `http://127.0.0.1:${port}` });
    if (grid.url)
      throw new SetupError(`Grid "${grid.name}" has a "url" and no "autoStart", so it is not ours to start.`);
    return start(plan, { ...grid, port }, numberFlag('--slots', flags.slots, 1, 1000) ?? grid.slots ?? localWorkers());
  },
});

function chosenGrid(
  plan: RunPlan,
  named: string | undefined,
  config: string | undefined,
  action: string,
): GridSettings {
  const defaultGridOf = ({ variants: [{ settings }] }: RunPlan) => settings.browsers[settings.browser]?.grid;
  if (named) return named.includes('/') ? defaultGridOf(loadPlan({ config, grid: named }))! : gridFor(plan, named);
  const known = [defaultGridOf(plan), ...Object.values(plan.grids)].find(
    (grid) => grid && (action === 'status' || grid.autoStart),
  );
  return known ?? { name: 'local', headers: {}, queueTimeout: 0, autoStart: true, capabilities: {} };
}

async function status(grid: GridSettings): Promise<number> {
  const { nodes } = await readGridStatus(grid);
  const url = redact(grid.url!);
  if (!nodes) {
    console.log(`${url} answers, but does not list its nodes as Selenium Grid 4 does.`);
    return 0;
  }
  const lines = nodes.flatMap((node) => [
    `  ${node.uri}  ${node.availability}`,
    ...describeOffers([node]).map((offer) => `    ${offer}`),
  ]);
  console.log(printable([`${url}: ${nodes.length} ${nodes.length === 1 ? 'node' : 'nodes'}`, ...lines].join('\n')));
  return nodes.some(({ availability }) => availability === 'UP') ? 0 : 2;
}

async function start(plan: RunPlan, grid: GridSettings, slots: number): Promise<number> {
  const { browsers } = plan.variants[0].settings;
  const installed = ['chrome', 'edge', 'firefox', 'safari'].flatMap((alias) => {
    try {
      return findDriver(browsers[alias]!) && (findBrowser(browsers[alias]!) ?? alias === 'safari')
        ? [browsers[alias]!]
        : [];
    } catch {
      return [];
    }
  });
  if (installed.length === 0) throw new SetupError('No browser with a driver is installed. Run: selenaut doctor');
  const interrupted = interruption();
  const server = await Promise.race([startGridServer(grid, installed, slots, plan.root), interrupted]);
  if (server) {
    await status({ ...grid, url: server.url });
    console.log(`Ready. Run tests with --grid ${server.url}, and stop it with Ctrl-C.`);
  }
  await interrupted;
  await stopAllProcesses();
  return 130;
}
