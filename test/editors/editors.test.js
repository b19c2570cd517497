// Real code editors. They are large, so they have a package of their own, which is installed at the first run.
import { execFileSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import path from 'node:path';
import { expect } from 'chai';
import { build } from 'esbuild';
import { makeProject, selenaut } from '../support/project.js';
import { PAGES } from './libraries/pages.js';

const LIBRARIES = path.join(import.meta.dirname, 'libraries');
const page = (name) => `<!doctype html><meta charset="utf-8"><link rel="stylesheet" href="${name}.css">
  <form><label>Title <input></label><div id="root" style="width: 600px; height: 300px"></div></form><script src="${name}.js"></script>`;

describe('Monaco, CodeMirror 5 and 6, and Ace @extended', function () {
  this.timeout(400_000);
  let site;

  before(async () => {
    if (!existsSync(path.join(LIBRARIES, 'node_modules/.package-lock.json')))
      execFileSync('npm', ['ci', '--ignore-scripts', '--no-audit', '--no-fund'], { cwd: LIBRARIES });
    site = makeProject(
      Object.fromEntries(
        Object.keys(PAGES).flatMap((name) => [
          [`${name}.html`, page(name)],
          [`${name}.css`, ''],
        ]),
      ),
    );
    for (const [name, contents] of Object.entries(PAGES)) {
      const outfile = path.join(site, `${name}.js`);
      await build({
        stdin: { contents, resolveDir: LIBRARIES },
        bundle: true,
        outfile,
        loader: { '.ttf': 'dataurl' },
        logLevel: 'error',
      });
    }
  });

  for (const browser of ['chrome', 'firefox']) {
    it(`are filled, typed into and read in ${browser}`, async () => {
      const args = ['run', '--config', 'selenaut.json', '--browser', browser, '--out', makeProject()];
      const { code, output, results } = await selenaut(import.meta.dirname, args, { EDITORS: site });
      expect([code, results?.tests.length], output).to.eql([0, Object.keys(PAGES).length]);
    });
  }
});
