// One project under each of the three ways to run tests.
import { existsSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { startMocha } from '../runner/harness.js';
import { addPackage, readResults, startSelenaut } from '../support/project.js';
import { oldProject } from '../adapter/suite.js';

const SPECS = 'specs/*.spec.*';
const IMPORTS = `import fs from 'node:fs';
import { eventually, expect, test, TestCase } from 'selenaut';
`;

export const RUNNERS = {
  'selenaut run': (cwd, args = []) => startSelenaut(cwd, ['run', '--workers', '1', ...args]),
  'selenaut mocha': (cwd, args = []) => startSelenaut(cwd, ['mocha', SPECS, ...args]),
  mocha: (cwd, args = []) =>
    startMocha(cwd, ['--reporter', 'json', '--reporter-option', 'output=mocha.json', SPECS, ...args]),
};

/** A project with one file of class specs. */
export function specProject(spec, config = {}, files = {}) {
  const cwd = oldProject([], {
    'package.json': { type: 'module' },
    'config/selenaut.json': config,
    'specs/a.spec.ts': IMPORTS + spec,
    ...files,
  });
  addPackage(cwd, '@sinonjs/fake-timers');
  return cwd;
}

export const extension = (hooks) => ({
  'extensions/hooks.js': `import { defineExtension } from 'selenaut';\nexport default defineExtension({ ${hooks} });`,
});

/** Waits for the end. `code` is as a shell would see it, and `statuses` are by title. */
export async function outcomeOf(cwd, running) {
  const { code, signal, output } = await running.done;
  const results = readResults(path.join(cwd, 'reports'));
  const statuses = results ? statusesOf(results) : statusesByMocha(cwd);
  return { code: signal === 'SIGINT' ? 130 : code, output, results, statuses };
}

export function statusesOf({ tests }) {
  return Object.fromEntries(tests.map(({ title, status, notRun }) => [title, notRun ? 'not run' : status]));
}

function statusesByMocha(cwd) {
  const file = path.join(cwd, 'mocha.json');
  if (!existsSync(file)) return undefined;
  const { passes, failures, pending } = JSON.parse(readFileSync(file, 'utf8'));
  const entries = (tests, status) =>
    tests.map(({ title }) => {
      const [, name, flaky] = /^(.*?)( \(flaky: .*)?$/.exec(title);
      return [name, flaky && status === 'passed' ? 'flaky' : status];
    });
  return Object.fromEntries([
    ...entries(passes, 'passed'),
    ...entries(pending, 'skipped'),
    ...entries(failures, 'failed'),
  ]);
}
