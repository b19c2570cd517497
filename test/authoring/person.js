// Real input goes into the recorder's browser.
import { writeFileSync } from 'node:fs';
import path from 'node:path';
import { expect } from 'chai';
import { ROOT, start } from '../support/project.js';

/** Calls the command's own functions, and does `acts` in the browser that they open. Gives the output. */
export async function recordWith(cwd, acts, { browser = 'chrome', ...options }) {
  const script = `
import { recordIn } from '${ROOT}/dist/authoring/record/record.js';
import { fromStartingPoint } from '${ROOT}/dist/authoring/starting-point.js';
import { withWorkbench } from '${ROOT}/dist/cli/workbench.js';
import { expect } from '${ROOT}/dist/index.js';
const options = ${JSON.stringify(options)};
process.exitCode = await withWorkbench({ browser: '${browser}' }, options.url, (bench, interrupted) =>
  fromStartingPoint(bench, options, async (browser, test) => {
    let begin;
    const ready = new Promise((resolve) => (begin = resolve));
    const say = (text) => (console.log(text), text.startsWith('Recording.') && begin());
    const recording = recordIn(browser, { ...options, interrupted, say }, test);
    await Promise.race([ready, recording]);
    ${acts}
    await browser.find('text=Stop').click();
    await recording;
    return 0;
  }), true);`;
  writeFileSync(path.join(cwd, 'person.mjs'), script);
  const { code, output } = await start(cwd, process.execPath, ['person.mjs']).done;
  expect(code, output).to.equal(0);
  return output;
}
