import type { Browser } from '../browser/browser.js';
import type { Selenium } from './api.js';
import { sessionOf } from './sessions.js';
import { seleneseStep } from './step.js';

export function seleniumOf(browser: Browser): Selenium {
  const ide = sessionOf(browser);
  const { core } = ide;
  const own: Pick<Selenium, 'doCommand' | 'doIdeCommand' | 'isTrue' | 'variables'> = {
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
