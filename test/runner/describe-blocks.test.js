import { expect } from 'chai';
import { run, RUNNERS, site } from './harness.js';

const FILE = 'specs/a.spec.js';
const SPEC = `import { expect } from 'selenaut';
import { note } from '../notes.mjs';
describe('hooks', function () {
  before(function () { this.kept = 1; note('order', 'before'); });
  beforeEach(async function () { await this.browser.open('/'); note('order', 'beforeEach'); });
  afterEach(function () { note('order', 'afterEach ' + this.currentTest.state); });
  after(() => note('order', 'after'));
  describe('inner', () => {
    beforeEach((done) => { note('order', 'inner'); setImmediate(done); });
    it('has a browser', async function () {
      expect(this.kept).to.equal(1);
      await expect(this.browser).to.have.title('Home');
    });
  });
});
describe('this', () => {
  let tries = 0;
  it('done', (done) => { setImmediate(done); });
  it('done with an error', (done) => {
    done(new Error('told')); // done
  });
  it('done twice', (done) => { done(); done(new Error('the second time')); });
  it('skip', function () { this.skip(); });
  it('pending');
  it('timeout', function (done) { this.timeout(100); });
  it('chained timeout', (done) => {}).timeout(100);
  it('retries', function () { this.retries(1); note('tries', ++tries); expect(tries).to.equal(2); });
  let skips = 0;
  it('skip on a retry', function () { this.retries(1); if (skips++) this.skip(); throw new Error('real'); });
  it('twin', () => note('twin', 1));
  it('twin', () => note('twin', 2));
});
describe('bad before', () => {
  before(() => { throw new Error('no database'); });
  it('one', () => {});
  describe('inner', () => it('two', () => {}));
});
describe('bad beforeEach', () => {
  let count = 0;
  beforeEach(() => { if (count++ === 0) throw new Error('no data'); });
  it('one', () => {});
  it('two', () => {});
});
describe('skipped before', () => {
  before(function () { this.skip(); });
  it('one', () => { throw new Error('ran'); });
});
`;

const TOP_LEVEL = `import { note } from '../notes.mjs';
beforeEach(function () { note('titles', this.currentTest.fullTitle()); });
describe('outer', () => it('inner', function () { note('titles', this.test.titlePath()); }));
`;

const ONLY = {
  'specs/a.spec.js': `describe('a', () => { it.only('in', () => {}); it('out', () => {}); });`,
  'specs/b.spec.js': `import { TestCase, test } from 'selenaut';
    export class B extends TestCase { @test({ only: true }) chosen() {} testOut() {} }
    export class C extends TestCase { testOut() {} }`,
};

for (const runner of RUNNERS) {
  describe(`describe and it under ${runner}${runner === 'mocha' ? ' @extended' : ''}`, () => {
    let ran;
    before(async () => (ran = await run(site({ [FILE]: SPEC, 'specs/top.spec.js': TOP_LEVEL }), runner)));

    it('runs hooks in order, with a browser', () => {
      ran.passed('hooks inner has a browser');
      expect(ran.notes('order')).to.eql(['before', 'beforeEach', 'inner', 'afterEach passed', 'after']);
    });

    it('keeps the file out of the titles of tests under a top-level hook', () => {
      expect(ran.notes('titles')).to.eql(['outer inner', ['outer', 'inner']]);
      ran.passed('outer inner');
    });

    it('takes done callbacks', () => {
      ran.passed('this done');
      ran.failed('this done with an error', 'told', ran.at(FILE, 'done'));
      ran.failed('this done twice', 'the second time');
    });

    it('skips, times out and retries', () => {
      for (const title of ['this skip', 'this pending', 'skipped before one'])
        expect(ran.test(title).status, title).to.equal('skipped');
      for (const title of ['this timeout', 'this chained timeout']) ran.failed(title, 'The test timed out after 0.1 s');
      expect(ran.notes('tries')).to.eql([1, 2]);
      ran.failed('this skip on a retry', 'real');
    });

    it('runs both tests of one title', () => {
      expect(ran.notes('twin')).to.eql([1, 2]);
      expect(ran.tests.filter(({ fullTitle }) => fullTitle === 'this twin')).to.have.length(2);
    });

    it('loses no test to a failed hook', () => {
      ran.failed('bad before one', 'In the "before all" hook: no database');
      ran.failed('bad before inner two', 'no database');
      ran.failed('bad beforeEach one', 'In the "before each" hook: no data');
      ran.passed('bad beforeEach two');
      expect(ran.tests).to.have.length(18);
    });

    it('runs only what is marked, across files', async () => {
      const { tests, code } = await run(site(ONLY), runner);
      expect(tests.map(({ fullTitle }) => fullTitle)).to.eql(['a in', 'B chosen']);
      expect(code).to.equal(0);
    });
  });
}
