// Runs a folder of hard pages (cases.mjs and serve.mjs) as ordinary specs, and counts the cases that come out right.
// Usage: node scripts/hard-pages.js FOLDER [--runs N] [--least N] [flags of selenaut run]
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { CLI, printScore, runNode, testsOf, WAIT_MS, withHardPages } from './hard-pages-common.js';

const [folder, ...flags] = process.argv.slice(2);
const take = (name) => (flags.includes(name) ? Number(flags.splice(flags.indexOf(name), 2)[1]) : undefined);
const [runs, least] = [take('--runs') ?? 1, take('--least')];

function statement([verb, selector, value], index) {
  if (verb === 'open') return `await this.browser.open('/${index}');`;
  const selectors = [selector].flat().map((each) => JSON.stringify(each));
  const find = (last) =>
    `this.browser${selectors
      .slice(0, -1)
      .map((each) => `.frame(${each})`)
      .join('')}.find(${last})`;
  const [locator, argument] = [find(selectors.at(-1)), JSON.stringify(value) ?? ''];
  if (verb === 'text' || verb === 'value') return `await expect(${locator}).to.have.${verb}(${argument});`;
  return `await ${locator}.${verb}(${verb === 'dragTo' ? find(argument) : argument});`;
}

function suite(each, index) {
  const methods = testsOf(each).map(
    ([name, steps]) => `async ${name}() {\n${steps.map((step) => statement(step, index)).join('\n')}\n}`,
  );
  return `export class Case${index} extends TestCase {\n${methods.join('\n')}\n}`;
}

function outcomesIn(tests, index) {
  return tests
    .filter(({ className }) => className === `Case${index}`)
    .map(({ status, attempts }) => ({ status, messages: (attempts[0]?.errors ?? []).map(({ message }) => message) }));
}

await withHardPages(folder, async ({ cases, url, project }) => {
  mkdirSync(path.join(project, 'specs'));
  writeFileSync(
    path.join(project, 'specs/cases.spec.js'),
    [`import { expect, TestCase } from 'selenaut';`, ...cases.map(suite)].join('\n'),
  );
  for (let run = 1; run <= runs; run++) {
    await runNode([CLI, 'run', '--base-url', url, '--timeout', String(WAIT_MS), ...flags], project);
    const { tests, browsers } = JSON.parse(readFileSync(path.join(project, 'reports/results.json'), 'utf8'));
    const where = browsers.map(({ name, channel, grid }) => `${name}, ${channel}${grid ? ', Grid' : ''}`).join('; ');
    const score = printScore(`Hard pages, run ${run} (${where})`, cases, (index) => outcomesIn(tests, index));
    if (score < (least ?? cases.length)) process.exitCode = 1;
  }
});
