import path from 'node:path';
import { SetupError } from '../support/errors.js';
import type { WrittenSettings } from './schema/file.js';
import type { WebServerSettings } from './settings.js';
import { type Tree, field, itemsOf } from './tree.js';

type Written = Exclude<NonNullable<WrittenSettings['webServer']>, unknown[]>;

export function webServerSettings(
  written: Written | Written[],
  tree: Tree,
  root: string,
): WebServerSettings | WebServerSettings[] {
  if (!Array.isArray(written)) return oneServer(written, tree, root);
  return written.map((each, at) => oneServer(each, itemsOf(tree)[at]!, root));
}

function oneServer(written: Written, tree: Tree, root: string): WebServerSettings {
  const { static: folder, port, command, url, timeout = 60_000, reuse = false, env = {} } = written;
  const kind = folder === undefined ? 'command' : 'static';
  if (folder === undefined && command === undefined) {
    throw new SetupError(`${tree.at}: "webServer" needs "command" and "url", or "static".`);
  }
  const stray = Object.keys(written).find((key) => ['static', 'port'].includes(key) !== (kind === 'static'));
  if (stray)
    throw new SetupError(`${(field(tree, stray) ?? tree).at}: "${stray}" does not go with "${kind}" in "webServer".`);

  if (folder !== undefined) return { static: path.resolve(root, folder), port };
  if (command === undefined || url === undefined) {
    throw new SetupError(`${tree.at}: "webServer" needs a "url", which tells when the command is ready.`);
  }
  const texts = Object.entries(env).map(([name, value]): [string, string] => [name, String(value)]);
  return { command, url, timeout, reuse, env: Object.fromEntries(texts) };
}
