// What the scripts that run a folder of hard pages (cases.mjs and serve.mjs) have in common.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { pathToFileURL } from 'node:url';

export const ROOT = path.join(import.meta.dirname, '..');
export const CLI = path.join(ROOT, 'bin/selenaut.js');
export const WAIT_MS = 3000;

/** Calls `work` with the cases, the URL that serves them, and an empty folder for a project. */
export async function withHardPages(folder, work) {
  const load = (name) => import(pathToFileURL(path.resolve(folder, name)));
  const [{ default: cases }, { serve }] = await Promise.all([load('cases.mjs'), load('serve.mjs')]);
  const project = mkdtempSync(path.join(os.tmpdir(), 'hard-pages-'));
  const server = await serve(cases);
  try {
    await work({ cases, url: server.url, project });
  } finally {
    server.close();
    rmSync(project, { recursive: true, force: true });
  }
}

/** The steps of each of a case's tests, by the test's name. */
export function testsOf({ steps, nextTest }) {
  return Object.entries({ testFirst: steps, testNext: nextTest })
    .filter(([, list]) => list)
    .map(([name, list]) => [name, [['open'], ...list]]);
}

export async function runNode(args, cwd, env = {}) {
  const options = { cwd, env: { ...process.env, ...env }, stdio: ['ignore', 'ignore', 'inherit'] };
  await once(spawn(process.execPath, args, options), 'exit');
}

/** Prints the score and the wrong cases, and gives the score. `outcomesOf(index)` lists `{ status, messages }` for a case. */
export function printScore(heading, cases, outcomesOf) {
  const wrong = cases.flatMap((each, index) => {
    const outcomes = outcomesOf(index);
    const message = outcomes.flatMap(({ messages }) => messages)[0] ?? `it was ${outcomes[0]?.status ?? 'not run'}`;
    return isRight(each, outcomes) ? [] : [`  ${each.name}: ${message.replaceAll('\n', ' ')}`];
  });
  const score = cases.length - wrong.length;
  console.log([`${heading}: ${score} of ${cases.length} right`, ...wrong].join('\n'));
  return score;
}

function isRight(each, outcomes) {
  if (each.mustFail)
    return outcomes[0]?.status === 'failed' && outcomes[0].messages.some((text) => text.includes(each.mustFail));
  return outcomes.length === testsOf(each).length && outcomes.every(({ status }) => status === 'passed');
}
