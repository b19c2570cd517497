import { SetupError } from '../support/errors.js';
import { unknownName } from '../support/nearest.js';
import { overlay } from './layers.js';
import { TASK_KEYS } from './schema/tasks.js';
import { type Tree, cycle, field, itemsOf, objectTree, textOf, without } from './tree.js';

type Jobs = ReadonlyMap<string, Tree>;

/** One of the jobs that a run is made of. */
export interface JobPart {
  /** The names that lead to it through `run`. Empty for the chosen job itself. */
  path: string[];
  settings: Tree;
}

/** Every `extend` and `run` must name a job, and none may lead back to where it started. */
export function checkJobLinks(jobs: Jobs): void {
  const sound = new Set<string>();
  function visit(name: string, trail: string[]): void {
    if (sound.has(name)) return;
    for (const link of ['extend', 'run'].flatMap((key) => itemsOf(field(jobs.get(name), key)))) {
      const target = textOf(link);
      if (!jobs.has(target)) throw new SetupError(`${link.at}: ${unknownName('job', target, jobs.keys())}`);
      if (trail.includes(target)) throw new SetupError(`${link.at}: The jobs form a cycle: ${cycle(trail, target)}.`);
      visit(target, [...trail, target]);
    }
    sound.add(name);
  }
  for (const name of jobs.keys()) visit(name, [name]);
}

/** A job with all that it inherits. */
export function inherit(jobs: Jobs, name: string, known = new Map<string, Tree>()): Tree {
  const job = jobs.get(name);
  if (!job) throw new SetupError(`--job: ${unknownName('job', name, jobs.keys())}`);
  const done = known.get(name);
  if (done) return done;
  const parents = itemsOf(field(job, 'extend')).map((parent) => inherit(jobs, textOf(parent), known));
  const whole = [...parents, without(job, 'extend', 'description')].reduce(overlay, objectTree(job.at));
  known.set(name, whole);
  return whole;
}

/** The job itself, or the jobs that it runs, with its own settings laid over theirs. */
export function* partsOf(jobs: Jobs, job: Tree): Generator<JobPart> {
  const own = without(job, 'run');
  const names = new Set(itemsOf(field(job, 'run')).map(textOf));
  if (names.size === 0) yield { path: [], settings: own };
  const shared = without(own, ...TASK_KEYS);
  for (const name of names) {
    for (const part of partsOf(jobs, inherit(jobs, name))) {
      yield { path: [name, ...part.path], settings: overlay(part.settings, shared) };
    }
  }
  if (names.size > 0 && TASK_KEYS.some((key) => field(own, key))) yield { path: [], settings: without(own, 'specs') };
}
