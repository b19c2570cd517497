import { existsSync } from 'node:fs';
import path from 'node:path';
import { SetupError } from '../support/errors.js';
import { unknownName } from '../support/nearest.js';
import { readTextFile } from '../support/text-file.js';
import { DEFAULT_FILE } from './default-file.js';
import { checkJobLinks } from './jobs.js';
import { parseJsonc } from './jsonc.js';
import { AXES, VERSION, fileSchema } from './schema/file.js';
import { type Tree, field, fieldsOf, objectTree } from './tree.js';
import { checkAsWritten } from './validate.js';

const OTHER_FILES = ['config/selenaut', 'selenaut.config'].flatMap((stem) =>
  ['ts', 'js', 'mts', 'mjs', 'cjs', 'yaml', 'yml', 'toml'].map((extension) => `${stem}.${extension}`),
);
const OTHER_NAME = /\.([cm]?[jt]s|ya?ml|toml|ini|xml)$/i;
// How a script, YAML, TOML or XML begins, after any comments.
const OTHER_START =
  /^(\s|\/\/.*\n|#.*\n|\/\*(?:[^*]|\*(?!\/))*\*\/)*(export |import |const |module\.exports|---|<|\[[a-z]+\]|[\w$]+ *[:=])/;

/** Reads the configuration and checks all of it, also the jobs and aliases that this run does not use. */
export function readConfigFile(root: string, given: string | undefined): { file?: string; tree: Tree } {
  if (given === '') throw new SetupError('--config: The value must be the path of a file.');
  const name = given ?? DEFAULT_FILE;
  const file = path.resolve(root, name);
  if (given === undefined && !existsSync(file)) {
    // The run would go on without the settings that its author thinks it has.
    const stray = OTHER_FILES.find((each) => existsSync(path.join(root, each)));
    if (stray) throw notJson(stray);
    return { tree: objectTree(name) };
  }

  const tree = parse(readTextFile(file, name), name);
  checkVersion(field(tree, 'version'));
  checkAsWritten(fileSchema, tree);
  const jobs = fieldsOf(field(tree, 'jobs'));
  checkJobLinks(jobs);
  checkAxes([tree, ...jobs.values()]);
  return { file, tree };
}

function parse(text: string, name: string): Tree {
  try {
    return parseJsonc(text, name);
  } catch (error) {
    throw OTHER_NAME.test(name) || OTHER_START.test(text) ? notJson(name) : error;
  }
}

function notJson(name: string): SetupError {
  return new SetupError(
    `${name} is not JSON. The configuration must be JSON, with comments if you like, as in ${DEFAULT_FILE}: { "baseUrl": "…" }\n  Values can come from variables, and code goes in an extension.`,
  );
}

// Before the keys are checked, since a newer format would fail there with a misleading message.
function checkVersion(version: Tree | undefined): void {
  if (!version || version.value === VERSION) return;
  const cause =
    typeof version.value === 'number' && version.value > VERSION
      ? `This file is version ${version.value}, but this Selenaut reads only version ${VERSION}. Upgrade Selenaut.`
      : `"version" must be the number ${VERSION}.`;
  throw new SetupError(`${version.at}: ${cause}`);
}

function checkAxes(layers: Tree[]): void {
  const known = new Set([...AXES, ...layers.flatMap((layer) => [...fieldsOf(field(layer, 'let')).keys()])]);
  for (const [axis, { at }] of layers.flatMap((layer) => [...fieldsOf(field(layer, 'variants'))])) {
    if (known.has(axis)) continue;
    throw new SetupError(`${at}: ${unknownName('variant axis', axis, known)} To vary a macro, declare it under "let".`);
  }
}
