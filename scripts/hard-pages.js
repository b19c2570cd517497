// Runs a folder of hard pages (cases.mjs and serve.mjs) as ordinary specs, and counts the cases that come out right.
// Usage: node scripts/hard-pages.js FOLDER [--runs N] [--least N] [flags of selenaut run]
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { pathToFileURL } from 'node:url';

const [folder, ...flags] = process.argv.slice(2);
const take = (name) => (flags.includes(name) ? Number(flags.splice(flags.indexOf(name), 2)[1]) : undefined);
const load = (name) => import(pathToFileURL(path.resolve(folder, name)));
const [{ default: cases }, { serve }] = await Promise.all([load('cases.mjs'), load('serve.mjs')]);
const [runs, least] = [take('--runs') ?? 1, take('--least') ?? cases.length];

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

function suite({ steps, nextTest }, index) {
  const method = (name, list) =>
    `async ${name}() {\n${[['open'], ...list].map((step) => statement(step, index)).join('\n')}\n}`;
  return `export class Case${index} extends TestCase {\n${method('testFirst', steps)}\n${nextTest ? method('testNext', nextTest) : ''}\n}`;
}

function isRight({ mustFail }, tests) {
  if (!mustFail) return tests.length > 0 && tests.every(({ status }) => status === 'passed');
  return tests[0]?.status === 'failed' && tests[0].attempts[0].errors.some(({ message }) => message.includes(mustFail));
}

const project = mkdtempSync(path.join(os.tmpdir(), 'hard-pages-'));
const server = await serve(cases);
try {
  mkdirSync(path.join(project, 'specs'));
  writeFileSync(
    path.join(project, 'specs/cases.spec.js'),
    [`import { expect, TestCase } from 'selenaut';`, ...cases.map(suite)].join('\n'),
  );
  const cli = path.join(import.meta.dirname, '../bin/selenaut.js');
  for (let run = 1; run <= runs; run++) {
    const args = [cli, 'run', '--base-url', server.url, '--timeout', '3000', ...flags];
    await once(spawn(process.execPath, args, { cwd: project, stdio: ['ignore', 'ignore', 'inherit'] }), 'exit');
    const { tests, browsers } = JSON.parse(readFileSync(path.join(project, 'reports/results.json'), 'utf8'));
    const wrong = cases.flatMap((each, index) => {
      const own = tests.filter(({ className }) => className === `Case${index}`);
      const message =
        own.flatMap(({ attempts }) => attempts[0]?.errors ?? [])[0]?.message ?? `it was ${own[0]?.status}`;
      return isRight(each, own) ? [] : [`  ${each.name}: ${message.replaceAll('\n', ' ')}`];
    });
    const where = browsers.map(({ name, channel, grid }) => `${name}, ${channel}${grid ? ', Grid' : ''}`).join('; ');
    console.log(
      [`Hard pages, run ${run} (${where}): ${cases.length - wrong.length} of ${cases.length} right`, ...wrong].join(
        '\n',
      ),
    );
    if (cases.length - wrong.length < least) process.exitCode = 1;
  }
} finally {
  server.close();
  rmSync(project, { recursive: true, force: true });
}
