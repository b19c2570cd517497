import { expect } from 'chai';
import { run, RUNNERS, site } from './harness.js';

const FILE = 'specs/a.spec.ts';
const SPEC = `import { EventEmitter } from 'node:events';
import { Page, TestCase, expect, test } from 'selenaut';
import { note } from '../notes.mjs';
const never = () => new Promise(() => {});

class Screen extends Page { static path = '/'; }
class Home extends Screen { testId(id: string) { return this.find('testid=' + id); } }
class Api extends EventEmitter { testConnection() {} }
export abstract class Base<T extends { n: number }> extends TestCase {
  static options = { tags: ['base'] };
  count = 0;
  static setUpClass() { note('order', 'setUpClass'); }
  static tearDownClass() { note('order', 'tearDownClass'); }
  setUp() { note('order', 'setUp'); }
  tearDown() { note('order', 'tearDown'); }
  testInherited() { note('order', 'inherited ' + this.count++); }
}
class Order extends Base<{ n: 1 }> {
  async testZ() { new Api(); await this.open(Home); note('order', 'z ' + this.count++); }
  @test({ tags: ['own'] }) a() {
    this.defer(() => note('order', 'first deferred'));
    this.defer(async () => note('order', 'second deferred'));
  }
}
export { Order as Renamed };

let tries = 0;
export class Options extends TestCase {
  static options = { title: 'All options' };
  @test({ title: 'has a title' }) titled() {}
  @test({ each: [['a', 1], ['b', 2]] }) rows(text: string, n: number) { note('rows', text + n); }
  @test({ skip: 'not yet' }) skipped() { throw new Error('ran'); }
  @test({ retries: 2 }) flaky() { note('tries', ++tries); expect(tries).to.equal(2); }
  @test({ browser: 'phone' }) async narrow() { note('width', await this.browser.evaluate('screen.width')); }
}
export class Shared extends TestCase {
  static options = { isolation: 'class' };
  async testSets() { await this.browser.open('/'); await this.browser.setCookie({ name: 'a', value: '1' }); }
  async testKeeps() { expect(await this.browser.cookies()).to.have.length(1); }
  @test({ isolation: 'test' }) async alone() { expect(await this.browser.cookies()).to.have.length(0); }
}
export class Members extends TestCase {
  async testSteps() {
    expect(await this.step('outer', () => this.step('inner', () => 7))).to.equal(7);
    this.attach('data', { a: 1 });
  }
  async testVerify() {
    this.verify(() => expect(1).to.equal(2)); // sync
    await this.verify(() => expect(this.browser).to.have.title('x', { timeout: 50 })); // async
    note('verify', 'went on');
  }
  async testFailedSyncStep() {
    this.step('sums', () => expect(1).to.equal(3)); // step
  }
  async testSecondUser() {
    await this.browser.open('/');
    await this.browser.setCookie({ name: 'a', value: '1' });
    const other = await this.newBrowser();
    await other.open('/');
    expect(await other.cookies()).to.eql([]);
  }
}
let setUps = 0;
export class BadSetUp extends TestCase {
  setUp() {
    this.defer(() => note('setUp', 'deferred'));
    if (setUps++ === 0) throw new Error('no data'); // setUp
  }
  tearDown() { note('setUp', 'tearDown'); }
  testOne() { note('setUp', 'one'); }
  testTwo() { note('setUp', 'two'); }
}
export class Slow extends TestCase {
  async tearDown() { note('slow', await this.browser.title()); }
  @test({ testTimeout: 2000 }) async hangs() {
    this.defer(() => note('slow', 'deferred'));
    await this.browser.open('/');
    await this.browser.find('#none').click({ timeout: 60000 }); // hangs
  }
}
export class BadClass extends TestCase {
  static setUpClass() { throw new Error('no database'); } // setUpClass
  static tearDownClass() { note('class', 'tearDownClass'); }
  testOne() { note('class', 'ran'); }
  testTwo() { note('class', 'ran'); }
}
export class BadEnd extends TestCase {
  static tearDownClass() { throw new Error('cannot drop'); }
  testFine() {}
}
export class BadTearDown extends TestCase {
  tearDown() { throw new Error('second'); }
  testOwn() { this.defer(() => note('tearDown', 'deferred')); throw new Error('first'); }
}
`;

