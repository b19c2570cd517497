// Checks that could not fail, and specs that fake time.
import { expect } from 'chai';
import { servePages } from '../support/site.js';
import { outcomeOf, RUNNERS, specProject } from './runners.js';

const SPEC = `import timers from '@sinonjs/fake-timers';
const PAGE = 'data:text/html,<button onclick="this.textContent = 1">0</button>';
export class Checks extends TestCase {
  @test() async verifiesFalse() {
    await this.verify(() => this.browser.find('#banner').isVisible());
    this.verify(() => 1 > 2);
    await this.verify(() => 0);
  }
  @test({ expectedFailure: 'Known' }) async forgetsAwait() {
    await this.browser.open(PAGE);
    expect(this.browser).to.contain.text('0');
  }
  @test() async waitsForNothing() {
    for (const value of [0, '', null, undefined]) expect(await eventually(() => value)).to.equal(value);
  }
}
describe('Skips', () => it('skipsInEventually', async function () {
  let tries = 0;
  await eventually(() => ++tries > 1 || this.skip());
}));
export class FakeTime extends TestCase {
  // All that sinon fakes by default, process.nextTick included.
  setUp() { this.clock = timers.install({ now: new Date('2031-05-06') }); }
  tearDown() { this.clock.uninstall(); }
  @test() async holdsInFakeTime() {
    await this.browser.open(PAGE);
    await this.browser.find('button').click();
    await expect(this.browser.find('button')).to.have.text('1', { stays: 50 });
    const ran = [];
    process.nextTick(() => ran.push('tick'));
    await this.browser.title();
    expect([new Date().getFullYear(), ran]).to.eql([2031, []]);
  }
  @test() async failsInFakeTime() { await eventually(() => false, { timeout: 100 }); }
  @test({ testTimeout: 300 }) timesOutInFakeTime() { return new Promise(() => {}); }
}
export class Last extends TestCase {
  @test() async assertsAfterARequest() {
    [1].forEach(async () => {
      await fetch(this.config.baseUrl);
      await expect(this.browser).to.have.title('Never');
    });
  }
}`;

describe('No green test after a failure', () => {
  let site, outcome;
  const attemptOf = (title) => outcome.results.tests.find((test) => test.title === title).attempts[0];
  const messagesOf = (title) => attemptOf(title).errors.map(({ message }) => message);

  before(async () => {
    site = await servePages({ '/': (_, response) => setTimeout(() => response.end(), 700) });
    const cwd = specProject(SPEC, { baseUrl: site.url });
    outcome = await outcomeOf(cwd, RUNNERS['selenaut run'](cwd));
  });
  after(() => site.close());

  it('has verify fail on false, on its line, and go on', () => {
    expect(messagesOf('verifiesFalse')).to.eql(Array(2).fill('The check of verify() gave false'));
    expect(attemptOf('verifiesFalse').errors.map(({ stack }) => /a\.spec\.ts:(\d+)/.exec(stack)[1])).to.eql(['7', '8']);
  });

  it('lets no expectedFailure excuse a missing await', () => {
    expect(outcome.statuses.forgetsAwait).to.equal('failed');
    expect(messagesOf('forgetsAwait')[0]).to.contain('A command was not awaited');
  });

  it('warns on the line where eventually passes on nothing', () => {
    expect(outcome.statuses.waitsForNothing).to.equal('passed');
    const values = outcome.results.warnings.map(
      (text) => /^specs\/a\.spec\.ts:16:\d+: eventually\(\) passed on (\S+),/.exec(text)?.[1],
    );
    expect(values).to.eql(['0', "''", 'null']);
    expect(outcome.output).to.contain('eventually() passed on 0');
  });

  it('skips at once inside eventually', () => {
    expect(outcome.statuses.skipsInEventually).to.equal('skipped');
  });

  it('keeps its own time while a spec fakes it', () => {
    expect(outcome.statuses.holdsInFakeTime, outcome.output).to.equal('passed');
    expect(messagesOf('failsInFakeTime')[0]).to.contain('Expected the check to pass after 0.1 s');
    expect(messagesOf('timesOutInFakeTime')).to.eql(['The test timed out after 0.3 s']);
    expect(attemptOf('failsInFakeTime').durationMs).to.be.within(100, 60_000);
    expect(attemptOf('failsInFakeTime').attachments.map(({ name }) => name)).to.include('trace');
  });

  it('waits for an assertion that starts after the last test', () => {
    expect(messagesOf('assertsAfterARequest')[0]).to.contain('had already ended');
    expect(outcome.code).to.equal(1);
  });
});
