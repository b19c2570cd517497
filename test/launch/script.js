// Plain scripts that call launch().
import path from 'node:path';
import { oldProject } from '../adapter/suite.js';
import { readResults, start } from '../support/project.js';

export const SITE = {
  'public/index.html':
    '<title>Home</title><label>Name <input></label><input id="secret" type="password"><p role="status">Ready</p>',
  'public/noisy.html': '<title>Noisy</title><script>missing()</script>',
};

const IMPORTS = `import assert from 'node:assert/strict';
import fs from 'node:fs';
import { eventually, expect, launch, Page } from 'selenaut';
`;

export function scriptProject(script, config = {}, files = {}) {
  const settings = { webServer: { static: 'public' }, ...config };
  return oldProject([], { ...SITE, 'config/selenaut.json': settings, 'script.mjs': IMPORTS + script, ...files });
}

export const startScript = (cwd, env, args = []) => start(cwd, process.execPath, ['script.mjs', ...args], env);

/** Waits for the end. `tests` are by name. */
export async function outcome(cwd, running = startScript(cwd)) {
  const ended = await running.done;
  const results = readResults(path.join(cwd, 'reports'));
  const byName = (value) => Object.fromEntries((results?.tests ?? []).map((test) => [test.name, value(test)]));
  const statuses = byName(({ status, notRun }) => (notRun ? 'not run' : status));
  return { ...ended, results, statuses, tests: byName((test) => test), survivors: running.survivors };
}
