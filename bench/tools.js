// How each tool spells a suite, is started, and reports how many tests passed.
import { readFileSync } from 'node:fs';
import path from 'node:path';

const q = JSON.stringify;
const bin = (file) => path.join(import.meta.dirname, file);
const readJson = (...parts) => JSON.parse(readFileSync(path.join(...parts), 'utf8'));
const body = (steps, spell) => steps.map((step) => `    ${spell(...step)};`).join('\n');
const WORKERS = '2';

/** Steps, their matches and requests are always recorded, so to see what they cost, this takes the recorder out. Both sides load the extension. */
const recordingSwitch = (isOn) => `import { AttemptRecorder } from ${q(bin('../dist/runner/attempt/recorder.js'))};
import { Exchanges } from ${q(bin('../dist/channel/exchanges.js'))};
if (${!isOn}) {
  Object.assign(AttemptRecorder.prototype, { beginStep: () => ({ end() {} }), addLogEntry() {} });
  Exchanges.prototype.began = () => {};
}
export default {};`;

const selenaut = {
  files: ({ baseUrl, binary, recording, settings }) => ({
    'config/selenaut.json': q({ baseUrl, browsers: { chrome: { binary } }, history: recording !== false, ...settings }),
    ...(recording !== undefined && { 'extensions/recording.js': recordingSwitch(recording) }),
  }),
  spec(name, tests, { asPage }) {
    const fields = [];
    const find = (target) => {
      const locator = q(
        target.role ? `role=${target.role}[name=${q(target.name)}]` : target.text ? `text=${target.text}` : target,
      );
      if (!fields.includes(locator)) fields.push(locator);
      return asPage ? `page.field${fields.indexOf(locator)}` : `this.browser.find(${locator})`;
    };
    const spell = (verb, target, value) => {
      if (verb === 'open') return `await this.browser.open(${q(target)})`;
      if (verb === 'text') return `await expect(${find(target)}).to.have.text(${q(value)})`;
      return verb === 'visible'
        ? `await expect(${find(target)}).to.be.visible()`
        : `await ${find(target)}.${verb}(${q(value) ?? ''})`;
    };
    const start = asPage ? `    const page = new ${name}Page(this.browser);\n` : '';
    const methods = tests.map((steps, n) => `  async test${n}() {\n${start}${body(steps, spell)}\n  }`);
    const members = fields.map((locator, at) => `  readonly field${at} = this.find(${locator});\n`);
    const page = asPage ? `class ${name}Page extends Page {\n${members.join('')}}\n\n` : '';
    return [
      `specs/${name}.spec.ts`,
      `import { expect, Page, TestCase } from 'selenaut';\n\n${page}export class ${name} extends TestCase {\n${methods.join('\n')}\n}\n`,
    ];
  },
  args: ({ grid, channel }) => [
    bin('../bin/selenaut.js'),
    'run',
    '--workers',
    WORKERS,
    ...(grid ? ['--grid', grid] : []),
    ...(channel ? ['--channel', channel] : []),
  ],
  passed: (folder) =>
    readJson(folder, 'reports/results.json').tests.filter(
      ({ status, attempts }) => status === 'passed' && attempts.length === 1,
    ).length,
};

// It has no setting for this, so teams add a fixture with a style sheet.
const STILL = `import { test as base } from '@playwright/test';

export const test = base.extend({
  page: async ({ page }, use) => {
    await page.addInitScript(() => {
      const sheet = new CSSStyleSheet();
      sheet.replaceSync('*, ::before, ::after { transition-duration: 0s !important; transition-delay: 0s !important; animation-duration: 0s !important; animation-delay: 0s !important }');
      document.adoptedStyleSheets = [sheet];
    });
    await use(page);
  },
});
`;

const playwright = {
  files({ baseUrl, binary }) {
    const reporter = [['list'], ['html', { open: 'never' }], ['json', { outputFile: 'results.json' }]];
    return {
      'still.ts': STILL,
      'playwright.config.ts': `export default ${q({ reporter, use: { baseURL: baseUrl, launchOptions: { executablePath: binary } } })};`,
    };
  },
  spec(name, tests, { isStill }) {
    const find = (target) => {
      if (target.role) return `page.getByRole(${q(target.role)}, { name: ${q(target.name)}, exact: true })`;
      return target.text ? `page.getByText(${q(target.text)}, { exact: true })` : `page.locator(${q(target)})`;
    };
    const spell = (verb, target, value) => {
      if (verb === 'open') return `await page.goto(${q(target)})`;
      if (verb === 'text') return `await expect(${find(target)}).toHaveText(${q(value)})`;
      return verb === 'visible'
        ? `await expect(${find(target)}).toBeVisible()`
        : `await ${find(target)}.${verb}(${q(value) ?? ''})`;
    };
    const blocks = tests.map((steps, n) => `test('${n}', async ({ page }) => {\n${body(steps, spell)}\n});`);
    const imports = `import { expect } from '@playwright/test';\nimport { test } from '${isStill ? '../still' : '@playwright/test'}';`;
    return [`tests/${name}.spec.ts`, `${imports}\n\n${blocks.join('\n')}\n`];
  },
  args: () => [bin('node_modules/@playwright/test/cli.js'), 'test', '--workers', WORKERS],
  passed: (folder) => readJson(folder, 'results.json').stats.expected,
};

