// The plan for a command that names spec files, in a project whose jobs each have an application of their own.
import type { Flags } from '../config/flags.js';
import { type JobSpecs, jobsWithSpecs, loadPlan } from '../config/load.js';
import type { RunPlan } from '../config/settings.js';
import { printable } from '../log/printable.js';
import { filesOfVariants, specFiles } from '../runner/schedule/spec-files.js';
import { SetupError } from '../support/errors.js';

export function planForFiles(flags: Flags, named: string[]): RunPlan {
  const plan = loadPlan(flags);
  const jobs = named.length > 0 && flags.baseUrl === undefined ? jobsWithSpecs(flags) : [];
  if (jobs.length === 0) return plan;
  const [{ settings }] = plan.variants;
  const filesOf = (specs: string[]) => specFiles({ root: plan.root, specs, tasks: {} }, []);
  const listed = jobs.map((job) => ({ job, files: new Set(filesOf(job.specs)) }));
  const jobsOf = (file: string) => listed.filter(({ files }) => files.has(file)).map(({ job }) => job);
  if (flags.job !== undefined) {
    checkBelong(filesOfVariants(plan, named).flat(), new Set(filesOfVariants(plan, []).flat()), jobsOf, flags);
    return plan;
  }
  if (settings.baseUrl ?? settings.webServer) return plan;

  // A folder or a glob may hold files that only a job lists.
  const everywhere = {
    ...settings,
    specs: [...settings.specs, ...jobs.flatMap(({ specs }) => specs.filter(isWanted))],
  };
  const choices = specFiles(everywhere, named).map((file) => ({ file, names: likeliest(jobsOf(file)) }));
  const unclear = choices.find(({ names }) => names.length > 1);
  if (unclear) say(`The jobs ${unclear.names.join(' and ')} list ${unclear.file}. To take one, add --job.`);
  if (choices.some(({ names }) => names.length !== 1)) return plan;
  const names = [...new Set(choices.flatMap(({ names }) => names))];
  const [files, list] = [choices.length === 1 ? choices[0]!.file : 'these files', names.join(' and ')];
  say(
    names.length === 1
      ? `Taking the job ${list}, which lists ${files}.`
      : `Taking the jobs ${list}, which list ${files}.`,
  );
  return loadPlan({ ...flags, ...(names.length === 1 ? { job: names[0] } : { jobs: names }) });
}

function isWanted(glob: string): boolean {
  return !glob.startsWith('!');
}

/** A job that only adds to another, as by a second browser, gives way to that one. */
function likeliest(jobs: JobSpecs[]): string[] {
  const own = jobs.filter(({ isInherited }) => !isInherited);
  return (own.length > 0 ? own : jobs).map(({ name }) => name);
}

/** A file that no job lists runs in the job that is asked for. One of another application does not. */
function checkBelong(files: string[], own: Set<string>, jobsOf: (file: string) => JobSpecs[], flags: Flags): void {
  for (const file of files.filter((each) => !own.has(each))) {
    const others = likeliest(jobsOf(file).filter(({ hasApplication }) => hasApplication));
    if (others.length > 0)
      throw new SetupError(
        `${file} is not among the specs of the job ${flags.job}, and tests the application of ${others.join(' and ')}. Use --job ${others[0]}, or give --base-url.`,
      );
  }
}

function say(text: string): void {
  console.error(printable(text));
}
