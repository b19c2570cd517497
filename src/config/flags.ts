import { SetupError } from '../support/errors.js';
import { integer, milliseconds, type Schema } from './schema/values.js';
import type { Debugging, RunPlan } from './settings.js';
import { type Tree, objectTree } from './tree.js';
import { resolveValue } from './validate.js';
import { Variables } from './variables.js';

/** The command line, as `parseArgs` gives it. `loadPlan` checks the values. */
export interface Flags {
  config?: string;
  job?: string;
  baseUrl?: string;
  /** One alias, or several with commas between them. */
  browser?: string;
  grid?: string;
  channel?: string;
  workers?: string;
  retries?: string;
  timeout?: string;
  grep?: string;
  shard?: string;
  out?: string;
  tag?: string[];
  headed?: boolean;
  forbidOnly?: boolean;
  build?: string;
  failOnFlaky?: boolean;
  lastFailed?: boolean;
  noHistory?: boolean;
  repeat?: string;
  trace?: string;
  video?: string;
  updateSnapshots?: boolean;
  debug?: boolean;
  step?: boolean;
  slow?: string;
  fromRow?: string;
  /** No flag: a command sets it for work that needs no Grid. */
  prefersLocal?: boolean;
  /** No flag: in place of `job`, these run as if a job had them under `run`. */
  jobs?: string[];
}

/** Those that decide how a test runs and where its report goes, as against which tests run. */
export function flagsToRepeat(flags: Flags): Record<string, string> | undefined {
  const { config, job, baseUrl, browser, grid, channel, timeout, out } = flags;
  const all = { config, job, 'base-url': baseUrl, browser, grid, channel, timeout, out };
  const given = Object.entries(all).filter((entry): entry is [string, string] => entry[1] !== undefined);
  return given.length > 0 ? Object.fromEntries(given) : undefined;
}

/** The flags as a layer of settings. */
export function flagSettings(flags: Flags): Tree {
  const aliases = [
    ...new Set(
      flags.browser?.split(flags.browser.startsWith('*custom') ? /,(?=\*)/ : ',').map((alias) => alias.trim()),
    ),
  ];
  const several = aliases.length > 1;
  return objectTree('The command line', {
    baseUrl: flag('--base-url', flags.baseUrl),
    browser: several ? undefined : flag('--browser', aliases[0]),
    variants: several ? objectTree('--browser', { browser: flag('--browser', aliases) }) : undefined,
    grid: flag('--grid', flags.grid),
    channel: flag('--channel', flags.channel),
    workers: flag('--workers', flags.debug || flags.step ? '1' : flags.workers),
    retries: flag('--retries', flags.retries),
    timeout: flag('--timeout', flags.timeout),
    grep: flag('--grep', flags.grep),
    out: flag('--out', flags.out),
    tags: flags.tag?.length ? flag('--tag', flags.tag) : undefined,
    forbidOnly: flag('--forbid-only', flags.forbidOnly),
    build: flag('--build', flags.build),
    failOnFlaky: flag('--fail-on-flaky', flags.failOnFlaky),
    repeat: flag('--repeat', flags.repeat),
    trace: flag('--trace', flags.trace),
    video: flag('--video', flags.video),
  });
}

/** The flags that beat what an alias says. */
export function flagOverrides(flags: Flags): Tree {
  // Most often an unset shell variable, and a run meant for the Grid must not quietly start local browsers.
  if (flags.grid?.trim() === '') throw new SetupError('--grid: The value must be the name or the URL of a Grid.');
  return objectTree('The command line', {
    grid: flag('--grid', flags.grid ?? (flags.prefersLocal ? '' : undefined)),
    channel: flag('--channel', flags.channel),
    headless: flags.headed ? flag('--headed', false) : undefined,
  });
}

export function debugging({ debug = false, step = false, slow, fromRow }: Flags): Debugging {
  const number = (schema: Schema<number>, tree?: Tree) =>
    tree && resolveValue(schema, tree, new Variables(undefined), tree.at);
  return {
    atFailure: debug || step,
    atPause: debug || step,
    step,
    slowMs: number(milliseconds(0), flag('--slow', slow)) ?? 0,
    fromRow: number(integer(1), flag('--from-row', fromRow)),
  };
}

export function parseShard(shard: string): NonNullable<RunPlan['shard']> {
  const [index = 0, total = 0] = /^(\d{1,9})\/(\d{1,9})$/.exec(shard.trim())?.slice(1).map(Number) ?? [];
  if (index >= 1 && index <= total) return { index, total };
  throw new SetupError(`--shard: The value must be i/n with i from 1 to n, such as 2/5, not ${JSON.stringify(shard)}.`);
}

function flag(at: string, value: string | boolean | string[] | undefined): Tree | undefined {
  if (value === undefined) return undefined;
  if (!Array.isArray(value)) return { at, value, verbatim: true };
  return { at, value: value.map((item) => ({ at, value: item, verbatim: true })) };
}
