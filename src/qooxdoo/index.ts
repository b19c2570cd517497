// Widget locators and commands for qooxdoo applications: "extensions": ["selenaut/qooxdoo"].
import { type Browser, defineExtension, type LocatorStrategy } from '../index.js';
import { commands } from './commands.js';
import { findWidgetElement } from './find.js';

type QooxdooCommands = {
  [Name in keyof typeof commands]: (typeof commands)[Name] extends (
    browser: Browser,
    ...args: infer Args
  ) => infer Result
    ? (...args: Args) => Result
    : never;
};

declare module '../index.js' {
  // eslint-disable-next-line @typescript-eslint/no-empty-object-type
  interface Commands extends QooxdooCommands {}
}

function strategy(name: string): LocatorStrategy {
  // Its text is what reaches the page, so the name has to be written into that text.
  // eslint-disable-next-line @typescript-eslint/no-implied-eval
  return new Function(
    'value',
    'root',
    `return (${findWidgetElement.toString()})('${name}', value, root);`,
  ) as LocatorStrategy;
}

const NAMES = ['qxh', 'qxhv', 'qxidv', 'qxid', 'qx', 'qxp', 'qxhybrid', 'qxscript'];

export default defineExtension({ locators: Object.fromEntries(NAMES.map((name) => [name, strategy(name)])), commands });
