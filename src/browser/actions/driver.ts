import type { WebDriver } from 'selenium-webdriver';
import type { Target } from '../context/target.js';
import { command } from '../steps/command.js';

/** Each of its commands is a step. */
export function driverOf(target: Target): Promise<WebDriver> {
  const { userContext, tab } = target;
  userContext.context.footprint?.cannotUndo('used driver()');
  return tab.driver((name, send) => {
    const sendIfAllowed = () => {
      if (userContext.isOver) throw new Error('This driver belongs to a test that has ended.');
      if (name === 'quit')
        throw new Error('Selenaut quits the driver itself, after the last test that uses its browser.');
      return send();
    };
    return command(`driver: ${name}`, sendIfAllowed, { on: target, runsUserCode: true });
  });
}