function seleniumTests(tests, baseUrl) {
  const find = (target) => `await driver.wait(until.elementLocated(By.css(${q(target)})), 5000)`;
  const spell = (verb, target, value) => {
    if (verb === 'open') return `await driver.get(${q(baseUrl + target)})`;
    if (verb === 'text') return `await driver.wait(until.elementTextIs(${find(target)}, ${q(value)}), 5000)`;
    return `await (${find(target)}).${verb === 'fill' ? `sendKeys(${q(value)})` : 'click()'}`;
  };
  return tests.map((steps, n) => `  it('${n}', async () => {\n${body(steps, spell)}\n  });`).join('\n');
}

// As it is usually written: a browser for each file, explicit waits, cookies deleted between tests.
const selenium = {
  files({ binary, driver, grid }) {
    const args = [
      '--headless',
      '--window-size=1280,720',
      '--disable-background-networking',
      '--disable-component-update',
      '--disable-sync',
      ...(process.getuid?.() === 0 ? ['--no-sandbox'] : []),
    ];
    const where = grid ? `usingServer(${q(grid)})` : `setChromeService(new chrome.ServiceBuilder(${q(driver)}))`;
    return {
      'browser.js': `import { Builder } from 'selenium-webdriver';
import chrome from 'selenium-webdriver/chrome.js';

const options = new chrome.Options().setChromeBinaryPath(${q(binary)}).addArguments(...${q(args)});
export const startBrowser = () => new Builder().forBrowser('chrome').setChromeOptions(options).${where}.build();
`,
    };
  },
  spec(name, tests, { baseUrl }) {
    return [
      `test/${name}.spec.js`,
      `import { By, until } from 'selenium-webdriver';
import { startBrowser } from '../browser.js';

describe('${name}', () => {
  let driver;
  before(async () => (driver = await startBrowser()));
  afterEach(() => driver.manage().deleteAllCookies());
  after(() => driver.quit());
${seleniumTests(tests, baseUrl)}
});
`,
    ];
  },
  args: () => [
    bin('node_modules/mocha/bin/mocha.js'),
    '--no-config',
    '--parallel',
    '--jobs',
    WORKERS,
    '--timeout',
    '60000',
    '--require',
    'mochawesome/register',
    '--reporter',
    'mochawesome',
  ],
  passed: (folder) => readJson(folder, 'mochawesome-report/mochawesome.json').stats.passes,
};

// Root hooks that give each test a driver, or all tests the same one.
const DRIVER_HOOKS = {
  test: 'beforeEach: start, afterEach: quit',
  run: 'beforeAll: start, afterEach: () => driver.manage().deleteAllCookies(), afterAll: quit',
};

// A team's existing suite, in one process. The files are the same with `selenaut` before `mocha` and without.
const mocha = {
  files: (options) => ({
    ...selenium.files(options),
    '.mocharc.json': q({
      require: './hooks.js',
      timeout: 60_000,
      reporter: 'json',
      'reporter-option': ['output=mocha.json'],
    }),
    'hooks.js': `import { startBrowser } from './browser.js';

export let driver;
const start = async () => (driver = await startBrowser());
const quit = () => driver.quit();
export const mochaHooks = { ${DRIVER_HOOKS[options.driverFor]} };
`,
  }),
  spec: (name, tests, { baseUrl }) => [
    `test/${name}.spec.js`,
    `import { By, until } from 'selenium-webdriver';
import { driver } from '../hooks.js';

describe('${name}', () => {
${seleniumTests(tests, baseUrl)}
});
`,
  ],
  args: () => [bin('node_modules/mocha/bin/mocha.js')],
  passed: (folder) => readJson(folder, 'mocha.json').stats.passes,
};

const selenautMocha = { ...mocha, args: () => [bin('../bin/selenaut.js'), 'mocha'] };

export const TOOLS = { selenaut, playwright, selenium, mocha, selenautMocha };
