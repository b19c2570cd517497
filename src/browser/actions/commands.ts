import type { Extensions } from '../../extensions/types.js';
import { unknownName } from '../../support/nearest.js';
import { targetOf } from '../context/subject.js';
import { asUsers, commandOn } from '../steps/command.js';

/** What `browser.commands` holds. An extension adds its own by declaration merging. */
// eslint-disable-next-line @typescript-eslint/no-empty-object-type
export interface Commands {}

/** The extensions' commands as steps, each with `browser` as its first argument. */
export function commandsFor(browser: object, { commands }: Extensions): Commands {
  return new Proxy(commands as unknown as Commands, {
    get: (_, name) => {
      if (typeof name === 'symbol' || name === 'then' || name === 'toJSON') return undefined;
      if (!Object.hasOwn(commands, name)) throw new Error(unknownName('command', name, Object.keys(commands)));
      return (...args: unknown[]) =>
        commandOn(targetOf(browser)!, name, () => asUsers(() => commands[name]!(browser, ...args)));
    },
  });
}
