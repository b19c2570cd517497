// selenium-webdriver tells conditions, elements and errors by `instanceof`, so a driver works only with its own copy's.
import { createRequire } from 'node:module';
import path from 'node:path';
import type * as Selenium from 'selenium-webdriver';
import { resolveInProject } from '../support/project-package.js';

type Errors = typeof Selenium.error;

export interface ProjectSelenium {
  WebDriver: unknown;
  /** The same session, as an object of this copy. */
  adoptSession(session: Selenium.Session): Selenium.Session;
  /** Gives an error of our copy the class of the same name in this one. */
  adoptError(error: unknown): unknown;
}

const require = createRequire(import.meta.url);

/** The project's own selenium-webdriver, if it has one beside ours that speaks the same protocol. */
export function projectSelenium(): ProjectSelenium | undefined {
  const main = resolveInProject('selenium-webdriver');
  if (!main || main === require.resolve('selenium-webdriver')) return undefined;
  const load = (file: string): unknown => require(path.join(path.dirname(main), file));
  if (parseInt((load('package.json') as { version: string }).version) < 4) return undefined;

  const { Session } = load('lib/session') as typeof Selenium;
  const ours = require('selenium-webdriver/lib/error') as Errors;
  const theirs = load('lib/error') as Errors;
  return {
    WebDriver: (load('lib/webdriver') as typeof Selenium).WebDriver,
    adoptSession(session) {
      const capabilities = session.getCapabilities();
      const values = [...capabilities.keys()].map((key): [string, unknown] => [key, capabilities.get(key)]);
      return new Session(session.getId(), Object.fromEntries(values));
    },
    adoptError(error) {
      if (!(error instanceof ours.WebDriverError)) return error;
      const type = (Reflect.get(theirs, error.name) ?? theirs.WebDriverError) as Errors['WebDriverError'];
      // In place, which keeps its stack and what the driver said.
      return Object.setPrototypeOf(error, type.prototype) as unknown;
    },
  };
}
