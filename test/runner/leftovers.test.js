import { expect } from 'chai';
import { run, RUNNERS, site } from './harness.js';

const FILE = 'specs/a.spec.js';
const SPEC = `import { Page, TestCase, expect, test } from 'selenaut';
import { note } from '../notes.mjs';
const never = () => new Promise(() => {});
const gate = () => { let open; return Object.assign(new Promise((resolve) => (open = resolve)), { open }); };

class Home extends Page {
  static path = '/';
  async press() {
    await this.find('button').click(); // method
    await this.find('button').click();
  }
}
export class Forgotten extends TestCase {
  async setUp() { this.home = await this.open(Home); this.button = this.home.find('button'); }
  testCommand() {
    this.button.click(); // command
  }
  async testEarlierCommand() {
    this.browser.title(); // earlier
    await this.button.click();
  }
  testAssertion() {
    expect(this.button).to.have.text('0'); // assertion
  }
  testMethod() {
    this.home.press(); // caller
  }
  async testNoCall() {
    await expect(this.button).to.be.visible; // no call
  }
  async testTogether() { await Promise.all([this.browser.title(), this.button.text()]); }
}
export class Uncaught extends TestCase {
  async testThrow() {
    setTimeout(() => { throw new Error('from a timer'); }); // throw
    await never();
  }
  *testGenerator() {}
  testReject() {
    Promise.reject(new Error('nobody listens')); // reject
  }
  testNext() {}
}

let refusals = 0;
const refused = gate();
export class Loops extends TestCase {
  static options = { isolation: 'none' };
  async setUp() { await this.browser.open('/'); }
  @test({ testTimeout: 1500 }) async plain() { for (;;) await this.browser.find('button').click(); }
  @test({ testTimeout: 1500 }) async stubborn() {
    for (;;) await this.browser.find('button').click().catch(() => ++refusals > 3 && refused.open());
  }
  @test({ testTimeout: 1500 }) async throughDriver() {
    const driver = await this.browser.driver();
    for (;;) await driver.executeScript('document.querySelector("button").click()').catch(() => {});
  }
  async testNext() {
    await refused;
    for (let turn = 0; turn < 10; turn++) expect(await this.browser.find('button').text()).to.equal('0');
  }
}

const [nextBegan, tried] = [gate(), gate()];
export class Late extends TestCase {
  static options = { isolation: 'class' };
  testTimer() {
    const timer = () => {
      this.browser.find('button').click(); // late
      setImmediate(tried.open);
    };
    nextBegan.then(() => setTimeout(timer));
  }
  async testNext() {
    await this.browser.open('/');
    nextBegan.open();
    await tried;
    expect(await this.browser.find('button').text()).to.equal('0');
  }
}
`;

for (const runner of RUNNERS) {
  describe(`what a test leaves running, under ${runner}${runner === 'mocha' ? ' @extended' : ''}`, () => {
    let ran;
    before(async () => (ran = await run(site({ [FILE]: SPEC }, { testTimeout: 15_000 }), runner)));

    for (const [name, marker, message] of [
      ['testCommand', 'command', 'A command was not awaited: click'],
      ['testEarlierCommand', 'earlier', 'A command was not awaited: read the title'],
      ['testAssertion', 'assertion', 'A command was not awaited: expect'],
      ['testMethod', 'caller', 'Put await before the call that leads to it.'],
      ['testNoCall', 'no call', 'The assertion "visible" was never called'],
    ])
      it(`names the line in ${name}`, () => ran.failed(`Forgotten ${name}`, message, ran.at(FILE, marker)));

    it('accepts commands that are awaited together', () => ran.passed('Forgotten testTogether'));

    it('does not pass a generator, which never ran', () => ran.failed('Uncaught testGenerator', 'is a generator'));

    it('blames uncaught errors on their own test', () => {
      ran.failed('Uncaught testThrow', 'from a timer', ran.at(FILE, 'throw'));
      ran.failed('Uncaught testReject', 'nobody listens', ran.at(FILE, 'reject'));
      ran.passed('Uncaught testNext');
    });

    it('keeps the loops of timed-out tests from the next, even those that swallow errors', () => {
      for (const name of ['plain', 'stubborn', 'throughDriver']) ran.failed(`Loops ${name}`, 'timed out after 1.5 s');
      ran.passed('Loops testNext');
    });

    it('refuses a command from a timer of a test that has ended', () => {
      const parts = ['the test had already ended', ran.at(FILE, 'late')];
      ran.passed('Late testNext');
      // Mocha cannot take a pass back.
      if (runner === 'mocha')
        for (const part of ['Late.testTimer failed after it had ended', ...parts]) expect(ran.output).to.contain(part);
      else ran.failed('Late testTimer', ...parts);
    });
  });
}
