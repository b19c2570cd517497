import type { Browser } from '../browser/browser.js';
import { unknownName } from '../support/nearest.js';
import type { Selenium } from './api.js';
import { beginTest, sessionOf } from './sessions.js';
import { seleneseStep } from './step.js';

const DIALECTS = ['core', 'katalon', 'uivision', 'ide'];

export function seleniumOf(browser: Browser): Selenium {
  const ide = sessionOf(browser);
  const { core } = ide;
  const own: Pick<Selenium, 'doCommand' | 'doIdeCommand' | 'isTrue' | 'beginAs' | 'variables'> = {
    doCommand: (name, args = []) => seleneseStep([name, ...args.map(String)], () => core.run(name, args.map(String))),
    doIdeCommand(command, args = [], { opensWindow, fallbacks } = {}) {
      const [target = '', value = ''] = args.map(String);
      const row = {
        command,
        target,
        value,
        fallbacks,
        opensWindow: opensWindow ? { variable: opensWindow, timeout: 0 } : undefined,
      };
      return seleneseStep([command, target, value], () => ide.run(row));
    },
    isTrue: (condition, dialect) =>
      seleneseStep(['if', condition], () => (dialect === 'ide' ? ide : core).isTrue(condition)),
    beginAs(dialect) {
      if (!DIALECTS.includes(dialect)) throw new TypeError(unknownName('dialect', dialect, DIALECTS));
      beginTest(ide, dialect);
    },
    get variables() {
      return core.variables;
    },
  };
  // Any other name is a command, so that those of user extensions are methods too.
  return new Proxy(own as Selenium, {
    get: (target, name): unknown =>
      typeof name === 'symbol' || name in target || name === 'then' || name === 'toJSON'
        ? Reflect.get(target, name)
        : (...args: string[]) => own.doCommand(name, args),
  });
}
