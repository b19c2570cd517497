import path from 'node:path';
import type { Flags } from '../config/flags.js';
import { loadPlan, loadRunSettings } from '../config/load.js';
import { SetupError } from '../support/errors.js';
import { unknownName } from '../support/nearest.js';
import { relativePath } from '../support/stack.js';
import { defineCommand, flagName } from './arguments.js';
import { interruption } from './interruption.js';
import { BROWSER_FLAGS, STARTING_FLAGS } from './plan-flags.js';
import { say, withWorkbench } from './workbench.js';

const EXAMPLE = 'selenaut pages write /cart --out pages/cart.page.ts';

const FLAGS = {
  out: {
    value: 'FILE',
    help: 'For write: the .ts or .js file of the class. For repair and coverage: the report folder.',
  },
  path: { value: 'PATH', help: 'For write: its static path, such as /{owner}/{repo}, in place of a guess.' },
  live: { help: 'For check: open each page on the application, in place of its stored views.' },
  json: { help: 'For check: print JSON.' },
  apply: { help: 'For repair: apply the patch too.' },
  ...STARTING_FLAGS,
} as const;

type Given = Flags & Partial<Record<'path' | 'state' | 'after', string> & Record<'live' | 'json' | 'apply', boolean>>;

// Each action, with the flags that are for it.
const ACTIONS: Record<
  string,
  [run: (flags: Given, url?: string) => Promise<number>, ...flags: (keyof typeof FLAGS)[]]
> = {
  write: [write, 'out', 'path', 'state', 'after'],
  check: [check, 'live', 'json', 'state', 'after'],
  repair: [repair, 'out', 'apply'],
  coverage: [coverage, 'out'],
};

export default defineCommand({
  usage: 'write URL --out FILE | check [--live] | repair [--apply] | coverage [options]',
  positionals: 2,
  flags: { ...FLAGS, ...BROWSER_FLAGS },
  run(flags, [action = '', url]) {
    if (!Object.hasOwn(ACTIONS, action))
      throw new SetupError(unknownName('pages action', action, Object.keys(ACTIONS)));
    const [run, ...own] = ACTIONS[action]!;
    const foreign = Object.keys(flags).find((key) => key in FLAGS && !(own as string[]).includes(key));
    if (foreign) throw new SetupError(`--${flagName(foreign)} is not for pages ${action}.`);
    if (action !== 'write' && url !== undefined) throw new SetupError(`Unexpected argument ${JSON.stringify(url)}.`);
    return run(flags, url);
  },
});

async function write({ out, path: pagePath, state, after, ...flags }: Given, url?: string): Promise<number> {
  const [{ fromStartingPoint }, { writePageAt }, { scriptName }] = await Promise.all([
    import('../authoring/starting-point.js'),
    import('../authoring/write/open-screen.js'),
    import('../authoring/write/write-page.js'),
  ]);
  if (url === undefined && after === undefined) throw new SetupError(`Name a page, as in: ${EXAMPLE}`);
  const file = scriptName(out, EXAMPLE);
  return withWorkbench(flags, after === undefined ? url : undefined, (bench) =>
    fromStartingPoint(bench, { state, after }, async (browser) => {
      for (const line of await writePageAt(browser, url, file, { path: pagePath })) say(line);
      return 0;
    }),
  );
}

async function check({ live = false, json = false, state, after, ...flags }: Given): Promise<number> {
  const { checkPages, Stored } = await import('../authoring/check/command.js');
  if (!live && (state ?? after) !== undefined) throw new SetupError('--state and --after are for pages check --live.');
  const stored = new Stored(process.cwd());
  const work = (bench: Parameters<typeof checkPages>[0]) =>
    checkPages(bench, stored, { live, json, state, after, say });
  return live ? withWorkbench(flags, undefined, work) : withLocalBrowser(flags, work);
}

async function repair({ apply = false, ...flags }: Given): Promise<number> {
  const [{ repair }, { notice }] = await Promise.all([
    import('../authoring/repair/repair.js'),
    import('../runner/stress/stress.js'),
  ]);
  return repair(loadPlan(flags), { apply, interrupted: interruption(), say, progress: notice });
}

async function coverage(flags: Given): Promise<number> {
  const { Stored, writeCoverage } = await import('../authoring/check/command.js');
  const stored = new Stored(process.cwd());
  const file = path.join(loadRunSettings(flags).out, 'coverage.html');
  return withLocalBrowser(flags, async (bench) => {
    await writeCoverage(bench, stored, file, say);
    say(`Report: ${relativePath(process.cwd(), file)}`);
    return 0;
  });
}

/** Stored views need neither the application nor a Grid. */
function withLocalBrowser(flags: Flags, work: Parameters<typeof withWorkbench>[2]): Promise<number> {
  return withWorkbench({ ...flags, prefersLocal: true }, 'about:blank', work);
}
