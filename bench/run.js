// Usage: npm run bench -- [group…] [--runs N] [--only REGEX] [--apps FOLDER]
// The groups node-red, gitea and agent need the folder of the real applications, and are left out without it.
import { execFileSync } from 'node:child_process';
import { statSync } from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { parseArgs } from 'node:util';
import { startShop } from '../demo/shop.js';
import { findProgram } from '../src/session/programs.js';
import { startGrid } from '../test/support/grid.js';
import { benchAgent } from './agent.js';
import { startApp } from './app.js';
import { benchCheck } from './check.js';
import { benchUi } from './ui.js';
import { benchCrawl } from './crawl.js';
import { startDelayProxy } from './delay-proxy.js';
import { median, verdict } from './figures.js';
import { benchHugePage } from './huge-page.js';
import { prepare } from './measure.js';
import { startOrderDesk } from './order-desk/serve.js';
import { startSeededApps } from './real-apps.js';
import { benchReport } from './report.js';
import { SUITES } from './suites.js';

const WARM = { isolation: 'warm' };
const QUICK = { ...WARM, animations: 'skip' };

// A ratio is [entry, against, target, figure].
const GROUPS = {
  orders: {
    suite: 'orders',
    entries: {
      'Selenaut, quick': { settings: QUICK },
      Selenaut: {},
      Playwright: { tool: 'playwright' },
      'Playwright, still': { tool: 'playwright', isStill: true },
    },
    ratios: [
      ['Selenaut, quick', 'Playwright', 0.55],
      ['Selenaut, quick', 'Playwright, still'],
      ['Selenaut', 'Playwright', 0.85],
    ],
  },
  ...Object.fromEntries(
    ['node-red', 'gitea'].map((suite) => [
      suite,
      {
        suite,
        needsApps: true,
        entries: { 'Selenaut, quick': { settings: QUICK }, Playwright: { tool: 'playwright' } },
        ratios: [['Selenaut, quick', 'Playwright', 0.6]],
      },
    ]),
  ),
  shell: {
    suite: 'form',
    entries: {
      Selenaut: {},
      'Selenaut, warm': { settings: WARM },
      Playwright: { tool: 'playwright' },
      Selenium: { tool: 'selenium' },
      'Selenaut, Grid': { via: 'grid' },
      'Selenaut, webdriver': { channel: 'webdriver' },
    },
    ratios: [
      ['Selenaut', 'Playwright', 0.65],
      ['Selenaut, warm', 'Playwright', 0.45],
      ['Selenaut', 'Selenium', 0.4],
      ['Selenaut, Grid', 'Selenaut', 1.25],
      ['Selenaut, webdriver', 'Selenium', 0.65],
    ],
  },
  full: {
    suite: 'form',
    browser: 'chromium',
    entries: { Selenaut: {}, Playwright: { tool: 'playwright' } },
    ratios: [['Selenaut', 'Playwright', 0.65]],
  },
  shop: {
    suite: 'shop',
    entries: { Selenaut: {}, Playwright: { tool: 'playwright' }, Selenium: { tool: 'selenium' } },
    ratios: [
      ['Selenaut', 'Playwright'],
      ['Selenaut', 'Selenium'],
    ],
  },
  large: {
    measure: benchHugePage,
    suite: 'large',
    entries: { Selenaut: {}, Playwright: { tool: 'playwright' } },
    ratios: [['Selenaut', 'Playwright', 1]],
  },
  single: {
    suite: 'single',
    entries: { Selenaut: {}, Playwright: { tool: 'playwright' } },
    ratios: [['Selenaut', 'Playwright', 1]],
  },
  firefox: {
    suite: 'orders',
    runs: 3,
    entries: { Warm: { settings: { ...WARM, browser: 'firefox' } }, Default: { settings: { browser: 'firefox' } } },
    ratios: [['Warm', 'Default']],
  },
  latency: {
    suite: 'form',
    runs: 3,
    entries: {
      Selenaut: { via: 'delay' },
      'Selenaut, warm': { via: 'delay', settings: WARM },
      Selenium: { tool: 'selenium', via: 'delay' },
    },
    ratios: [
      ['Selenaut', 'Selenium', 0.6],
      ['Selenaut, warm', 'Selenaut'],
    ],
  },
  'latency-orders': {
    suite: 'orders',
    runs: 3,
    entries: { Warm: { via: 'delay', settings: WARM }, Default: { via: 'delay' } },
    ratios: [['Warm', 'Default']],
  },
  mocha: {
    suite: 'short',
    // What selenium-webdriver starts unless it is told otherwise.
    browser: 'chromium',
    runs: 3,
    entries: {
      'Selenaut, per test': { tool: 'selenautMocha', driverFor: 'test' },
      'Mocha, per test': { tool: 'mocha', driverFor: 'test' },
      'Selenaut, per run': { tool: 'selenautMocha', driverFor: 'run' },
      'Mocha, per run': { tool: 'mocha', driverFor: 'run' },
    },
    ratios: [
      ['Selenaut, per test', 'Mocha, per test', 0.6],
      ['Selenaut, per run', 'Mocha, per run', 1],
    ],
  },
  recording: {
    suite: 'form',
    entries: { Default: { recording: true }, 'Nothing recorded': { recording: false } },
    ratios: [['Default', 'Nothing recorded', 1.05]],
  },
  records: {
    suite: 'orders',
    entries: {
      Default: { recording: true, settings: QUICK },
      'Nothing recorded': { recording: false, settings: QUICK },
    },
    ratios: [['Default', 'Nothing recorded', 1.05]],
  },
  // The first run of `Stored` writes the views, and the median leaves it out.
  store: {
    suite: 'orders',
    entries: {
      Stored: { asPage: true, settings: { ...QUICK, pages: { store: true } } },
      Default: { asPage: true, settings: QUICK },
    },
    ratios: [['Stored', 'Default', 1.05]],
  },
  video: {
    suite: 'orders',
    entries: { Video: { settings: { ...QUICK, video: 'on' } }, Default: { settings: QUICK } },
    ratios: [['Video', 'Default', 1.15]],
  },
  ui: { measure: benchUi, runs: 3 },
  agent: { measure: benchAgent, needsApps: true },
  check: { measure: benchCheck },
  report: { measure: benchReport },
  crawl: { measure: benchCrawl },
  scale: {
    entries: { '100 tests': { suite: 'hundred', memory: true }, '1,000 tests': { suite: 'thousand', memory: true } },
    ratios: [
      ['1,000 tests', '100 tests', 1.1, 'msPerTest'],
      ['1,000 tests', '100 tests', 1.3, 'totalMb'],
    ],
  },
  'scale-warm': {
    runs: 1,
    entries: {
      '100 tests': { suite: 'hundred', memory: true, settings: WARM },
      '1,000 tests': { suite: 'thousand', memory: true, settings: WARM },
    },
    ratios: [
      ['1,000 tests', '100 tests', 1.1, 'msPerTest'],
      ['1,000 tests', '100 tests', 1.3, 'totalMb'],
    ],
  },
};
const FIGURES = { seconds: 'time', msPerTest: 'time per test', totalMb: 'peak memory' };

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { runs: { type: 'string' }, only: { type: 'string', default: '' }, apps: { type: 'string' } },
});
const unknown = positionals.find((name) => !GROUPS[name]);
if (unknown) throw new Error(`Unknown group "${unknown}". Known: ${Object.keys(GROUPS).join(', ')}.`);
const names =
  positionals.length > 0 ? positionals : Object.keys(GROUPS).filter((name) => values.apps || !GROUPS[name].needsApps);
