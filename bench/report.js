// The reports of 10,000 tests with 100 runs of history: how long they take to write, and to become usable.
import { statSync } from 'node:fs';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { withWorkbench } from '../dist/cli/workbench.js';
import { expect } from '../dist/index.js';
import { History } from '../dist/report/history/history.js';
import { addTrends } from '../dist/report/history/trends.js';
import { writeReports } from '../dist/report/write.js';
import { makeProject } from '../test/support/project.js';
import { median, verdict } from './figures.js';

const [TESTS, RUNS, STEPS] = [10_000, 100, 10];

/** One test in a hundred fails, another each night. */
function night(number, steps) {
  const startedAt = new Date(Date.UTC(2027, 0, number)).toISOString();
  const tests = Array.from({ length: TESTS }, (_, order) => {
    const [className, name] = [`Feature${Math.floor(order / 10)}`, `testDoesThing${order % 10}`];
    const file = `specs/area-${order % 7}/${className.toLowerCase()}.spec.ts`;
    const status = (order + number) % 100 === 0 ? 'failed' : 'passed';
    const errors =
      status === 'failed'
        ? [
            {
              message: `Cannot click #item-${order % 900} after 5.0 s\n  no element matches`,
              stack: `    at ${file}:9:5`,
            },
          ]
        : [];
    const step = (_, at) => ({
      title: `click ShopPage.checkout (role=button[name="Item ${at}"])`,
      depth: 0,
      startMs: at * 90,
      durationMs: 80,
      source: `${file}:${at}:5`,
      locator: `role=button[name="Item ${at}"]`,
    });
    const attempts = [
      {
        status,
        startedAt,
        durationMs: 900,
        errors,
        steps: Array.from({ length: steps }, step),
        logs: [],
        attachments: [],
      },
    ];
    return {
      id: `${file}:${className}.${name} [chrome]`,
      title: name,
      browser: 'chrome',
      status,
      durationMs: 900,
      attempts,
      file,
      className,
      name,
      suiteTitle: className,
      variant: '',
      tags: [],
      order,
    };
  });
  return {
    version: 1,
    id: `night-${number}`,
    build: String(number),
    startedAt,
    durationMs: 60_000,
    baseUrls: [],
    browsers: [],
    tests,
  };
}

async function timed(work) {
  const began = performance.now();
  await work();
  return (performance.now() - began) / 1000;
}

export async function benchReport(runs) {
  const [settings, out] = [{ folder: makeProject(), limit: RUNS }, makeProject()];
  const past = new History(settings);
  for (let number = 1; number <= RUNS; number++) await past.add(night(number, 0));
  const [written, usable] = [[], []];
  for (let round = 1; round <= runs; round++) {
    const run = night(RUNS + round, STEPS);
    written.push(
      await timed(async () => {
        const history = new History(settings);
        addTrends(run, history);
        await history.add(run);
        await writeReports(run, out);
      }),
    );
  }
  const url = pathToFileURL(path.join(out, 'index.html')).href;
  await withWorkbench({}, url, async (bench) => {
    for (let round = 0; round < runs; round++) {
      const use = async (browser) => {
        await browser.open(url);
        await browser.find('role=searchbox').fill('feature999');
        await expect(browser.find('role=status')).to.have.text(`10 of ${TESTS} tests`);
      };
      usable.push(await bench.use((browser) => timed(() => use(browser))));
    }
    return 0;
  });
  console.log(`  history read and all reports written: ${verdict(median(written), 5)}`);
  console.log(
    `  index.html (${(statSync(new URL(url)).size / 1e6).toFixed(1)} MB) opened and searched: ${verdict(median(usable), 2)}`,
  );
}
