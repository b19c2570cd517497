// Records the public API of a built package as test/release/records/VERSION.json, which later builds are held to.
// Run at a release: node scripts/record-release.js [folder of the package]
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { readCommands } from '../test/release/read/commands.js';
import { readRuntime } from '../test/release/read/runtime.js';
import { readSchema } from '../test/release/read/schema.js';
import { readTypes } from '../test/release/read/types.js';

/** JSON with a line for each entry down to that depth: small, and still fit for a diff. */
function format(value, depth) {
  if (depth === 0 || typeof value !== 'object') return JSON.stringify(value);
  if (Array.isArray(value)) return `[\n${value.map((each) => JSON.stringify(each)).join(',\n')}\n]`;
  const lines = Object.entries(value).map(([key, each]) => `${JSON.stringify(key)}: ${format(each, depth - 1)}`);
  return `{\n${lines.join(',\n')}\n}`;
}

const repository = path.join(import.meta.dirname, '..');
const root = path.resolve(process.argv[2] ?? repository);
const { version } = JSON.parse(readFileSync(path.join(root, 'package.json'), 'utf8'));
const file = path.join(repository, 'test/release/records', `${version}.json`);
if (existsSync(file)) {
  console.error(`${version} is recorded already, and a promise is not rewritten. Raise the version in package.json.`);
  process.exit(1);
}

const types = readTypes(root);
const record = {
  types: types.api,
  runtime: await readRuntime(root, types),
  commands: await readCommands(root),
  schema: readSchema(root),
};
writeFileSync(file, `${format(record, 3)}\n`);
console.log(`Wrote ${path.relative(process.cwd(), file)}`);
