// For `selenaut list`: what is wrong with Selenese files, without a browser.
import path from 'node:path';
import type { Settings } from '../config/settings.js';
import { loadExtensions } from '../extensions/load.js';
import { problemsOf } from './check.js';
import { methodsOfCommands } from './core/forms.js';
import { methodsNamedIn, readUserExtensions } from './core/user-extensions.js';
import { readSuites } from './read/suites.js';

export interface Remarks {
  problems: string[];
  warning?: string;
}

/** By `Suite.test`. `file` starts at the root. */
export async function surveyFile(file: string, settings: Settings): Promise<Map<string, Remarks>> {
  const { root, seleneseDialect: setting } = settings;
  const { commands } = await loadExtensions(settings.extensions, root);
  const methods = {
    ...methodsOfCommands(commands),
    ...methodsNamedIn(readUserExtensions(settings.userExtensions, root)),
  };
  const remarks = readSuites(path.resolve(root, file), root).flatMap(({ name, scripts }) =>
    scripts.map((script): [string, Remarks] => [
      `${name}.${script.name}`,
      { problems: problemsOf(script, { root, setting, methods }), warning: script.warning },
    ]),
  );
  return new Map(remarks);
}
