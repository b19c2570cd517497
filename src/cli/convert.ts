import { existsSync, mkdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { loadPlan } from '../config/load.js';
import type { RunPlan } from '../config/settings.js';
import { printable } from '../log/printable.js';
import { type Conversion, convert } from '../selenese/convert/convert.js';
import type { Pair } from '../selenese/convert/verify.js';
import { stem } from '../selenese/read/scripts.js';
import { messageOf, SetupError } from '../support/errors.js';
import { safeFileName } from '../support/file-name.js';
import { defineCommand } from './arguments.js';
import { interruption } from './interruption.js';
import { PLAN_FLAGS } from './plan-flags.js';

const { config, job, baseUrl, browser, grid, workers, timeout } = PLAN_FLAGS;

export default defineCommand({
  usage: 'files… [options]',
  positionals: Infinity,
  takes: 'paths',
  flags: {
    out: { value: 'FOLDER', help: 'Where the specs go. Default: specs' },
    force: { help: 'Overwrite specs that are there.' },
    native: { help: 'Write native calls for tables too, without the waits that these need no more.' },
    pages: { help: 'Like --native, and gather the locators into page objects.' },
    verify: { help: 'Then run the files and their specs, and list the tests whose verdicts differ.' },
    ...{ config, job, baseUrl, browser, grid, workers, timeout },
  },
  async run({ out = 'specs', force, native, pages, verify, ...flags }, files) {
    if (files.length === 0)
      throw new SetupError('Name the files to convert, as in: selenaut convert suite.html --out specs');
    const plan = verify || Object.keys(flags).length > 0 ? loadPlan(flags) : planIfReadable();
    const options = { root: process.cwd(), native, pages, dialect: plan?.variants[0].settings.seleneseDialect };
    const targets = files.map((file) => path.join(out, `${safeFileName(stem(file))}.spec.ts`));
    const conversions = files.map((file, at) => {
      if (!statSync(file, { throwIfNoEntry: false })?.isFile()) throw new SetupError(`${file} is not a file.`);
      const [target, conversion] = [targets[at]!, convert(path.resolve(file), options)];
      if (targets.indexOf(target) < at)
        throw new SetupError(
          `${file} and ${files[targets.indexOf(target)]} would both become ${target}. Convert them into different folders.`,
        );
      const wouldLoseEdits = !force && existsSync(target) && readFileSync(target, 'utf8') !== conversion.source;
      if (wouldLoseEdits) throw new SetupError(`${target} exists and differs. Pass --force to overwrite it.`);
      return conversion;
    });
    conversions.forEach((conversion, at) => save(targets[at]!, conversion));
    const sum = (key: 'native' | 'commands') => conversions.reduce((total, each) => total + each[key], 0);
    if (sum('commands') > 0)
      console.log(
        `${sum('native')} of ${sum('commands')} commands (${Math.floor((100 * sum('native')) / sum('commands'))}%) are native.`,
      );
    const code = verify
      ? await verifyAll(
          plan!,
          files.map((source, at) => ({ source, spec: targets[at]! })),
        )
      : 0;
    return code !== 130 && conversions.some(({ problems }) => problems.length > 0) ? 2 : code;
  },
});

/** Converting needs one setting only, so it goes on where a run could not start. */
function planIfReadable(): RunPlan | undefined {
  try {
    return loadPlan({});
  } catch (error) {
    if (!(error instanceof SetupError)) throw error;
    console.error(printable(`The configuration was not read, so each file tells its own dialect. ${error.message}`));
    return undefined;
  }
}

function save(target: string, { source, notes, problems }: Conversion): void {
  try {
    mkdirSync(path.dirname(target), { recursive: true });
    writeFileSync(target, source);
  } catch (error) {
    throw new SetupError(`Cannot write ${target}: ${messageOf(error)}`);
  }
  console.log(
    printable([`wrote ${target}`, ...notes, ...problems.map((problem) => `Not converted: ${problem}`)].join('\n  ')),
  );
}

async function verifyAll(plan: RunPlan, pairs: Pair[]): Promise<number> {
  const { compareVerdicts } = await import('../selenese/convert/verify.js');
  console.log('\nRunning the files, and then their specs.');
  const comparison = await compareVerdicts(plan, pairs, interruption());
  if (!comparison) return 130;
  const { tests, failing, differences } = comparison;
  for (const difference of differences) console.log(printable(`  ${difference}`));
  const doubt =
    failing > 0
      ? ` ${failing} of them fail on both sides, which does not show that they fail for the same reason.`
      : '';
  console.log(`${tests - differences.length} of ${tests} tests have the same verdict.${doubt}`);
  return differences.length > 0 ? 1 : 0;
}
