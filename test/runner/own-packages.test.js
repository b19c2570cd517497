// A project that has selenium-webdriver, Chai or Mocha beside the copies that Selenaut brings.
import { expect } from 'chai';
import { addPackage } from '../support/project.js';
import { run, site } from './harness.js';

const SELENIUM = `import { By, Capabilities, error, until, WebDriver, WebElement } from 'selenium-webdriver';
import { expect } from 'selenaut';
describe('driver', () => {
  let driver;
  beforeEach(async function () { await this.browser.open('/'); driver = await this.browser.driver(); });
  it('waits', async () => {
    const button = await driver.wait(until.elementLocated(By.css('button')), 5000);
    expect(driver).to.be.instanceOf(WebDriver);
    expect(button).to.be.instanceOf(WebElement);
    expect(await driver.getCapabilities()).to.be.instanceOf(Capabilities);
    await driver.executeScript('arguments[0].remove()', button);
    await driver.wait(until.stalenessOf(button), 5000);
  });
  it('throws', async () => {
    const thrown = await driver.findElement(By.id('none')).catch((each) => each);
    expect(thrown).to.be.instanceOf(error.NoSuchElementError);
    expect(thrown.message).to.contain('none');
  });
});`;

const MISTAKES = [
  'expect(button).to.exist',
  "expect(button).not.to.equal('1')",
  'expect(button).not.to.have.length(2)',
  'button.should.be.ok',
  'should.exist(button)',
  'assert(button)',
  'assert.isDefined(button)',
  "assert.notEqual(button, '1')",
];

const CHAI = `import * as chai from 'chai';
import { note } from '../notes.mjs';
const { assert, expect } = chai;
const should = chai.should();
const words = () => Object.getOwnPropertyNames(chai.Assertion.prototype).join();
const before = words();
describe('chai', () => {
  it('refuses', function () {
    const button = this.browser.find('button');
    for (const mistake of [${MISTAKES.map((each) => `() => ${each}`)}])
      try { mistake(); note('refusals', 'passed'); } catch (error) { note('refusals', error.message); }
  });
  it('is otherwise as it was', function () {
    const button = this.browser.find('button');
    expect(button).to.equal(button);
    assert.equal(button, button);
    expect([button]).to.have.length(1).and.include(button);
    expect(() => assert(0, 'falsy')).to.throw(chai.AssertionError, 'falsy');
    expect(words()).to.equal(before).and.not.contain('visible');
  });
});`;

const IMPORTING = {
  'specs/import.spec.ts': `import { before, describe, it } from 'mocha';
    describe('import', () => { before(function () { this.kept = 1; }); it('works', function () { this.kept.toFixed(); }); });`,
  'specs/require.spec.cjs': `const { describe, it } = require('mocha');
    describe('require', () => it('works', () => {}));`,
};

const STRANGE_MOCHA = {
  'node_modules/mocha/index.js': `exports.describe = () => { throw new Error("the project's Mocha"); };
    exports.before = exports.it = exports.describe;`,
};

describe("A project's own packages", () => {
  let ran;
  before(async () => {
    const files = { 'specs/selenium.spec.js': SELENIUM, 'specs/chai.spec.js': CHAI, ...IMPORTING, ...STRANGE_MOCHA };
    const cwd = site(files, { specs: ['specs/*'] });
    for (const name of ['selenium-webdriver', 'chai']) addPackage(cwd, name, { copy: true });
    ran = await run(cwd);
  });

  it("driver() is of the project's selenium-webdriver, with its conditions, elements and errors", () => {
    ran.passed('driver waits');
    ran.passed('driver throws');
  });

  it("the project's Chai refuses to judge a locator, and points to our expect", () => {
    expect(ran.notes('refusals')).to.have.length(MISTAKES.length);
    for (const [at, said] of ran.notes('refusals').entries())
      expect(said, MISTAKES[at]).to.contain('would look at the locator itself').and.contain("the expect of 'selenaut'");
  });

  it("the project's Chai gets no new word, and judges other values as before", () => {
    ran.passed('chai is otherwise as it was');
  });

  it("'mocha' means the Mocha that runs the specs, under selenaut run", () => {
    ran.passed('import works');
    ran.passed('require works');
  });

  it("'mocha' stays the project's under plain Mocha", async () => {
    const { output } = await run(site({ ...IMPORTING, ...STRANGE_MOCHA }), 'mocha');
    expect(output).to.contain("the project's Mocha");
  });
});
