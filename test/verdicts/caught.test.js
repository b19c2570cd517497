import { expect } from 'chai';
import { outcomeOf, RUNNERS, specProject } from './runners.js';

describe('A failed step', () => {
  it('is marked as caught only if the test has caught its error', async () => {
    const cwd = specProject(`export class A extends TestCase {
      @test() async catches() { await this.browser.find('#absent').click({ timeout: 0 }).catch(() => {}); }
      @test({ testTimeout: 1000 }) async timesOut() { await this.browser.find('#absent').click({ timeout: 60000 }); }
      @test() async forgets() {
        const forgotten = this.browser.find('#absent').click({ timeout: 0 });
        // Waits for its end without counting as an await.
        await new Promise((resolve) => Promise.prototype.then.call(forgotten, resolve, resolve));
      }
    }`);
    const { results, output } = await outcomeOf(cwd, RUNNERS['selenaut run'](cwd));
    const marks = results.tests.map(({ status, attempts: [{ steps }] }) => [status, steps[0].failed, steps[0].caught]);
    expect(marks, output).to.eql([
      ['passed', true, true],
      ['failed', true, undefined],
      ['failed', true, undefined],
    ]);
  });
});