const needsApps = names.some((name) => GROUPS[name].needsApps);
if (needsApps && !values.apps) throw new Error('Name the folder of the real applications with --apps.');
const changedAt = (file) => statSync(path.join(import.meta.dirname, file), { throwIfNoEntry: false })?.mtimeMs ?? 0;
if (changedAt('node_modules/.package-lock.json') < changedAt('package-lock.json'))
  execFileSync('npm', ['ci', '--ignore-scripts'], { cwd: import.meta.dirname, stdio: 'inherit' });

// Debian's launcher of the headless shell outlives driver.quit(), which would burden one peer, so all get the program itself.
const binaryOf = (name) => findProgram(`/usr/lib/chromium/${name}`) ?? findProgram(name);
const apps = needsApps ? await startSeededApps(values.apps, path.join(os.tmpdir(), 'selenaut-real-apps')) : undefined;
const sites = { orders: await startOrderDesk(), app: await startApp(), shop: await startShop({}), ...apps?.sites };
const browserVersion = execFileSync(binaryOf('chromium'), ['--version'], { encoding: 'utf8' }).trim();
console.log(`${os.availableParallelism()} cores (${os.cpus()[0].model}), Node ${process.version}, ${browserVersion}`);

for (const name of names) {
  const { browser = 'chromium-headless-shell', ratios, ...group } = GROUPS[name];
  console.log(`\n${name}`);
  const wanted = Number(values.runs ?? group.runs ?? 5);
  await group.measure?.(wanted, { apps, binary: binaryOf(browser) });
  if (!group.entries) continue;
  const entries = Object.entries(group.entries).filter(([label]) => new RegExp(values.only).test(label));
  const grid = entries.some(([, { via }]) => via) ? await startGrid({ nodes: 1, slots: 4 }) : undefined;
  const grids = { grid: grid?.url, delay: grid && (await startDelayProxy(grid.url, 50)) };
  const contenders = entries.map(([label, { tool = 'selenaut', suite = group.suite, via, ...rest }]) => {
    const where = {
      baseUrl: sites[SUITES[suite].site].url,
      password: sites[SUITES[suite].site].password,
      binary: binaryOf(browser),
      driver: findProgram('chromedriver'),
      grid: grids[via],
    };
    return { label, runs: [], runOnce: prepare(`${name} ${label}`, { tool, suite, ...where, ...rest }) };
  });

  // Interleaved, so that a slow minute of the machine is everyone's.
  for (let round = 0; round < 2 * wanted; round++) {
    for (const { runs, runOnce } of contenders)
      if (runs.length < wanted) runs.push(...[await runOnce()].filter(Boolean));
  }
  await grid?.stop();

  const figure = (label, key = 'seconds') =>
    median(contenders.find((each) => each.label === label)?.runs.map((run) => run[key]) ?? []);
  for (const { label, runs } of contenders) {
    const mb = (key) => figure(label, key).toFixed(0);
    const memory = runs[0]?.totalMb
      ? `; peak ${mb('totalMb')} MB, the runner ${mb('runnerMb')} MB, a worker ${mb('workerMb')} MB`
      : '';
    console.log(
      `  ${label.padEnd(20)} ${figure(label).toFixed(2).padStart(6)} s  (${runs.map(({ seconds }) => seconds.toFixed(1)).join(' ')})${memory}`,
    );
    if (runs.length < wanted) process.exitCode = 1;
  }
  for (const [label, against, target, key = 'seconds'] of ratios) {
    const ratio = figure(label, key) / figure(against, key);
    if (!Number.isNaN(ratio)) console.log(`  ${label} / ${against}, ${FIGURES[key]}: ${verdict(ratio, target)}`);
  }
}
await apps?.stop();
process.exit();
