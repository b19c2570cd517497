// How many controls get a locator with no position, and how many of those find the same control on other data.
// node --import tsx bench/locators/run.js REAL_APPS SCRATCH [BUILT_WIDGETS] [--verbose]
import { readdirSync } from 'node:fs';
import path from 'node:path';
import { chromium } from '@playwright/test';
import { build } from 'esbuild';
import { findProgram } from '../../src/session/programs.js';
import { serveFolder } from '../../src/session/static-server.js';
import { isPositional, suggestionText } from '../../src/support/suggestion.js';
import { startRealApps } from '../real-apps.js';
import { realScreens, REPOSITORIES, seed } from './screens.js';

const [folder, scratch, widgets] = process.argv.slice(2).filter((arg) => !arg.startsWith('--'));
const isVerbose = process.argv.includes('--verbose');
const bundled = await build({
  entryPoints: [path.join(import.meta.dirname, 'in-page.js')],
  bundle: true,
  write: false,
});
const browser = await chromium.launch({
  executablePath: findProgram('chromium'),
  args: ['--disable-background-networking'],
});

/** Gives the identities of the controls, once two looks agree. */
async function controlsOf(page) {
  await page.waitForLoadState('networkidle', { timeout: 2000 }).catch(() => {});
  await page.evaluate(bundled.outputFiles[0].text);
  const look = () => page.evaluate((data) => window.measure.list(data), REPOSITORIES);
  for (let [before, now] = [[], await look()]; ; [before, now] = [now, await look()]) {
    if (String(before) === String(now)) return now;
    await page.evaluate(() => new Promise((resolve) => requestIdleCallback(resolve, { timeout: 500 })));
  }
}

async function suggestAll(page) {
  const identities = await controlsOf(page);
  const ours = await page.evaluate(() => window.measure.suggest());
  const controls = [];
  for (const [at, identity] of identities.entries()) {
    await page.evaluate((index) => window.measure.controls[index].setAttribute('measured', ''), at);
    const { _selector: theirs } = await page.locator('[measured]').normalize();
    await page.evaluate((index) => window.measure.controls[index].removeAttribute('measured'), at);
    controls.push({
      identity,
      Selenaut: {
        text: suggestionText(ours[at]),
        suggestion: ours[at],
        isPositional: ours[at].length === 0 || isPositional(ours[at]),
      },
      Playwright: { text: theirs, isPositional: /nth=|:nth-/.test(theirs) },
    });
  }
  return controls;
}

async function findAll(page, controls) {
  const present = await controlsOf(page);
  for (const { identity, Selenaut, Playwright } of controls) {
    if (!present.includes(identity)) continue;
    Selenaut.found = await page.evaluate((suggestion) => window.measure.find(suggestion), Selenaut.suggestion);
    Playwright.found = await page.locator(Playwright.text).evaluateAll((matches) => window.measure.identityOf(matches));
  }
}

const screens = new Map();
async function visit(all, round) {
  const page = await browser.newPage();
  for (const [name, show] of Object.entries(all)) {
    await show(page);
    if (round === 0) screens.set(name, await suggestAll(page));
    else await findAll(page, screens.get(name));
  }
  await page.close();
}

for (const round of [0, 1]) {
  const apps = await startRealApps(folder, path.resolve(scratch));
  try {
    await visit(realScreens(apps, await seed(apps, round)), round);
  } finally {
    await apps.stop();
  }
  if (!widgets) continue;
  const server = await serveFolder(path.resolve(widgets));
  const names = readdirSync(widgets).filter((name) => name.endsWith('.html'));
  await visit(
    Object.fromEntries(names.map((name) => [`Widgets: ${name}`, (page) => page.goto(`${server.url}/${name}`)])),
    round,
  );
  await server.stop();
}
await browser.close();

const percent = (part, whole) => `${part} of ${whole} (${((100 * part) / whole).toFixed(1)}%)`;
for (const group of ['Gitea', 'Node-RED', 'Widgets', '']) {
  const controls = [...screens]
    .filter(([name]) => name.startsWith(group))
    .flatMap(([name, each]) => each.map((one) => ({ ...one, name })));
  for (const tool of controls.length > 0 ? ['Selenaut', 'Playwright'] : []) {
    const free = controls.filter((each) => !each[tool].isPositional);
    const compared = free.filter((each) => each[tool].found !== undefined);
    const lost = compared.filter((each) => each[tool].found !== each.identity);
    const lasting = percent(compared.length - lost.length, compared.length);
    console.log(
      `${group || 'All'}, ${tool}: no position ${percent(free.length, controls.length)}, the same control ${lasting}`,
    );
    if (!isVerbose || tool !== 'Selenaut' || !group) continue;
    for (const each of controls.filter((one) => !free.includes(one) || !compared.includes(one) || lost.includes(one)))
      console.log(
        `    ${each.name}: ${each[tool].text} -> ${each[tool].isPositional ? 'position' : (each[tool].found?.slice(-70) ?? 'no such control')}`,
      );
  }
}
