// Lint, types and the tests that need no browser, side by side. test/quick.json lists those tests.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import path from 'node:path';
import { globSync } from 'tinyglobby';

process.chdir(path.join(import.meta.dirname, '..'));
const patterns = JSON.parse(readFileSync('test/quick.json', 'utf8'));
// A renamed file must not drop out unseen.
const unmatched = patterns.filter((pattern) => globSync(pattern).length === 0);
if (unmatched.length > 0) throw new Error(`test/quick.json names no file with ${unmatched.join(', ')}`);

const typeCheck = (project, cache) => [
  'typescript/bin/tsc',
  ...['-p', project, '--incremental', '--tsBuildInfoFile', `.cache/${cache}.tsbuildinfo`],
];

// The longest first. ESLint's cache misses what a changed type means for other files: `npm run lint` has none.
const waiting = Object.entries({
  Tests: ['mocha/bin/mocha.js', '--config', 'test/.mocharc.json', '--reporter', 'dot', ...globSync(patterns).sort()],
  ESLint: ['eslint/bin/eslint.js', '.', '--cache', '--cache-location', '.cache/eslint'],
  Prettier: ['prettier/bin/prettier.cjs', '--check', '.', '--cache', '--cache-location', '.cache/prettier'],
  "Node's types": typeCheck('.', 'node'),
  "The page's types": typeCheck('src/injected', 'page'),
});
const failed = [];

async function check(name, [program, ...args]) {
  const began = Date.now();
  const child = spawn(process.execPath, [path.join('node_modules', program), ...args]);
  let output = '';
  for (const stream of [child.stdout, child.stderr]) stream.setEncoding('utf8').on('data', (text) => (output += text));
  const [code] = await once(child, 'close');
  if (code !== 0) failed.push(name);
  console.log(`${code === 0 ? '✓' : '✗'} ${name}, ${Math.round((Date.now() - began) / 1000)} s`);
  if (output.trim()) console.log(output.trim());
}

async function takeChecks() {
  while (waiting.length > 0) await check(...waiting.shift());
}

await Promise.all(Array.from({ length: availableParallelism() }, takeChecks));
console.log(failed.length === 0 ? 'All passed.' : `Failed: ${failed.join(', ')}`);
process.exitCode = failed.length === 0 ? 0 : 1;
