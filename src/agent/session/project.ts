// The project's page objects, as their files are now.
import { statSync } from 'node:fs';
import { globSync } from 'tinyglobby';
import { definePages } from '../../authoring/lines.js';
import type { FoundClasses } from '../../authoring/page-index/find-classes.js';
import { PageIndex } from '../../authoring/page-index/page-index.js';
import type { Browser } from '../../browser/browser.js';
import { targetOf } from '../../browser/context/subject.js';
import type { Settings } from '../../config/settings.js';
import { forgetModules } from '../../extensions/modules.js';
import { ignore } from '../../support/errors.js';

export class Project {
  #found?: FoundClasses;
  #stamp = '';
  #index?: PageIndex;
  #browser?: Browser;

  constructor(
    private readonly settings: Settings,
    private readonly tell: (problem: string) => void,
  ) {}

  async indexOn(browser: Browser): Promise<PageIndex> {
    const isStale = this.#stamp !== this.#stampNow();
    if (isStale) {
      if (this.#found) forgetModules();
      this.#found = await definePages(this.settings, ignore, false);
      this.#stamp = this.#stampNow();
    }
    if (isStale || this.#browser !== browser) {
      // A class may have a base URL of its own.
      this.#index = new PageIndex(this.#found!, browser, targetOf(browser)!.userContext.settings);
      this.#browser = browser;
    }
    if (isStale) this.#index!.problems.forEach(this.tell);
    return this.#index!;
  }

  #stampNow(): string {
    const { root, pages } = this.settings;
    const matched = globSync(pages.files, { cwd: root, absolute: true, ignore: '**/node_modules/**' });
    const stamps = [...matched.sort(), ...(this.#found?.files ?? [])].map((file) => {
      const stats = statSync(file, { throwIfNoEntry: false });
      return [file, stats?.mtimeMs, stats?.size];
    });
    return JSON.stringify(stamps);
  }
}
