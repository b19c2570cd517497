import { readdirSync, statSync } from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { messageOf, SetupError } from '../support/errors.js';
import { functionSource } from '../support/function-source.js';
import { unknownName } from '../support/nearest.js';
import { relativePath } from '../support/stack.js';
import { loadModule } from './modules.js';
import { RUN_KEYS, type RunParts, runPartsOf } from './run-parts.js';
import { type ExtensionFor, type Extensions, noExtensions } from './types.js';

const KEYS = ['locators', 'commands', 'assertions', 'pageScripts', 'appenders', 'sessionFactory', ...RUN_KEYS];

export async function loadExtensions(entries: string[], root: string): Promise<Extensions> {
  const all = noExtensions();
  for (const file of entries.flatMap((entry) => extensionFiles(entry, root))) {
    const { default: extension } = await loadModule(file, root);
    try {
      add(all, extension);
      const parts = runPartsOf(extension as RunParts);
      if (parts) all.runParts.push({ file: relativePath(root, file), parts });
    } catch (error) {
      throw new SetupError(`${relativePath(root, file)}: ${messageOf(error)}`);
    }
  }
  return all;
}

export function extensionFiles(entry: string, root: string): string[] {
  if (!path.isAbsolute(entry)) {
    try {
      // Our own are those of the copy that is running, wherever that is installed.
      return [
        createRequire(entry.startsWith('selenaut/') ? import.meta.url : path.join(root, 'package.json')).resolve(entry),
      ];
    } catch {
      throw new SetupError(
        `The extension "${entry}" is neither a file or folder of the project nor an installed package.`,
      );
    }
  }
  if (!statSync(entry).isDirectory()) return [entry];
  const names = readdirSync(entry).filter((name) => /^[^_.].*\.[cm]?[jt]s$/.test(name) && !/\.d\.[cm]?ts$/.test(name));
  return names.sort().map((name) => path.join(entry, name));
}

function add(all: Extensions, exported: unknown): void {
  if (typeof exported !== 'object' || exported === null) {
    throw new Error('its default export must be defineExtension({ … }). Start the name of a helper file with "_".');
  }
  const unknown = Object.keys(exported).find((key) => !KEYS.includes(key));
  if (unknown) throw new Error(unknownName('extension key', unknown, KEYS));
  const {
    locators = {},
    commands = {},
    assertions = {},
    pageScripts = [],
    appenders = [],
    sessionFactory,
  } = exported as ExtensionFor<unknown>;
  const check = (holds: boolean, problem: string) => {
    if (!holds) throw new Error(problem);
  };

  for (const [name, strategy] of Object.entries(locators)) {
    check(
      /^[a-z][\w-]*$/i.test(name),
      `the locator name "${name}" must be a letter followed by letters, digits, "-" or "_".`,
    );
    check(typeof strategy === 'function', `locators.${name} must be a function.`);
    all.locators[name] = functionSource(strategy);
  }
  for (const [name, command] of Object.entries(commands)) {
    check(typeof command === 'function', `commands.${name} must be a function.`);
    all.commands[name] = command as Extensions['commands'][string];
  }
  for (const [name, assertion] of Object.entries(assertions)) {
    check(typeof assertion === 'function', `assertions.${name} must be a function.`);
    all.assertions[name] = assertion as Extensions['assertions'][string];
  }
  check(
    Array.isArray(pageScripts) && pageScripts.every((each) => ['string', 'function'].includes(typeof each)),
    'pageScripts must be a list of functions or source texts.',
  );
  all.pageScripts.push(
    ...pageScripts.map((script) => (typeof script === 'string' ? script : `${functionSource(script)}();`)),
  );
  check(
    Array.isArray(appenders) && appenders.every((each) => typeof each?.process === 'function'),
    'appenders must be a list of objects that have process(entry).',
  );
  all.appenders.push(...appenders);
  check(['undefined', 'function'].includes(typeof sessionFactory), 'sessionFactory must be a function.');
  all.sessionFactory = sessionFactory ?? all.sessionFactory;
}
