// Records sixteen flows by real input, and replays each recording unedited on fresh data. Build first.
// node --import tsx bench/recorder/run.js REAL_APPS SCRATCH [--with-pages] [--only REGEX] [--browser ALIAS] [--verbose]
import { cpSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { parseArgs } from 'node:util';
import { recordIn } from '../../dist/authoring/record/record.js';
import { fromStartingPoint } from '../../dist/authoring/starting-point.js';
import { withWorkbench } from '../../dist/cli/workbench.js';
import { forgetModules } from '../../dist/extensions/modules.js';
import { expect } from '../../dist/index.js';
import { makeProject, selenaut } from '../../test/support/project.js';
import { GITEA, NODE_RED, startRealApps } from '../real-apps.js';
import { FLOWS } from './flows.js';

const [flag, text] = [{ type: 'boolean' }, { type: 'string' }];
const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { 'with-pages': flag, verbose: flag, only: text, browser: text },
});
const [folder, scratch] = positionals.map((each) => path.resolve(each));
const apps = await startRealApps(folder, scratch);
apps.flows = async () => (await fetch(`${NODE_RED}/flows`)).json();
const config = {
  browser: values.browser,
  timeout: 10_000,
  history: false,
  pageErrors: { allow: ['TextModelPart is disposed'] },
};
const cwd = makeProject({ 'package.json': { type: 'module' }, 'config/selenaut.json': config, 'log.txt': 'drip' });
if (values['with-pages']) cpSync(path.join(folder, 'pages'), path.join(cwd, 'pages'), { recursive: true });
process.chdir(cwd);
// Each recording listens for Ctrl-C.
process.setMaxListeners(0);

function personAt(browser) {
  const find = (locator) => (typeof locator === 'string' ? browser.find(locator) : locator);
  const sees = (locator) => expect(find(locator)).to.be.visible();
  return {
    browser,
    find,
    sees,
    absent: (locator) => expect(find(locator)).not.to.be.visible(),
    async enter(locator, value) {
      await find(locator).click();
      await browser.press('Control+a');
      await browser.type(value);
    },
    async assert(what, element) {
      await sees(element);
      await find('selenaut-overlay').find(`text=Assert ${what}`).click();
      await element.click({ force: true });
    },
  };
}

const inBrowser = (baseUrl, state, work) =>
  withWorkbench({ baseUrl }, baseUrl, (bench) => fromStartingPoint(bench, { state }, work).then(() => 0));

async function recordFlow({ url, user, act }, baseUrl, out) {
  forgetModules();
  const state = user ? `${user}.json` : undefined;
  await inBrowser(baseUrl, state, async (browser) => {
    let begin, end;
    const [ready, interrupted] = [
      new Promise((resolve) => (begin = resolve)),
      new Promise((resolve) => (end = resolve)),
    ];
    const say = (line) =>
      line.startsWith('Recording.') ? begin() : /^wrote|^Before/.test(line) || console.log(`  ${line}`);
    const recording = recordIn(browser, { url, out, state, pages: true, interrupted, say });
    await Promise.race([ready, recording]);
    try {
      // Out of the way of the buttons at the top right.
      await browser.find('text=● Recording').click();
      await act(personAt(browser));
      await browser.find('selenaut-overlay').find('text=Stop').click();
    } catch (error) {
      end();
      throw error;
    } finally {
      await recording;
    }
  });
}

try {
  for (const user of ['ada', 'bob'])
    await inBrowser(GITEA, undefined, async (browser) => {
      await browser.open('/user/login');
      await browser.find('#user_name').fill(user);
      await browser.find('#password').type(`${apps.passwordOf(user)}\n`);
      await expect(browser).to.have.url('/');
      await browser.saveState(`${user}.json`);
    });
  const flows = Object.entries(FLOWS).filter(([name]) => new RegExp(values.only ?? '').test(name));
  let passed = 0;
  for (const [name, flow] of flows) {
    const [baseUrl, out] = [flow.app === 'Gitea' ? GITEA : NODE_RED, `specs/${name}.spec.ts`];
    await flow.given(apps);
    const fault = await recordFlow(flow, baseUrl, out).catch((error) => error.message);
    await flow.given(apps);
    const { code, output } = await selenaut(cwd, ['run', out, '--base-url', baseUrl], { PASSWORD: 'not-the-one' });
    const holds = !fault && code === 0 && (await (flow.holds?.(apps).catch(() => false) ?? true));
    passed += Number(holds);
    console.log(`${holds ? 'replays' : 'FAILS  '} ${name}`);
    if (values.verbose || !holds) console.log(readFileSync(out, 'utf8'));
    if (!holds) console.log(fault ?? output);
  }
  console.log(`${passed} of ${flows.length} replay unedited`);
  if (values.verbose) cpSync(path.join(cwd, 'pages'), path.join(scratch, 'recorded-pages'), { recursive: true });
} finally {
  await apps.stop();
}
