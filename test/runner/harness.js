// Runs a throw-away project under either runner, and gives the outcome in one shape.
import { existsSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { expect } from 'chai';
import { makeProject, ROOT, selenaut, start } from '../support/project.js';

export const RUNNERS = ['selenaut run', 'mocha'];

const NOTES = `import { appendFileSync } from 'node:fs';
export const note = (topic, text) => appendFileSync('notes.txt', JSON.stringify([topic, text]) + '\\n');`;

/** A project that serves `public/`, and whose specs can tell what happened through `notes.mjs`. */
export function site(files, config = {}) {
  return makeProject({
    'package.json': { type: 'module' },
    'config/selenaut.json': { webServer: { static: 'public' }, ...config },
    'public/index.html': '<!doctype html><title>Home</title><button onclick="this.textContent++">0</button>',
    'notes.mjs': NOTES,
    ...files,
  });
}

export function startMocha(cwd, args = []) {
  const setUp = ['--require', path.join(ROOT, 'dist/mocha.js'), '--ui', 'selenaut'];
  return start(cwd, process.execPath, [path.join(ROOT, 'node_modules/mocha/bin/mocha.js'), ...setUp, ...args]);
}

export async function run(cwd, runner = RUNNERS[0], args = [], env = {}) {
  const ended = await (runner === 'mocha' ? underMocha : underSelenaut)(cwd, args, env);
  const read = (file) => readFileSync(path.join(cwd, file), 'utf8');
  const test = (title) => {
    const found = ended.tests.find((each) => each.fullTitle === title);
    expect(found, `"${title}" in\n${ended.output}`).to.be.an('object');
    return found;
  };
  return {
    ...ended,
    cwd,
    read,
    test,
    notes: (topic) =>
      (existsSync(path.join(cwd, 'notes.txt')) ? read('notes.txt').trim().split('\n') : [])
        .map((line) => JSON.parse(line))
        .flatMap(([about, text]) => (about === topic ? [text] : [])),
    /** `file:line:` of the line that ends in the comment `// marker`. */
    at: (file, marker) =>
      `${file}:${
        read(file)
          .split('\n')
          .findIndex((line) => line.endsWith(`// ${marker}`)) + 1
      }:`,
    passed: (title) => expect(test(title).status, `${title}: ${test(title).text}`).to.equal('passed'),
    failed(title, ...parts) {
      expect(test(title).status, title).to.equal('failed');
      for (const part of parts) expect(test(title).text).to.contain(part);
    },
  };
}

async function underSelenaut(cwd, args, env) {
  const ended = await selenaut(cwd, ['run', '--workers', '1', ...args], env);
  const tests = (ended.results?.tests ?? []).map((test) => ({
    ...test,
    fullTitle: `${test.suiteTitle} ${test.title}`,
    text: (test.attempts.at(-1)?.errors ?? []).map(({ message, stack }) => `${message}\n${stack}`).join('\n'),
  }));
  return { ...ended, tests };
}

async function underMocha(cwd, args) {
  const report = ['--reporter', 'json', '--reporter-option', 'output=mocha.json'];
  const running = startMocha(cwd, [...report, 'specs/*.spec.*', ...args]);
  const ended = await running.done;
  const file = path.join(cwd, 'mocha.json');
  const json = existsSync(file) ? JSON.parse(readFileSync(file, 'utf8')) : {};
  const tests = Object.entries({ passes: 'passed', failures: 'failed', pending: 'skipped' }).flatMap(([list, status]) =>
    (json[list] ?? []).map(({ fullTitle, err }) => ({ fullTitle, status, text: err.message ?? '' })),
  );
  return { ...ended, tests, survivors: running.survivors };
}

/** A refusal says its piece in a few lines, with no frame from Selenaut, Mocha or Node. */
export function expectShort(output, ...parts) {
  for (const part of parts) expect(output).to.contain(part);
  expect(output).not.to.match(/^\s+at .*(node:|node_modules|\/dist\/)/m);
  expect(output.trim().split('\n').length, output).to.be.below(9);
}
