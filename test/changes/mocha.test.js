import { readFileSync } from 'node:fs';
import path from 'node:path';
import { expect } from 'chai';
import { oldProject, selenautMocha } from '../adapter/suite.js';
import { answering, servePages } from '../support/site.js';

const SUITE = `const assert = require('node:assert');
const { By, until } = require('selenium-webdriver');
const { builder, url } = require('../support.cjs');
describe('Shop', () => {
  let driver;
  before(async () => (driver = await builder().build()));
  beforeEach(() => driver.get(url));
  after(() => driver.quit());
  it('pays', async () => {
    await driver.findElement(By.css('form')).findElement(By.id('pay')).click();
  });
  it('shows the stock', async () => {
    await driver.get(url + '?stock');
    await driver.wait(until.elementLocated(By.css('#stock[lang]')), 10000);
    assert.equal(await driver.findElement(By.id('stock')).getText(), 'In stock');
  });
});`;

describe('Why a test of selenaut mocha failed', () => {
  let site, night;
  before(async () => {
    const pageWith = (id) => `<form><button type="button" id="${id}">Pay</button></form><p id="stock"></p>
      <script>if (location.search) fetch('/api/stock').then(({ ok }) => Object.assign(stock, { textContent: ok ? 'In stock' : 'Unknown', lang: 'en' }))</script>`;
    const pages = { '/': pageWith('pay'), '/api/stock': '' };
    site = await servePages(pages);
    const project = oldProject(['flaky.cjs'], { 'test/flaky.cjs': SUITE });
    const first = await selenautMocha(project, ['--build', '1'], { SITE: site.url });
    expect(first.code, first.output).to.equal(0);
    Object.assign(pages, { '/': pageWith('settle'), '/api/stock': answering(503, {}, '') });
    night = await selenautMocha(project, [], { SITE: site.url });
  });
  after(() => site?.close());

  it("is said in selenium-webdriver's words", () => {
    expect(night.test('pays').changes.lines[0]).to.equal(
      'button "Pay" had the id pay, and now settle; try By.id("settle")',
    );
    expect(night.test('shows the stock').changes.lines).to.eql([
      'id=stock had "In stock", and now "Unknown"',
      'GET /api/stock answered 200, and now 503',
    ]);
  });

  it("comes with the suite's line, the outline and the page, also for an error of the driver's", () => {
    const { errors, attachments } = night.test('pays').attempts[0];
    expect(errors[0].code).to.contain("> 10 |     await driver.findElement(By.css('form'))");
    const read = (name) =>
      readFileSync(path.join(night.out, attachments.find((each) => each.name === name).path), 'utf8');
    expect(read('failure')).to.contain('npx selenaut mocha test/flaky.cjs --fgrep pays').and.contain('button "Pay"');
    expect(read('trace')).to.contain('["button",[["type","button"],["id","settle"]]');
  });
});
