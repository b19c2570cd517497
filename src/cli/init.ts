import { existsSync, mkdirSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { messageOf, SetupError } from '../support/errors.js';
import { packagePath } from '../support/package.js';
import { defineCommand } from './arguments.js';

export default defineCommand({
  usage: '[folder]',
  positionals: 1,
  flags: {},
  run(_, [folder = '.']) {
    const templates = packagePath('templates');
    const files = (readdirSync(templates, { recursive: true }) as string[]).filter((file) =>
      statSync(path.join(templates, file)).isFile(),
    );
    for (const file of files.sort()) {
      // npm leaves some dot files out of a package.
      const target = path.join(folder, file.replace(/^dot-/, '.'));
      const exists = existsSync(target);
      try {
        mkdirSync(path.dirname(target), { recursive: true });
        if (!exists) writeFileSync(target, readFileSync(path.join(templates, file)), { flag: 'wx' });
      } catch (error) {
        throw new SetupError(`Cannot write ${target}: ${messageOf(error)}`);
      }
      console.log(`${exists ? 'kept   ' : 'created'} ${target}`);
    }
    console.log(`\nNext: ${folder === '.' ? '' : `cd ${folder} && `}npx selenaut run`);
    return 0;
  },
});
