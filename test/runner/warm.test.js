// What the runner does around warm contexts. What a context keeps is in test/conformance/specs/warm.spec.js.
import { expect } from 'chai';
import { run, site } from './harness.js';

const SPEC = `import { expect, test, TestCase } from 'selenaut';
let tries = 0;
let earlier;

export class Warm extends TestCase {
  async setUp() { await this.browser.open('/'); }
  async testFirst() { earlier = this.browser; }
  async testCannotUseTheBrowserOfTheFirst() { await earlier.find('button').click(); }
  async testAfterAFailure() {}
  @test({ retries: 1 }) async testRetried() { expect(++tries).to.equal(2); }
  async testTakesTheDriver() { await this.browser.driver(); }
  async testAfterTheDriver() {}
  @test({ isolation: 'test' }) async testOnItsOwn() {}
}`;

describe('isolation "warm"', () => {
  let ended;
  const warmth = (name) => ended.test(`Warm ${name}`).attempts.map(({ warm }) => warm ?? false);
  before(async () => (ended = await run(site({ 'specs/warm.spec.ts': SPEC }, { isolation: 'warm' }))));

  it('keeps the context of a test that has passed, and ends its hold on that', () => {
    expect(warmth('testFirst')).to.eql([false]);
    expect(warmth('testCannotUseTheBrowserOfTheFirst')).to.eql([true]);
    ended.failed('Warm testCannotUseTheBrowserOfTheFirst', 'belongs to a test that has ended');
    expect(ended.output).to.contain('(it ran warm; a retry would get a new context)');
  });

  it('gives a new one after a failure, to a retry, and to a test that asks for it', () => {
    expect(['testAfterAFailure', 'testRetried', 'testOnItsOwn'].map(warmth)).to.eql([[false], [true, false], [false]]);
  });

  it('says that a test failed only when warm', () => {
    expect(ended.output).to.match(/Flaky: Warm › testRetried .*\(it failed only when warm\)/);
    for (const file of ['summary.md', 'index.html']) expect(ended.read(`reports/${file}`)).to.contain('only when warm');
  });

  it('logs why a context is new', () => {
    const [{ warm, logs }] = ended.test('Warm testAfterTheDriver').attempts;
    expect(warm).to.equal(undefined);
    expect(logs.map(({ text }) => text)).to.include('This context is new, since the test before used driver().');
  });
});
