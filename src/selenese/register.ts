// Joins Selenese to the core, which knows nothing of it. The engine is loaded at its first use.
import { createRequire } from 'node:module';
import { Browser } from '../browser/browser.js';
import { registerSpecFormat } from '../runner/collect/formats.js';
import { packagePath } from '../support/package.js';
import type { Selenium } from './api.js';
import { isSelenese } from './is-selenese.js';

declare module '../browser/browser.js' {
  interface Browser {
    /** Selenium Core's commands on this window. */
    readonly selenium: Selenium;
  }
}

const require = createRequire(import.meta.url);

Object.defineProperty(Browser.prototype, 'selenium', {
  get(this: Browser) {
    return (require(packagePath('dist', 'selenese', 'selenium.js')) as typeof import('./selenium.js')).seleniumOf(this);
  },
});

registerSpecFormat({
  accepts: isSelenese,
  load: async (file, root) => (await import('./spec-format.js')).loadSelenese(file, root),
});
