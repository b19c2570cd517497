import { spawnSync } from 'node:child_process';
import path from 'node:path';
import { openChannel } from '../channel/open.js';
import { loadPlan } from '../config/load.js';
import type { BrowserSettings, GridSettings } from '../config/settings.js';
import { printable } from '../log/printable.js';
import { redact } from '../log/secrets.js';
import { findJar, findJava } from '../session/grid-server.js';
import { describeOffers, readGridStatus } from '../session/grid-status.js';
import { startLocalSession } from '../session/local-session.js';
import { findBrowser, findDriver } from '../session/programs.js';
import { messageOf } from '../support/errors.js';
import { defineCommand } from './arguments.js';
import { PLAN_FLAGS } from './plan-flags.js';

const { config, job, browser, grid } = PLAN_FLAGS;

export default defineCommand({
  usage: '[options]',
  positionals: 0,
  flags: { config, job, browser, grid },
  async run(flags) {
    const plan = loadPlan(flags);
    const { settings } = plan.variants[0];
    const needed = plan.variants.map((variant) => variant.settings.browsers[variant.settings.browser]!);
    const needsServer = needed.some((each) => each.grid?.autoStart);
    const grids = new Map(
      [...Object.values(plan.grids), ...Object.values(settings.browsers).flatMap((each) => each.grid ?? [])].map(
        (each) => [each.name, each],
      ),
    );
    let isHealthy = true;
    const check = async (name: string, isNeeded: boolean, examine: () => Promise<string> | string) => {
      try {
        print('✓', name, await examine());
      } catch (error) {
        isHealthy &&= !isNeeded;
        print(isNeeded ? '✗' : '-', name, messageOf(error).replace(/^(Browser|Grid) "[^"]*":? /, ''));
      }
    };

    print('✓', 'Node', process.version);
    for (const each of Object.values(settings.browsers).filter((alias) => !alias.grid || alias.grid.autoStart)) {
      await check(
        `Browser ${each.alias}`,
        needed.some(({ alias }) => alias === each.alias),
        () => tryBrowser({ ...each, grid: undefined }),
      );
    }
    for (const [alias, problem] of Object.entries(settings.unusableBrowsers)) print('-', `Browser ${alias}`, problem);
    await check('Java', needsServer, javaVersion);
    const jars = [...grids.values()].filter(({ autoStart }) => autoStart).map(({ jar }) => jar);
    for (const jar of new Set(jars.length > 0 ? jars : [undefined])) {
      await check('Selenium server', needsServer, () => path.basename(findJar(plan.root, jar)));
    }
    for (const each of grids.values()) {
      if (!each.autoStart)
        await check(
          `Grid ${each.name}`,
          needed.some((alias) => alias.grid?.name === each.name),
          () => tryGrid(each),
        );
    }
    for (const [name, problem] of Object.entries(plan.unusableGrids)) print('-', `Grid ${name}`, problem);
    console.log(isHealthy ? '\nAll that a run needs by default works.' : '\nA run needs what is marked ✗.');
    return isHealthy ? 0 : 2;
  },
});

function print(mark: string, name: string, text: string): void {
  console.log(printable(redact(`${mark} ${name}: ${text.replace(/\n\s*/g, '\n    ')}`)));
}

/** Only a start shows that a browser and its driver fit together. */
async function tryBrowser(browser: BrowserSettings): Promise<string> {
  const session = await startLocalSession(browser);
  try {
    const notices: string[] = [];
    const channel = await openChannel(session, (text) => notices.push(text));
    const { name, version } = await channel.describe().finally(() => channel.close());
    const driver =
      findDriver(browser) ??
      (session.driver ? 'a driver from Selenium Manager' : 'no geckodriver, which only driver() and Grid need');
    return [
      `${name} ${version}, ${channel.name} channel`,
      [findBrowser(browser), driver].filter(Boolean).join(', '),
      ...notices,
    ].join('\n');
  } finally {
    await session.stop();
  }
}

function javaVersion(): string {
  const { stderr, status } = spawnSync(findJava(), ['-version'], { encoding: 'utf8', timeout: 20_000 });
  const [, version = '', major] = /version "((\d+)[^"]*)"/.exec(stderr) ?? [];
  if (status !== 0 || !(Number(major) >= 11))
    throw new Error(`The Selenium server needs Java 11 or later, and this is ${version || 'not working'}.`);
  return version;
}

async function tryGrid(grid: GridSettings): Promise<string> {
  const { nodes } = await readGridStatus(grid);
  const offers = nodes && describeOffers(nodes);
  if (offers?.length === 0) throw new Error(`${grid.url} answers, but has no node that is up.`);
  return [grid.url, ...(offers ?? ['it does not list its nodes'])].join('\n');
}
