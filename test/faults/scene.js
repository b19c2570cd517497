// Projects whose tests stop at a gate, so that a fault can be dealt at a known moment.
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { expect } from 'chai';
import { eventually, makeProject, readResults, startSelenaut } from '../support/project.js';

const GATE = `import { appendFileSync, existsSync, readFileSync } from 'node:fs';
export async function gate(name) {
  appendFileSync(name + '.arrived', process.pid + '\\n');
  const turn = readFileSync(name + '.arrived', 'utf8').trim().split('\\n').length;
  while (!existsSync(name + '.open-' + turn)) await new Promise((resolve) => setTimeout(resolve, 20));
}`;

export const OPEN = `await this.browser.open('/');`;
export const CLICK = `await this.browser.find('#count').click(); await expect(this.browser.find('#count')).to.have.text('1');`;
export const PASS = OPEN + CLICK;
export const HELD = `${OPEN} await gate('victim'); ${CLICK}`;
export const STUCK_PAGE = `${OPEN} await this.browser.find('#loop').click(); ${CLICK}`;

/** `classes` maps class names to methods, and those to their bodies. */
export function spec(classes) {
  const sources = Object.entries(classes).map(([name, methods]) => {
    const members = Object.entries(methods).map(([method, body]) => `async ${method}() { ${body} }`);
    return `export class ${name} extends TestCase {\n${members.join('\n')}\n}`;
  });
  return [`import { TestCase, expect } from 'selenaut';`, `import { gate } from '../gate.js';`, ...sources].join('\n');
}

export function project(classes, config = {}, files = {}) {
  return makeProject({
    'package.json': { type: 'module' },
    'config/selenaut.json': { webServer: { static: 'public' }, ...config },
    'public/index.html': `<!doctype html><title>Home</title>
      <button id="count" onclick="this.textContent++">0</button><button id="loop" onclick="for (;;);">Loop</button>`,
    'gate.js': GATE,
    'specs/a.spec.js': spec(classes),
    ...files,
  });
}

export const around = (victim) => ({
  A: { testBefore: PASS, testVictim: victim, testAfter: PASS },
  B: { testOther: PASS },
});

const unfinished = new Set();

/** For `afterEach`: a failed test must not leave its run waiting at a gate. */
export async function stopRuns() {
  await Promise.all([...unfinished].map(({ child, done }) => (child.kill('SIGTERM'), done)));
}

export function play(cwd, args = ['run', '--workers', '1'], env = {}) {
  const running = startSelenaut(cwd, args, env);
  unfinished.add(running);
  const file = (name) => path.join(cwd, name);
  const ended = running.done.then((end) => {
    unfinished.delete(running);
    return { ...end, results: readResults(file('reports')) };
  });
  return {
    ...running,
    ended,
    /** Gives the process id of the worker that stands at the gate. */
    arrival: (turn = 1, name = 'victim') =>
      eventually(
        () => {
          if (!unfinished.has(running)) throw new Error(`The run ended before the gate:\n${running.output()}`);
          const arrived = file(`${name}.arrived`);
          return existsSync(arrived) && Number(readFileSync(arrived, 'utf8').split('\n')[turn - 1]);
        },
        `arrival ${turn} at "${name}"`,
        60_000,
      ),
    open: (turn = 1, name = 'victim') => writeFileSync(file(`${name}.open-${turn}`), ''),
    kill(pattern) {
      const found = running.survivors().filter(({ command }) => pattern.test(command));
      expect(found, `processes like ${pattern}`).not.to.have.length(0);
      for (const { pid } of found) kill(pid);
    },
  };
}

export function kill(pid) {
  try {
    process.kill(pid, 'SIGKILL');
  } catch (error) {
    if (error.code !== 'ESRCH') throw error;
  }
}

/** A line for each result, so that a lost or doubled one shows. */
export function verdicts({ tests }) {
  return tests.map(({ name, status, notRun, attempts }) =>
    `${name} ${notRun ? 'not run' : status}: ${attempts.map((each) => each.status).join(' ')}`.trim(),
  );
}

/** For a project made with `around`. */
export function expectOnlyVictim({ code, output, results }, verdict) {
  expect(results, output).to.be.an('object');
  expect(verdicts(results), output).to.eql([
    'testBefore passed: passed',
    `testVictim ${verdict}`,
    'testAfter passed: passed',
    'testOther passed: passed',
  ]);
  expect(code, output).to.equal(verdict.startsWith('failed') ? 1 : 0);
}

/** Deals `fault` while the victim stands at its gate, and lets the second attempt through. */
export async function expectRecovery(run, fault) {
  await fault(await run.arrival());
  run.open(1);
  run.open(2);
  expectOnlyVictim(await run.ended, 'passed: infrastructure passed');
}

export async function expectNothingLeft({ survivors }) {
  await eventually(() => survivors().length === 0, 'every process to end', 10_000).catch(() => {});
  expect(survivors()).to.eql([]);
}
