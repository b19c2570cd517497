import { expect } from 'chai';
import { addPackage } from '../support/project.js';
import { run, site } from './harness.js';

const EXTENSION = `export default { assertions: {
  async width(locator, wanted) { const { width } = await locator.box({ timeout: 0 }); return { holds: width === wanted, found: width + ' px' }; },
  forgetful() {},
} };`;

const SPEC = `import { eventually, expect } from 'selenaut';
import { Key } from 'selenium-webdriver';
const BRIEFLY = { timeout: 200 };
describe('A', () => {
  beforeEach(function () { return this.browser.open('/'); });
  it('passes', async function () {
    const box = this.browser.find('testid=box');
    await box.evaluate((element) => void setTimeout(() => (element.style.width = '50px'), 100));
    await expect(box).to.have.width(50, { stays: 60 });
    await expect(box).not.to.have.width(20);
    let tries = 0;
    await eventually(async () => (await box.count()) === 1 && ++tries > 2);
    await box.click({ force: true });
    await this.browser.find('#key').type('hunter2' + Key.ENTER);
    await this.browser.find('#user').type('ada' + Key.TAB);
    this.log.info('hunter2');
    await expect(this.browser.form('form')).to.have.values({ user: 'ada' }, { stays: 60 });
  });
  it('differs', function () { return expect(this.browser.find('div')).to.have.width(7, BRIEFLY); });
  it('is mistyped', function () { return expect(this.browser.find('dvi')).not.to.have.width(7, BRIEFLY); });
  it('has no verdict', function () { return expect(this.browser).to.be.forgetful(BRIEFLY); });
  it('sends keys', function () { return this.browser.find('#user').sendKeys('a'); });
  it('has text', function () { return expect(this.browser.find('div')).toHaveText('a'); });
  it('is an arrow', async () => { await this.browser.open('/'); });
});`;

describe("extensions' assertions, testIdAttribute and hints", () => {
  let ran;
  before(async () => {
    const page = `<div data-qa="box" style="width: 20px">x</div><form onsubmit="return false"><input id="key" type="password"><input id="user" name="user"></form>`;
    const files = { 'extensions/a.js': EXTENSION, 'specs/a.spec.js': SPEC, 'public/index.html': page };
    const cwd = site(files, { testIdAttribute: 'data-qa' });
    addPackage(cwd, 'selenium-webdriver');
    ran = await run(cwd);
  });

  it('makes one step of each repeated check, and shows force and keys but no password', () => {
    ran.passed('A passes');
    const titles = ran.test('A passes').attempts[0].steps.map(({ title }) => title);
    expect(titles.slice(2, -1)).to.eql([
      'expect testid=box to satisfy width(50)',
      'expect testid=box not to satisfy width(20)',
      'wait for a check to pass',
      'click testid=box (forced)',
      'type into #key: ***',
      'type into #user: "ada{Tab}"',
    ]);
    expect(ran.read('reports/results.json')).not.to.contain('hunter2');
  });

  it('fails an assertion that differs, cannot look or gives no verdict', () => {
    ran.failed('A differs', 'Expected div to satisfy width(7) after 0.2 s', 'found  20 px', 'a.spec.js:19');
    ran.failed('A is mistyped', 'no element matches');
    ran.failed('A has no verdict', 'must give true, false or { holds, found }');
  });

  it("hints at our words for other tools', and at an arrow function", () => {
    ran.failed('A sends keys', 'In Selenaut, sendKeys is type(text)');
    ran.failed('A has text', 'In Selenaut, toHaveText is expect(…).to.have.text(…)');
    ran.failed('A is an arrow', 'An arrow function has no this.browser');
  });
});
