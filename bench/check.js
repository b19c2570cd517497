// How long `selenaut pages check` takes for 1,000 fields in 20 classes: as they were stored, and with every locator changed.
import { writeFileSync } from 'node:fs';
import path from 'node:path';
import { makeProject, selenaut } from '../test/support/project.js';
import { servePages } from '../test/support/site.js';
import { median, verdict } from './figures.js';

const TARGET_SECONDS = 5;
const lines = (count, line) => Array.from({ length: count }, (_, at) => line(at)).join('\n');

const classes = (locatorOf) => `import { Page } from 'selenaut';
${lines(20, (page) => `export class Screen${page} extends Page {\n  static path = '/${page}';\n${lines(50, (at) => `  readonly field${at} = this.find('${locatorOf(at)}');`)}\n}`)}`;

const SPEC = `import { TestCase } from 'selenaut';
import * as pages from '../pages/all.page.js';
export class All extends TestCase {
${lines(20, (page) => `  async test${page}() { await (await this.open(pages.Screen${page})).field0.click(); }`)}
}`;

export async function benchCheck(runs) {
  const site = await servePages(() => lines(50, (at) => `<p><button id="do-${at}">Do ${at}</button></p>`));
  const cwd = makeProject({
    'package.json': { type: 'module' },
    'config/selenaut.json': { baseUrl: site.url, pages: { store: true } },
    'pages/all.page.ts': classes((at) => `#do-${at}`),
    'specs/all.spec.ts': SPEC,
  });
  const green = await selenaut(cwd, ['run']).finally(site.close);
  if (green.code !== 0) throw new Error(green.output);
  for (const label of ['as stored', 'all changed']) {
    const seconds = [];
    for (let run = 0; run < runs; run++) {
      const began = performance.now();
      const { output } = await selenaut(cwd, ['pages', 'check']);
      if (!/1,?000 fields sound/.test(output)) throw new Error(output);
      seconds.push((performance.now() - began) / 1000);
    }
    console.log(
      `  1,000 fields, ${label}: ${median(seconds).toFixed(1)} s, ${verdict(median(seconds) / TARGET_SECONDS, 1)}`,
    );
    writeFileSync(
      path.join(cwd, 'pages/all.page.ts'),
      classes((at) => `role=button[name="Do ${at}"]`),
    );
  }
}
