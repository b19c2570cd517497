import { existsSync, mkdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { printable } from '../log/printable.js';
import { convert } from '../selenese/convert/convert.js';
import { stem } from '../selenese/read/tables.js';
import { messageOf, SetupError } from '../support/errors.js';
import { safeFileName } from '../support/file-name.js';
import { defineCommand } from './arguments.js';

export default defineCommand({
  usage: 'files… [options]',
  positionals: Infinity,
  takes: 'paths',
  flags: {
    out: { value: 'FOLDER', help: 'Where the specs go. Default: specs' },
    force: { help: 'Overwrite specs that are there.' },
  },
  run({ out = 'specs', force }, files) {
    if (files.length === 0)
      throw new SetupError('Name the files to convert, as in: selenaut convert suite.html --out specs');
    const targets = files.map((file) => path.join(out, `${safeFileName(stem(file))}.spec.ts`));
    const conversions = files.map((file, at) => {
      if (!statSync(file, { throwIfNoEntry: false })?.isFile()) throw new SetupError(`${file} is not a file.`);
      const [target, conversion] = [targets[at]!, convert(path.resolve(file), process.cwd())];
      if (targets.indexOf(target) < at)
        throw new SetupError(
          `${file} and ${files[targets.indexOf(target)]} would both become ${target}. Convert them into different folders.`,
        );
      const wouldLoseEdits = !force && existsSync(target) && readFileSync(target, 'utf8') !== conversion.source;
      if (wouldLoseEdits) throw new SetupError(`${target} exists and differs. Pass --force to overwrite it.`);
      return { target, ...conversion };
    });
    for (const { target, source, notes, problems } of conversions) {
      try {
        mkdirSync(out, { recursive: true });
        writeFileSync(target, source);
      } catch (error) {
        throw new SetupError(`Cannot write ${target}: ${messageOf(error)}`);
      }
      console.log(
        printable(
          [`wrote ${target}`, ...notes, ...problems.map((problem) => `Not converted: ${problem}`)].join('\n  '),
        ),
      );
    }
    return conversions.some(({ problems }) => problems.length > 0) ? 2 : 0;
  },
});
