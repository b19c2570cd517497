// Follows docs/getting-started.md from top to bottom.
import { existsSync, mkdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { expect } from 'chai';
import { CLI, makeProject, ROOT, start } from '../support/project.js';
import { typeErrors } from '../support/type-errors.js';

describe('The commands of docs/getting-started.md @extended', () => {
  it('work as they are written, and give what it shows', async () => {
    const page = readFileSync(path.join(ROOT, 'docs/getting-started.md'), 'utf8');
    const blocks = [...page.matchAll(/^```\w+\n([^]*?)^```/gm)].map(([, text]) => text);
    const [setUp, html, write, pageObject, spec, run, failure, report] = blocks;
    expect(blocks).to.have.length(8);
    const cwd = makeProject();
    const save = (file, text) => writeFileSync(path.join(cwd, file), text);
    async function shell(commands, wanted = 0) {
      const { code, output } = await start(cwd, 'sh', ['-ec', commands], { BROWSER: 'true' }).done;
      expect(code, output).to.equal(wanted);
      return output;
    }
    // test/package installs it from a git URL, which takes minutes.
    mkdirSync(path.join(cwd, 'node_modules/.bin'), { recursive: true });
    symlinkSync(ROOT, path.join(cwd, 'node_modules/selenaut'));
    symlinkSync(CLI, path.join(cwd, 'node_modules/.bin/selenaut'));
    expect(await shell(setUp.replace(/^npm install .*\n/m, ''))).to.contain('3 passed');

    save('public/list.html', html);
    await shell(write);
    expect(readFileSync(path.join(cwd, 'pages/list.page.ts'), 'utf8')).to.equal(pageObject);
    save('specs/list.spec.ts', spec);
    expect(typeErrors(cwd, ['specs/list.spec.ts'])).to.equal('');
    const output = await shell(run, 1);
    expect(output, output).to.contain(failure);
    await shell(report);
    expect(existsSync(path.join(cwd, /`(reports\/.*trace\.html)`/.exec(page)[1]))).to.equal(true);
    save('specs/list.spec.ts', spec.replace(`'Milk', 'Bread'`, `'Bread', 'Milk'`));
    await shell(run);
  });
});
