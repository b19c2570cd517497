import path from 'node:path';
import { redact } from '../log/secrets.js';
import { SetupError } from '../support/errors.js';
import { readConfigFile } from './config-file.js';
import { loadEnvFile } from './environment.js';
import { debugging, type Flags, flagOverrides, flagSettings, flagsToRepeat, parseShard } from './flags.js';
import { inherit, partsOf } from './jobs.js';
import { overlay } from './layers.js';
import { type ResolvedVariant, resolveVariant } from './resolve.js';
import { runSettings } from './run-settings.js';
import { settingsSchema } from './schema/file.js';
import { TASK_KEYS } from './schema/tasks.js';
import type { RunPlan, RunSettings } from './settings.js';
import { type Tree, field, fieldsOf, itemsOf, merge, objectTree, resolveEach, textOf, without } from './tree.js';
import { checkAsWritten } from './validate.js';
import { Variables } from './variables.js';
import { applyChoice, combinations, describeChoice, publicLabels } from './variants.js';

export interface JobSummary {
  name: string;
  description?: string;
}

export interface JobSpecs {
  name: string;
  specs: string[];
  /** It has them from a job that it extends. */
  isInherited: boolean;
  /** It sets `baseUrl` or `webServer`. */
  hasApplication: boolean;
}

/** Resolves the configuration file, the job and the flags. Every fault in them is a `SetupError`. */
export function loadPlan(flags: Flags, root: string = process.cwd()): RunPlan {
  try {
    // Through JSON, as it goes to workers, so that an unset key is absent everywhere.
    return JSON.parse(JSON.stringify(buildPlan(flags, path.resolve(root)))) as RunPlan;
  } catch (error) {
    throw error instanceof SetupError ? new SetupError(redact(error.message)) : error;
  }
}

/** Where another program has the command line. */
export function flagsOfEnvironment(): Flags {
  return { config: process.env.SELENAUT_CONFIG, job: process.env.SELENAUT_JOB };
}

/** The jobs in the order of the file. Needs no variable to be set. */
export function listJobs(flags: Flags, root: string = process.cwd()): JobSummary[] {
  const { tree } = readConfigFile(root, flags.config);
  return [...fieldsOf(field(tree, 'jobs'))].map(([name, job]) => {
    const description = field(job, 'description');
    return description ? { name, description: textOf(description) } : { name };
  });
}

/** The jobs that list spec files of their own. One whose list needs a variable that is not set is left out. */
export function jobsWithSpecs(flags: Flags, root: string = process.cwd()): JobSpecs[] {
  const { jobs, layered } = readLayers({ config: flags.config }, root);
  const { usable } = resolveEach(jobs.keys(), (name): JobSpecs[] => {
    const job = inherit(jobs, name);
    const specs = field(job, 'specs');
    if (!specs || field(job, 'run')) return [];
    const variables = new Variables(field(layered(job), 'let'));
    return [
      {
        name,
        specs: itemsOf(specs).map((each) => variables.text(each)),
        isInherited: !field(jobs.get(name), 'specs'),
        hasApplication: ['baseUrl', 'webServer'].some((key) => field(job, key)),
      },
    ];
  });
  return Object.values(usable).flat();
}

/** For commands that only read or join reports. They need none of the variables that browsers and Grids do. */
export function loadRunSettings(flags: Flags, root: string = process.cwd()): Pick<RunSettings, 'out' | 'history'> {
  const { layered, job } = readLayers(flags, root);
  return runSettings(layered(job), root, ['out', 'history']);
}

function readLayers(flags: Flags, root: string) {
  loadEnvFile(root);
  const { file, tree } = readConfigFile(root, flags.config);
  const fromFlags = flagSettings(flags);
  checkAsWritten(settingsSchema, fromFlags);
  const top = without(tree, '$schema', 'version', 'jobs');
  const jobs = fieldsOf(field(tree, 'jobs'));
  const run = flags.jobs && { at: tree.at, value: flags.jobs.map((value) => ({ at: tree.at, value })) };
  const job = flags.job === undefined ? objectTree(tree.at, { run }) : inherit(jobs, flags.job);
  const layered = (settings: Tree): Tree => overlay(overlay(top, settings), fromFlags);
  return { file, jobs, job, layered };
}

function buildPlan(flags: Flags, root: string): RunPlan {
  const { file, jobs, job, layered } = readLayers(flags, root);

  const passes: (ResolvedVariant & { label: string; job?: string })[] = [];
  for (const part of partsOf(jobs, job)) {
    const settings = layered(part.settings);
    for (const choice of combinations(settings, passes.length)) {
      const chosen = applyChoice(settings, choice);
      const variables = new Variables(field(chosen, 'let'));
      const fromAxes = objectTree(chosen.at, { grid: choice.get('grid'), channel: choice.get('channel') });
      const resolved = resolveVariant(chosen, merge(fromAxes, flagOverrides(flags)), variables, root);
      const hasOnlyTasks = TASK_KEYS.some((key) => field(part.settings, key)) && !field(part.settings, 'specs');
      passes.push({
        ...resolved,
        label: describeChoice(part.path, choice, variables),
        job: [flags.job ?? [], part.path].flat().join('/') || undefined,
        settings: {
          ...resolved.settings,
          updateSnapshots: flags.updateSnapshots ?? false,
          debug: debugging(flags),
          specs: hasOnlyTasks ? [] : resolved.settings.specs,
        },
      });
    }
  }

  // Only now are the secrets of all variants known.
  const labels = publicLabels(passes.map(({ label }) => label));
  const workers = passes.flatMap((pass) => pass.workers ?? []);
  return {
    root,
    file,
    variants: passes.map(({ job, settings }, index) => ({
      label: labels[index],
      job,
      settings,
    })) as RunPlan['variants'],
    ...namedGrids(passes),
    workers: workers.length > 0 ? Math.min(...workers) : undefined,
    shard: flags.shard === undefined ? undefined : parseShard(flags.shard),
    lastFailed: flags.lastFailed,
    noHistory: flags.noHistory,
    flags: flagsToRepeat(flags),
    ...runSettings(layered(job), root),
  };
}

/** Where variants disagree about a Grid, the first that can use it stands for all. */
function namedGrids(passes: ResolvedVariant[]): Pick<RunPlan, 'grids' | 'unusableGrids'> {
  const lastFirst = passes.map(({ grids }) => grids).reverse();
  const grids = Object.fromEntries(lastFirst.flatMap(({ usable }) => Object.entries(usable)));
  const faults = lastFirst.flatMap(({ unusable }) => Object.entries(unusable));
  return { grids, unusableGrids: Object.fromEntries(faults.filter(([name]) => !Object.hasOwn(grids, name))) };
}