for (const runner of RUNNERS) {
  describe(`classes under ${runner}${runner === 'mocha' ? ' @extended' : ''}`, () => {
    let ran;
    before(async () => {
      ran = await run(
        site({ [FILE]: SPEC }, { browsers: { phone: { name: 'chrome', device: 'phone-portrait' } } }),
        runner,
      );
    });

    it('runs inherited tests first, each on a new instance, and the last deferred first', () => {
      const around = (...inner) => ['setUp', ...inner, 'tearDown'];
      expect(ran.notes('order'), ran.output).to.eql([
        'setUpClass',
        ...around('inherited 0'),
        ...around('z 0'),
        ...around(),
        'second deferred',
        'first deferred',
        'tearDownClass',
      ]);
    });

    it('honours title, each, skip, retries and browser', () => {
      ran.passed('All options has a title');
      ran.passed('All options rows [b, 2]');
      expect(ran.notes('rows')).to.eql(['a1', 'b2']);
      expect(ran.test('All options skipped').status).to.equal('skipped');
      expect(ran.notes('tries')).to.eql([1, 2]);
      if (runner === 'mocha') ran.passed('All options flaky (flaky: passed on attempt 2)');
      else expect(ran.test('All options flaky').status).to.equal('flaky');
      expect(ran.notes('width')).to.eql([375]);
    });

    it('shares state only where asked', () => {
      for (const title of ['Shared testKeeps', 'Shared alone', 'Members testSecondUser']) ran.passed(title);
    });

    it('attaches data, and gives the value of a step', () => {
      ran.passed('Members testSteps');
      expect(JSON.parse(ran.read('reports/Members/testSteps/data.json'))).to.eql({ a: 1 });
    });

    it('reports every failed verify, and goes on', () => {
      ran.failed('Members testVerify', 'expected 1 to equal 2', ran.at(FILE, 'sync'), ran.at(FILE, 'async'));
      expect(ran.notes('verify')).to.eql(['went on']);
    });

    it('fails for a synchronous step that nobody awaits', () => {
      ran.failed('Members testFailedSyncStep', 'expected 1 to equal 3', ran.at(FILE, 'step'));
    });

    it('fails only the test whose setUp failed, and cleans up', () => {
      ran.failed('BadSetUp testOne', 'In setUp: no data', ran.at(FILE, 'setUp'));
      ran.passed('BadSetUp testTwo');
      expect(ran.notes('setUp')).to.eql(['tearDown', 'deferred', 'two', 'tearDown', 'deferred']);
    });

    it('cleans up after a timeout, with the browser', () => {
      ran.failed('Slow hangs', 'The test timed out after 2.0 s\n  it was waiting to click', ran.at(FILE, 'hangs'));
      expect(ran.notes('slow')).to.eql(['Home', 'deferred']);
    });

    it('fails each test of a class whose setUpClass failed', () => {
      for (const name of ['testOne', 'testTwo'])
        ran.failed(`BadClass ${name}`, 'In setUpClass: no database', ran.at(FILE, 'setUpClass'));
      expect(ran.notes('class')).to.eql(['tearDownClass']);
    });

    it('reports a failed tearDownClass beside the tests', () => {
      ran.passed('BadEnd testFine');
      const failed = ran.tests.filter(({ fullTitle, status }) => fullTitle.startsWith('BadEnd') && status === 'failed');
      expect(failed.map(({ text }) => text.split('\n')[0])).to.eql(['In tearDownClass: cannot drop']);
    });

    it("puts a test's own error before that of tearDown", () => {
      expect(ran.test('BadTearDown testOwn').text).to.match(/^first\n.*In tearDown: second/s);
      expect(ran.notes('tearDown')).to.eql(['deferred']);
    });

    it('ends as failed, and leaves no process', () => {
      expect(ran.code).to.equal(runner === 'mocha' ? 8 : 1);
      expect(ran.survivors()).to.eql([]);
    });

    if (runner === 'mocha') return;
    it('records tags, steps and the reason for a skip', () => {
      expect(ran.test('Order a').tags).to.eql(['base', 'own']);
      expect(ran.test('All options skipped').skipReason).to.equal('not yet');
      const { steps } = ran.test('Members testSteps').attempts[0];
      expect(steps.map(({ title, depth }) => [title, depth])).to.eql([
        ['outer', 0],
        ['inner', 1],
      ]);
    });
  });
}
