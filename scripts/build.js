// Builds dist/: the library with its types, and the engine that runs in pages.
import { execFileSync } from 'node:child_process';
import { mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { build } from 'esbuild';

const root = path.join(import.meta.dirname, '..');
const dist = path.join(root, 'dist');
const require = createRequire(import.meta.url);

// A page's own `class Map {}` hides the global of that name, but not the window's property.
const GLOBALS = [
  'Array',
  'Object',
  'String',
  'Number',
  'Math',
  'JSON',
  'Map',
  'Set',
  'WeakMap',
  'RegExp',
  'Error',
  'Event',
  'CSS',
  'DOMMatrix',
  'getComputedStyle',
  'getSelection',
  'innerWidth',
  'innerHeight',
  'performance',
];
const BUNDLED = ['dom-accessibility-api', 'fastest-levenshtein'];

async function buildEngine() {
  const { outputFiles } = await build({
    entryPoints: [path.join(root, 'src/injected/main.ts')],
    bundle: true,
    minify: true,
    write: false,
    format: 'esm',
    target: 'es2022',
    define: Object.fromEntries(GLOBALS.map((name) => [name, `globalThis.${name}`])),
  });
  writeFileSync(path.join(dist, 'engine.txt'), `function(sharedWithPage,locators){${outputFiles[0].text}}`);
  const evaluator = await build({
    entryPoints: [path.join(root, 'src/injected/evaluator.ts')],
    minifyWhitespace: true,
    minifyIdentifiers: true,
    write: false,
  });
  writeFileSync(
    path.join(dist, 'evaluator.txt'),
    evaluator.outputFiles[0].text.trim().replace(/^"use strict";|;$/g, ''),
  );
  const notices = BUNDLED.map(
    (name) => `${name}\n\n${readFileSync(path.join(root, 'node_modules', name, 'LICENSE.md'), 'utf8')}`,
  );
  writeFileSync(path.join(dist, 'engine.LICENSES.txt'), notices.join('\n\n'));
}

rmSync(dist, { recursive: true, force: true });
mkdirSync(dist);
await buildEngine();
try {
  execFileSync(process.execPath, [require.resolve('typescript/bin/tsc'), '-p', 'src/tsconfig.build.json'], {
    cwd: root,
    stdio: 'inherit',
  });
} catch {
  process.exitCode = 1;
}
