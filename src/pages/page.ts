import { navigate } from '../browser/actions/navigation.js';
import type { Browser } from '../browser/browser.js';
import { registerSubject, subjectOf, targetOf } from '../browser/context/subject.js';
import type { Locator } from '../browser/locator.js';
import { asUsers, commandOn } from '../browser/steps/command.js';
import { waitUntilOpen } from './arrival.js';
import type { Component } from './component.js';
import { Container } from './container.js';

export interface PageClass<P extends Page = Page> {
  new (browser: Browser): P;
  path?: string;
}

/** Values for the `{name}` parts of a page's path. */
export type PathValues = Record<string, string | number>;

/** A screen of the application. */
export class Page extends Container {
  /** Relative to `baseUrl`. It may hold `{name}` parts. */
  static path?: string;
  /** The page counts as open once this is visible. */
  declare readonly ready?: Locator | Component;

  constructor(browser: Browser) {
    super(checkBrowser(browser, new.target.name), browser);
    registerSubject(this, subjectOf(browser)!);
  }
}

function checkBrowser(given: Browser, className: string): Browser {
  if (subjectOf(given)) return given;
  throw new TypeError(
    typeof (given as { getExecutor?: unknown } | undefined)?.getExecutor === 'function'
      ? `${className} takes a Browser, and this is a WebDriver. Write new ${className}(browserOf(driver)), with browserOf from 'selenaut'.`
      : `${className} takes a Browser, as in new ${className}(this.browser).`,
  );
}

export function openPage<P extends Page>(browser: Browser, type: PageClass<P>, values: PathValues = {}): Promise<P> {
  return commandOn(targetOf(browser)!, `open ${type.name}`, async () => {
    if (type.path === undefined) throw new Error(`${type.name} has no static "path"`);
    const url = type.path.replace(/\{(\w+)\}/g, (_, name: string) => {
      if (values[name] === undefined) throw new Error(`its path ${type.path} needs a value for "${name}"`);
      return encodeURIComponent(values[name]);
    });
    const page = await asUsers(() => new type(browser));
    await navigate(targetOf(browser)!, url);
    return waitUntilOpen(page);
  });
}
