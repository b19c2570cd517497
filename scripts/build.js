// Builds dist/: the library with its types, and the bundles that run in pages.
import { spawnSync } from 'node:child_process';
import { mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { build, transform } from 'esbuild';
import { shielded } from './shield.js';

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
const LICENSES = ['fastest-levenshtein/LICENSE.md', 'sizzle/LICENSE.txt', '@sinonjs/fake-timers/LICENSE'];

/** fake-timers asks for Node's modules, which a page's own `require` must never be asked for, and for the global object. */
const forPages = {
  name: 'for-pages',
  setup({ onResolve, onLoad }) {
    onResolve({ filter: /^(timers|timers\/promises|perf_hooks|util|@sinonjs\/commons)$/ }, () => ({
      path: 'none',
      namespace: 'none',
    }));
    onLoad({ filter: /./, namespace: 'none' }, () => ({ contents: 'exports.global = globalThis;' }));
  },
};

async function bundle(entry, options = {}) {
  const { outputFiles } = await build({
    entryPoints: [path.join(root, 'src', entry)],
    bundle: true,
    minify: true,
    write: false,
    format: 'esm',
    target: 'es2022',
    legalComments: 'none',
    ...options,
  });
  return outputFiles[0].text;
}

const define = Object.fromEntries(GLOBALS.map((name) => [name, `globalThis.${name}`]));

/** For code of src/injected, which must hold up in any page. */
async function shieldedBundle(entry) {
  const code = await bundle(entry, { define, minify: false, supported: { 'optional-chain': false } });
  return (await transform(shielded(code), { minify: true, format: 'esm', target: 'es2022' })).code;
}

/** Writes dist/NAME.txt, which `bundle(name)` of src/support/package.ts reads. */
function write(name, code) {
  writeFileSync(path.join(dist, `${name}.txt`), code);
}

async function buildBundles() {
  write('style', await bundle('report/client/style.css', { target: 'esnext' }));
  for (const name of ['index-page', 'pictures'])
    write(name, await bundle(`report/client/${name}.ts`, { format: 'iife' }));
  write('ui-style', await bundle('ui/client/ui.css', { target: 'esnext' }));
  write('ui', await bundle('ui/client/main.ts', { format: 'iife' }));
  // The viewer runs the locators on a frame's document, so the globals that they read are that frame's.
  const globals = 'const{document,getComputedStyle,innerWidth,innerHeight}=window;';
  const locators = `function(window,testIdAttribute,locators,api={}){${globals}(()=>{${await bundle('injected/snapshot/locators.ts')}})();return api}`;
  write('trace-page', `(function(locatorsFor){${await bundle('report/client/trace-page.ts')}})(${locators})`);
  write('stored-view', `function(snapshots){${await bundle('report/client/stored-view.ts')}}`);
  const selenese = await bundle('selenese/page/main.ts');
  write('selenese', `function(loader,facts,locators,version){"use strict";${selenese}}`);
  write(
    'recorder',
    `function(locators,mark,testIdAttribute,known){"use strict";${await shieldedBundle('injected/recorder/main.ts')}}`,
  );
  write(
    'screen',
    `function(locators,testIdAttribute,api={}){${await shieldedBundle('injected/screen/main.ts')}return api}`,
  );
  write('engine', `function(sharedWithPage,locators,testIdAttribute){${await shieldedBundle('injected/main.ts')}}`);
  write(
    'snapshot',
    `function(drawsImages,api={}){${await shieldedBundle('injected/snapshot/main.ts')}return api.take}`,
  );
  const storage = await bundle('injected/storage/main.ts', { define });
  write('storage', `function(api={}){${storage}return api}`);
  write('obstacle', `function(api={}){${await bundle('injected/obstacle.ts', { define })}return api}`);
  write('clock', `function(){"use strict";${await bundle('injected/time/main.ts', { define, plugins: [forPages] })}}`);
  write('animations', `function(){"use strict";${await bundle('injected/animations.ts', { define })}}`);
  write('connections', `function(){"use strict";${await bundle('injected/connections/main.ts', { define })}}`);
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
  const notices = LICENSES.map((name) => `${name}\n\n${readFileSync(path.join(root, 'node_modules', name), 'utf8')}`);
  writeFileSync(path.join(dist, 'engine.LICENSES.txt'), notices.join('\n\n'));
}

/** The others are internal, and some name packages that a user does not have. */
function keepPublicTypes() {
  const reached = new Set(['index.d.ts', 'mocha.d.ts', 'qooxdoo/index.d.ts'].map((name) => path.join(dist, name)));
  for (const file of reached) {
    for (const [, module] of readFileSync(file, 'utf8').matchAll(/['"](\.\.?\/[^'"]+)\.js['"]/g))
      reached.add(path.join(path.dirname(file), `${module}.d.ts`));
  }
  for (const name of readdirSync(dist, { recursive: true })) {
    const file = path.join(dist, name);
    if (file.endsWith('.d.ts') && !reached.has(file)) rmSync(file);
  }
}

rmSync(dist, { recursive: true, force: true });
mkdirSync(dist);
const tsc = [require.resolve('typescript/bin/tsc'), '-p', 'src/tsconfig.build.json'];
if (spawnSync(process.execPath, tsc, { cwd: root, stdio: 'inherit' }).status !== 0) process.exit(1);
keepPublicTypes();
// Last, since set-up takes the engine as the sign of a finished build.
await buildBundles();
