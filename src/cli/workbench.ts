// What the commands that use a browser without running specs have in common.
import { buffer } from 'node:stream/consumers';
import type { Flags } from '../config/flags.js';
import { loadPlan } from '../config/load.js';
import type { Schema } from '../config/schema/values.js';
import { type RunPlan, type Settings, webServersOf } from '../config/settings.js';
import { objectTree, type Tree } from '../config/tree.js';
import { resolveValue } from '../config/validate.js';
import { Variables } from '../config/variables.js';
import { loadExtensions } from '../extensions/load.js';
import { printable } from '../log/printable.js';
import { redact } from '../log/secrets.js';
import { BrowserPool } from '../runner/execute/browser-pool.js';
import { reusingServers, Services } from '../runner/services.js';
import { Workbench } from '../runner/workbench.js';
import { stopAllProcesses } from '../session/process-group.js';
import { messageOf, SetupError } from '../support/errors.js';
import { decodeText, isFile } from '../support/text-file.js';
import { flagName } from './arguments.js';
import { interruption } from './interruption.js';
import { BROWSER_FLAGS } from './plan-flags.js';

export function say(text: string): void {
  console.log(printable(redact(text)));
}

/** Checks flags as the same keys of a job are checked. */
export function optionsFrom<T>(schema: Schema<T>, flags: Record<string, string | string[] | boolean | undefined>): T {
  const fields = Object.entries(flags).flatMap(([key, value]): [string, Tree][] => {
    if (value === undefined || key in BROWSER_FLAGS) return [];
    const leaf = (each: string | boolean): Tree => ({ at: `--${flagName(key)}`, value: each, verbatim: true });
    return [[key, Array.isArray(value) ? { at: `--${flagName(key)}`, value: value.map(leaf) } : leaf(value)]];
  });
  return resolveValue(schema, objectTree('The command line', Object.fromEntries(fields)), new Variables(undefined));
}

/** The HTML on standard input, if `source` is `-`. */
export async function pipedHtml(source: string | undefined): Promise<string | undefined> {
  if (source !== '-') return undefined;
  const html = decodeText(await buffer(process.stdin), 'Standard input');
  if (html.trim() === '') throw new SetupError('Standard input is empty.');
  return html;
}

/** Gives the settings with the addresses. The project's web server is started if `url` leads to it and it is not up yet. */
export async function startServices(plan: RunPlan, url: string | undefined, services: Services): Promise<Settings> {
  const [{ settings }, ...others] = plan.variants;
  if (others.length > 0)
    throw new SetupError('This command uses one browser. Choose a single one, or a job without variants.');
  const servers = webServersOf(settings);
  const isRelative = url === undefined || (!URL.canParse(url) && url !== '-' && !isFile(url));
  const isOurs = servers.some((each) => 'url' in each && URL.parse(url ?? '')?.origin === new URL(each.url).origin);
  const served = isRelative || isOurs ? await services.startWebServers(reusingServers(plan)) : plan;
  await services.startGrids(plan, [settings.browsers[settings.browser]!]);
  return services.withGrids(served).variants[0].settings;
}

/** Gives the exit code. With `endsItself`, `work` hears of Ctrl-C and decides what to do. */
export async function withWorkbench(
  flags: Flags,
  url: string | undefined,
  work: (bench: Workbench, interrupted: Promise<void>) => Promise<number>,
  endsItself = false,
): Promise<number> {
  const plan = loadPlan(
    Object.fromEntries(Object.entries(flags).filter(([key]) => key in BROWSER_FLAGS || key === 'prefersLocal')),
  );
  const [services, pool, interrupted] = [
    new Services(),
    new BrowserPool({ browser() {}, notice: say }),
    interruption(),
  ];
  const run = async () => {
    const settings = await startServices(plan, url, services);
    return work(new Workbench(settings, await loadExtensions(settings.extensions, settings.root), pool), interrupted);
  };
  try {
    return await (endsItself ? run() : Promise.race([run(), interrupted.then(() => 130)]));
  } catch (error) {
    throw error instanceof SetupError ? error : new SetupError(messageOf(error));
  } finally {
    await pool.close();
    await Promise.all([stopAllProcesses(), services.stop()]);
  }
}
