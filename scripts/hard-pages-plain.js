// Runs a folder of hard pages as a Mocha suite of plain selenium-webdriver calls, and counts the cases that come out right.
// Usage: node scripts/hard-pages-plain.js FOLDER [--steady | --plain]
import { existsSync, mkdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { parseArgs } from 'node:util';
import { CLI, printScore, ROOT, runNode, testsOf, WAIT_MS, withHardPages } from './hard-pages-common.js';

const q = JSON.stringify;
const CHROME_ARGS = [
  '--headless=new',
  '--disable-background-networking',
  ...(process.getuid?.() === 0 ? ['--no-sandbox'] : []),
];

const HEAD = `const { Builder, By } = require('selenium-webdriver');
const { Options } = require('selenium-webdriver/chrome');

let driver;
beforeEach(async () => {
  const options = new Options().addArguments(...${q(CHROME_ARGS)});
  driver = await new Builder().forBrowser('chrome').setChromeOptions(options).build();
  await driver.manage().setTimeouts({ implicit: ${WAIT_MS} });
});
afterEach(() => driver?.quit());`;

const find = (selector) => `driver.findElement(By.css(${q(selector)}))`;

function calls(verb, element, value) {
  const waitFor = (read) =>
    `driver.wait(async () => (await ${element}.${read}) === ${q(value)}, ${WAIT_MS}, ${q(`No ${verb} ${q(value)}`)})`;
  switch (verb) {
    case 'click':
      return [`${element}.click()`];
    case 'fill':
      return [`${element}.clear()`, `${element}.sendKeys(${q(value)})`];
    case 'select':
      return [`${element}.findElement(By.xpath(${q(`.//option[normalize-space()=${q(value)}]`)})).click()`];
    case 'dragTo':
      return [`driver.actions().dragAndDrop(await ${element}, await ${find(value)}).perform()`];
    case 'text':
      return [waitFor('getText()')];
    case 'value':
      return [waitFor(`getAttribute('value')`)];
    default:
      throw new Error(`A case has the unknown verb "${verb}". Add it to scripts/hard-pages-plain.js.`);
  }
}

function statements([verb, selector, value], url) {
  if (verb === 'open') return [`driver.get(${q(url)})`];
  const frames = [selector].flat();
  const element = find(frames.pop());
  return [
    ...frames.map((frame) => `driver.switchTo().frame(await ${find(frame)})`),
    ...calls(verb, element, value),
    ...(frames.length > 0 ? ['driver.switchTo().defaultContent()'] : []),
  ];
}

function suite(each, index, url) {
  const tests = testsOf(each).map(([name, steps]) => {
    const lines = steps.flatMap((step) => statements(step, `${url}/${index}`)).map((call) => `    await ${call};\n`);
    return `  it('${name}', async () => {\n${lines.join('')}  });\n`;
  });
  return `describe('Case${index}', () => {\n${tests.join('')}});\n`;
}

function outcomesIn(report, index) {
  const among = (list, { fullTitle }) => list.some((test) => test.fullTitle === fullTitle);
  const statusOf = (test) =>
    among(report.failures, test) ? 'failed' : among(report.passes, test) ? 'passed' : 'skipped';
  return report.tests
    .filter(({ fullTitle }) => fullTitle.startsWith(`Case${index} `))
    .map((test) => ({ status: statusOf(test), messages: test.err.message ? [test.err.message] : [] }));
}

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { steady: { type: 'boolean' }, plain: { type: 'boolean' } },
});
if (positionals.length !== 1 || (values.steady && values.plain)) {
  console.error('Usage: node scripts/hard-pages-plain.js FOLDER [--steady | --plain]');
  process.exit(2);
}
const words = ['mocha', ...(values.steady ? ['--steady'] : [])];
const command = values.plain ? [path.join(ROOT, 'node_modules/mocha/bin/mocha.js')] : [CLI, ...words];
const label = values.plain ? 'mocha' : `selenaut ${words.join(' ')}`;

await withHardPages(positionals[0], async ({ cases, url, project }) => {
  for (const folder of ['test', 'node_modules']) mkdirSync(path.join(project, folder));
  for (const name of ['mocha', 'selenium-webdriver'])
    symlinkSync(path.join(ROOT, 'node_modules', name), path.join(project, 'node_modules', name), 'junction');
  const suites = cases.map((each, index) => suite(each, index, url));
  writeFileSync(path.join(project, 'test/cases.test.cjs'), [HEAD, ...suites].join('\n'));

  const args = ['--timeout', '60000', '--reporter', 'json', '--reporter-option', 'output=mocha.json'];
  await runNode([...command, ...args], project, { SE_OFFLINE: 'true', SE_AVOID_STATS: 'true' });
  const file = path.join(project, 'mocha.json');
  if (!existsSync(file)) throw new Error(`${label} ended without a report.`);
  const report = JSON.parse(readFileSync(file, 'utf8'));
  printScore(`Hard pages in plain calls (${label})`, cases, (index) => outcomesIn(report, index));
  // A failed hook ends the run, which makes the score too low.
  for (const { title, err } of report.failures.filter(({ title }) => / hook\b/.test(title))) {
    console.error(`${title}: ${err.message}`);
    process.exitCode = 1;
  }
});
