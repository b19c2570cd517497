import { expect } from 'chai';
import { run, RUNNERS, site } from './harness.js';

const SPEC = `import { ContextSpecification, expect } from 'selenaut';
import { note } from '../notes.mjs';
abstract class OnTheCounter extends ContextSpecification {
  button = this.browser.find('button');
  note(text: string) { note(this.constructor.name, text); }
  async context() { this.note('context'); this.defer(() => this.note('deferred')); await this.browser.open('/'); }
  async because() { this.note('because'); await this.button.click(); }
  async cleanUp() { this.note('cleanUp at ' + (await this.button.text())); }
  shouldKeepItsTitle() { return expect(this.browser).to.have.title('Home'); }
}
export class WhenClickedOnce extends OnTheCounter {
  async shouldFail() { await this.verify(() => expect(1).to.equal(2)); }
  shouldCountOne() { return expect(this.button).to.have.text('1'); }
}
export class WhenClickedTwice extends OnTheCounter {
  static options = { browser: ['chrome', 'other'] };
  async because() { await super.because(); await super.because(); }
  shouldCountTwo() { return expect(this.button).to.have.text('2'); }
}
export class WhenItBreaks extends OnTheCounter {
  because(): never { throw new Error('No act'); }
  shouldNotRun() { this.note('observed'); }
}`;

for (const runner of RUNNERS) {
  describe(`ContextSpecification under ${runner}`, () => {
    let outcome;
    before(
      async () =>
        (outcome = await run(site({ 'specs/a.spec.ts': SPEC }, { browsers: { other: { name: 'chrome' } } }), runner)),
    );

    it('arranges and acts once, reports each observation by itself, and cleans up', () => {
      outcome.passed('WhenClickedOnce shouldKeepItsTitle');
      outcome.failed('WhenClickedOnce shouldFail', 'expected 1 to equal 2');
      outcome.passed('WhenClickedOnce shouldCountOne');
      expect(outcome.notes('WhenClickedOnce')).to.eql(['context', 'because', 'cleanUp at 1', 'deferred']);
    });

    it('lets a context override a step, and gives each browser its own', () => {
      const once = ['context', 'because', 'because', 'cleanUp at 2', 'deferred'];
      expect(outcome.notes('WhenClickedTwice')).to.eql([...once, ...once]);
      expect(outcome.tests.filter(({ fullTitle }) => fullTitle.includes('Twice')).map(({ status }) => status)).to.eql(
        Array(4).fill('passed'),
      );
    });

    it('fails every observation if the act fails, and still cleans up', () => {
      for (const name of ['shouldKeepItsTitle', 'shouldNotRun'])
        outcome.failed(`WhenItBreaks ${name}`, 'In because: No act');
      expect(outcome.notes('WhenItBreaks')).to.eql(['context', 'cleanUp at 0', 'deferred']);
    });
  });
}

describe('ContextSpecification', () => {
  it('observes nothing in a browser that has replaced its own @extended', async () => {
    const spec = `import { ContextSpecification, expect } from 'selenaut';
export class WhenItHangs extends ContextSpecification {
  context() { return this.browser.open('/'); }
  shouldHang() { return this.browser.evaluate(() => { for (;;); }); }
  shouldShowNoButton() { return expect(this.browser.find('button')).not.to.be.visible(); }
}`;
    const { failed } = await run(site({ 'specs/a.spec.ts': spec }, { timeout: 100, navigationTimeout: 8000 }));
    failed('WhenItHangs shouldShowNoButton', 'The browser that context() prepared has been replaced');
  });
});
