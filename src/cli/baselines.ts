import { readdirSync, rmdirSync, unlinkSync } from 'node:fs';
import path from 'node:path';
import { loadPlan } from '../config/load.js';
import { printable } from '../log/printable.js';
import { plural } from '../report/text.js';
import { messageOf, SetupError } from '../support/errors.js';
import { relativePath } from '../support/stack.js';
import { type Finding, unusedBaselines } from '../visual/unused-baselines.js';
import { columns, defineCommand } from './arguments.js';
import { PLAN_FLAGS } from './plan-flags.js';

export default defineCommand({
  usage: '[options]',
  positionals: 0,
  flags: { remove: { help: 'Delete them.' }, config: PLAN_FLAGS.config, job: PLAN_FLAGS.job },
  run({ remove, ...flags }) {
    const { root, variants } = loadPlan(flags);
    const extensions = [...new Set(variants.flatMap(({ settings }) => settings.extensions))];
    const byFolder = new Map(variants.map(({ settings }) => [settings.snapshots, settings]));
    const findings = [...byFolder.values()].flatMap((settings) => unusedBaselines({ ...settings, extensions }));
    const show = (heading: string, list: Finding[]) => {
      const rows = list.map(({ file, reason }): [string, string] => [relativePath(root, file), reason]);
      if (rows.length > 0) console.log(printable(`${heading}\n${columns(rows)}\n`));
    };
    const unused = findings.filter(({ isUnused }) => isUnused);
    show(
      'Kept, since a test may use them',
      findings.filter(({ isUnused }) => !isUnused),
    );
    show('Unused', unused);
    if (remove) for (const { file } of unused) removeBaseline(file);
    const count = plural(unused.length, 'unused baseline');
    console.log(remove ? `Removed ${count}.` : `${count}.${unused.length > 0 ? ' Delete them with --remove.' : ''}`);
    return 0;
  },
});

function removeBaseline(file: string): void {
  try {
    unlinkSync(file);
    if (readdirSync(path.dirname(file)).length === 0) rmdirSync(path.dirname(file));
  } catch (error) {
    throw new SetupError(`Cannot remove ${file}: ${messageOf(error)}`);
  }
}
