import { pathToFileURL } from 'node:url';
import { expect } from 'chai';
import { By, until } from 'selenium-webdriver';
import { writeReports } from '../../src/report/write.js';
import { openBrowser } from './open-browser.js';
import {
  attachment,
  CHROME,
  failedResult,
  HOSTILE,
  MESSAGE,
  oneOfEachKind,
  result,
  run,
  useFolder,
} from './samples.js';

const step = (title, depth, fields) => ({ title, depth, startMs: 0, durationMs: 12, ...fields });
const log = (text) => ({ atMs: 1500, level: 'warn', source: 'console', text });

describe('mochawesome.html, opened from a file', () => {
  const folder = useFolder();
  let driver;
  before(() => (driver = openBrowser()));
  after(() => driver?.quit());

  const read = (selector, property = 'innerText') =>
    driver.executeScript(
      (css, key) => [...document.querySelectorAll(css)].map((each) => each[key]),
      selector,
      property,
    );
  const pageText = async () => (await read('body'))[0];

  async function open(data) {
    await writeReports(data, folder.at('out'));
    await driver.get(pathToFileURL(folder.at('out/mochawesome.html')).href);
    await driver.wait(until.elementLocated(By.css('[class*="test--header"]')), 20000);
  }

  async function expandAll(count) {
    await driver.executeScript(() => document.querySelectorAll('details').forEach((each) => (each.open = true)));
    await driver.wait(async () => (await read('[class*="test--body-wrap"]')).length === count, 20000);
  }

  afterEach('asked the network for nothing and logged no error', async () => {
    const events = (await driver.manage().logs().get('performance')).map(({ message }) => JSON.parse(message).message);
    const urls = events
      .filter(({ method }) => method === 'Network.requestWillBeSent')
      .map(({ params }) => params.request.url);
    expect(urls.some((url) => url.endsWith('mochawesome.html'))).to.equal(true);
    expect(urls.filter((url) => !/^(file|data|chrome):/.test(url))).to.eql([]);
    expect((await driver.manage().logs().get('browser')).map(({ message }) => message)).to.eql([]);
  });

  it("shows the run's facts and every kind of result", async () => {
    await open(run(oneOfEachKind(), { shard: { index: 1, total: 2, digest: '' } }));
    const [facts] = await read('#run-facts');
    const bar = await driver.findElement(By.css('[role="navigation"]')).getRect();
    expect((await driver.findElement(By.id('run-facts')).getRect()).y, 'below the fixed bar').to.be.above(bar.height);
    for (const fact of ['http://127.0.0.1:3000', 'linux, cdp', CHROME.userAgent, '1 flaky', '1 of 2']) {
      expect(facts).to.contain(fact);
    }
    expect(await read('[class*="test--title"]')).to.eql([
      'passes',
      'fails',
      'wavers (flaky)',
      'recovers (run again after an infrastructure failure)',
      'isLost (infrastructure failure)',
      'waits',
      'limps (quarantined)',
      'comesLast (not run)',
    ]);
    expect(await read('[class*="test--error-message"]')).to.contain(MESSAGE);
    await expandAll(7);
    expect(await pageText())
      .to.match(/Attempt 1 of 2:\s+Failed after 120 ms\s+Cannot click/)
      .and.match(/Infrastructure failure after 120 ms\s+The browser was lost/)
      .and.contain('Skipped: no phone');
  });

  it('shows steps, logs, the page, screenshots and links to other files', async () => {
    const attachments = [attachment('screenshot', 'Cart.pays/a #1%.png'), attachment('notes', 'Cart.pays/a@b.txt')];
    folder.write(`out/${attachments[0].path}`, Buffer.from(await driver.takeScreenshot(), 'base64'));
    const steps = [step('Pay', 0), step('Click', 1, { failed: true, source: 'a.ts:1:2' })];
    await open(run([failedResult('pays', { attachments, steps, logs: [log('slow')], url: 'http://127.0.0.1/cart' })]));
    await expandAll(1);

    expect(await pageText())
      .to.contain('12 ms   Pay\n   12 ms ✗   Click  (a.ts:1:2)')
      .and.contain('1.500  warn   console   slow')
      .and.contain('http://127.0.0.1/cart');
    await driver.wait(async () => (await read('img', 'complete'))[0], 20000);
    expect((await read('img', 'naturalWidth'))[0]).to.be.above(0);
    const [link] = await read('[class*="test--context"] code a', 'href');
    expect(decodeURIComponent(link)).to.equal(pathToFileURL(folder.at('out/Cart.pays/a@b.txt')).href);
  });

  it('tells variants and browsers apart', async () => {
    await open(run([result('a', { id: '1', variant: 'de' }), result('a', { id: '2', browser: 'firefox' })]));
    expect(await read('h3[class*="suite--title"] span')).to.eql(['Cart [de, chrome]', 'Cart [firefox]']);
  });

  it('says why a run with no results did not finish', async () => {
    await open(run([], { error: 'No Grid answers.' }));
    expect(await pageText()).to.match(/The run did not finish[^]*No Grid answers/);
  });

  it('keeps markup and addresses as text', async () => {
    const page = 'http://127.0.0.1:1';
    const texts = [
      HOSTILE,
      'javascript:window.hacked=1',
      `${page}/a.png`,
      `${page}/a.mp4#t`,
      './a',
      'data:image/png;base64,',
    ];
    const tests = texts.map((text) => {
      const fields = { errors: [{ message: text, stack: '' }], steps: [step(text, 0)], logs: [log(text)], url: text };
      return failedResult(text, fields, { suiteTitle: HOSTILE, file: HOSTILE });
    });
    await open(run(tests, { baseUrls: [HOSTILE], browsers: [{ ...CHROME, userAgent: HOSTILE }] }));
    await expandAll(texts.length);

    expect(await read('[class*="test--title"]')).to.eql(texts);
    const shown = (await pageText()).replaceAll('\u2060', '');
    for (const text of texts) expect(shown).to.contain(`console   ${text}`).and.contain(`ms   ${text}`);
    expect((await read('#run-facts'))[0].split(HOSTILE)).to.have.length(3);
    expect(await read('img, video, #details a, #run-facts a', 'outerHTML')).to.eql([]);
    expect(await driver.executeScript('return window.hacked')).to.equal(null);
  });
});
