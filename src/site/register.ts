// Joins `browser.preview()` and the tasks of jobs to the core. Their code is loaded at its first use.
import path from 'node:path';
import { Browser } from '../browser/browser.js';
import { targetOf } from '../browser/context/subject.js';
import { commandOn } from '../browser/steps/command.js';
import { TASK_FILE } from '../config/tasks.js';
import { registerSpecFormat } from '../runner/collect/formats.js';
import type { Preview, PreviewOptions } from './preview.js';

declare module '../browser/browser.js' {
  interface Browser {
    /** The card that a link to this page gets when it is shared. */
    preview(options?: PreviewOptions): Promise<Preview>;
  }
}

Browser.prototype.preview = function (options) {
  const target = targetOf(this)!;
  return commandOn(target, 'read the preview', async () => (await import('./preview.js')).preview(target, options));
};

registerSpecFormat({
  accepts: (file) => path.basename(file).startsWith(TASK_FILE),
  load: async (file) => [(await import('./jobs.js')).taskSuite(path.basename(file))],
});
