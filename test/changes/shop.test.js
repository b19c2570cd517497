// Two nights of the demo shop. In the second, each test meets a change of its own.
import { readdirSync, readFileSync, statSync } from 'node:fs';
import path from 'node:path';
import { setTimeout as delay } from 'node:timers/promises';
import { expect } from 'chai';
import { extendedIf } from '../support/extended.js';
import { makeProject, selenaut } from '../support/project.js';
import { startChangingShop } from './shop-behind.js';

const at = (request, change) => (answer, isChanged) =>
  isChanged && answer.request === request ? change(answer) : undefined;
const edit = (request, from, to) => at(request, (answer) => void (answer.body = answer.body.replace(from, to)));
const inCart = (from, to) => edit('GET /cart', from, to);
const BUTTON = '<button type="button" id="check-out">Check out</button>';

// Each has the change, and all that is to be said of it.
const CASES = {
  renamed: [
    inCart('Check out', 'Settle up'),
    ['button "Check out" is now button "Settle up"; try role=button[name="Settle up"]'],
  ],
  renamedToo: [
    inCart('Check out', 'Settle up'),
    ['button "Check out" is now button "Settle up"; try role=button[name="Settle up"]'],
  ],
  otherRole: [
    inCart(BUTTON, '<a href="#" id="check-out">Check out</a>'),
    ['button "Check out" is now link "Check out"; try role=link[name="Check out"]'],
  ],
  otherTestId: [
    (answer, isChanged) =>
      void (answer.body = isChanged ? answer.body.replaceAll('testid="total"', 'testid="sum"') : answer.body),
    ['strong "$39.00" had the test id total, and now sum; try testid=sum'],
  ],
  gone: [
    (answer, isChanged) => {
      if (isChanged) answer.body = answer.body.replace(BUTTON, '').replace("('#check-out').add", "('#check-out')?.add");
    },
    ['button "Check out" is gone'],
  ],
  disabled: [inCart('id="check-out"', 'id="check-out" disabled'), ['button "Check out" is now disabled']],
  hidden: [inCart('id="check-out"', 'id="check-out" hidden'), ['button "Check out" is now hidden']],
  doubled: [
    inCart(BUTTON, `${BUTTON}<button>Check out</button>`),
    ['role=button[name="Check out"] matched 1 element, and now 2 elements'],
  ],
  otherPrice: [edit('GET /api/cart', '"total":39', '"total":41'), ['testid=total had "$39.00", and now "$41.00"']],
  unavailable: [
    at('GET /api/cart', (answer) => void Object.assign(answer, { status: 503, body: '{"error":"Try later"}' })),
    ['strong "$39.00" is now hidden', 'GET /api/cart answered 200, and now 503'],
  ],
  cutOff: [
    at('GET /api/cart', () => false),
    ['strong "$39.00" is now hidden', 'GET /api/cart answered 200, and now fails on the network'],
  ],
  lostScript: [
    at('GET /scripts/cart.js', (answer) => void (answer.status = 404)),
    ['strong "$39.00" is now hidden', 'GET /scripts/cart.js now answers 404'],
  ],
  consoleError: [
    edit(
      'GET /scripts/cart.js',
      "attempt(async () => show(await api('GET', '/cart')));",
      "console.error('No cart for you');",
    ),
    ['strong "$39.00" is now hidden', 'a new console error: No cart for you'],
  ],
  notSent: [
    edit('GET /scripts/cart.js', "attempt(async () => show(await api('GET', '/cart')));", ''),
    ['strong "$39.00" is now hidden', 'GET /api/cart answered 200, and now is missing'],
  ],
  otherUrl: [
    at('GET /cart', (answer) => void Object.assign(answer, { status: 302, headers: { location: '/sign-in' } })),
    ['the page was /cart, and now is /sign-in', 'GET /cart answered 200, and now 302'],
  ],
  slow: [at('GET /cart', () => delay(4000)), undefined],
  // What differs here every night is no change.
  wrongWish: [
    (answer) => {
      const stamp = `<p id="n${Date.now()}">Drawn at ${new Date().toISOString()}</p><img src="/pixel/${crypto.randomUUID()}.gif">`;
      answer.body = answer.body.replace('<h1>Cart</h1>', `<h1>Cart</h1>${stamp}`);
    },
    undefined,
  ],
  wrongRead: [() => {}, undefined],
};

const SPEC = `import { expect, TestCase } from 'selenaut';
const isSecondNight = Boolean(process.env.SECOND_NIGHT);
export class Cart extends TestCase {
  async checkOut(change) {
    const { browser } = this;
    await browser.open('/sign-in');
    await browser.setCookie({ name: 'change', value: change });
    await browser.find('label=User').fill('ada');
    await browser.find('label=Password').fill('secret');
    await browser.find('role=button').click();
    await browser.find('testid=product').filter({ text: 'Kettle' }).first().find('role=button').click();
    await expect(browser.find('#cart-count')).to.have.text('1');
    const began = Date.now();
    await browser.open('/cart');
    if (change === 'slow') expect(Date.now() - began).to.be.below(4000);
    const total = browser.find('testid=total');
    // A wait that is to fail need not be long.
    const fails = isSecondNight && { timeout: 1000 };
    const isAboutButton = /renamed|Role|gone|abled|hidden|doubled|wrong/.test(change);
    await expect(total).to.have.text('$39.00', (!isAboutButton && fails) || {});
    if (change === 'wrongWish') await expect(total).to.have.text(isSecondNight ? '$93.00' : '$39.00', { timeout: 0 });
    if (change === 'wrongRead') expect(await total.text()).to.equal(isSecondNight ? '$93.00' : '$39.00');
    await browser.acceptDialog(() => browser.find('role=button[name="Check out"]').click(fails || {}));
  }
${Object.keys(CASES)
  .map((name) => `  test_${name}() { return this.checkOut('${name}'); }`)
  .join('\n')}
}`;

for (const browser of ['chrome', 'firefox']) {
  describe(`What changed in the shop, on ${browser}${extendedIf(browser === 'firefox')}`, () => {
    let shop, cwd, night;
    const test = (name) => night.results.tests.find((each) => each.name === `test_${name}`);

    before(async function () {
      this.timeout(400_000);
      shop = await startChangingShop(
        Object.fromEntries(Object.entries(CASES).map(([name, [change]]) => [name, change])),
      );
      cwd = makeProject({
        'config/selenaut.json': { baseUrl: shop.url, browser, splitClasses: true },
        'specs/cart.spec.js': SPEC,
      });
      const first = await selenaut(cwd, ['run', '--build', '415']);
      expect(first.code, first.output).to.equal(0);
      shop.isChanged = true;
      night = await selenaut(cwd, ['run', '--build', '416'], { SECOND_NIGHT: '1' });
      expect(
        night.results.tests.map(({ status }) => status),
        night.output,
      ).to.eql(Object.keys(CASES).map(() => 'failed'));
    });
    after(() => shop?.close());

    for (const [name, [, lines]] of Object.entries(CASES).filter(([, [, lines]]) => lines)) {
      it(`is named: ${lines.at(-1)}`, () => {
        // A loaded machine may truly have made a step slower.
        expect(test(name).changes?.lines.filter((line) => !line.includes(' took '))).to.eql(lines);
      });
    }

    it('is named: a step is much slower', () => {
      expect(test('slow').changes.lines.join('\n')).to.match(/^open \/cart took [\d.]+ m?s, and now [4-9]\.\d s$/m);
    });

    it("is nothing, if only the test's expectation is wrong", () => {
      expect([test('wrongWish').changes, test('wrongRead').changes]).to.eql([undefined, undefined]);
    });

    it('is in the console and the report, which group the failures by it', () => {
      const block = 'since build 415, when it passed\n  button "Check out" is now button "Settle up"; try role=';
      expect(night.output).to.contain(block).and.contain('2 tests: button "Check out" is now button "Settle up"\n');
      const index = readFileSync(path.join(night.out, 'index.html'), 'utf8').replaceAll('&quot;', '"');
      expect(index).to.contain(block).and.contain('is now button "Settle up" <span class="count">2 tests');
      expect(test('unavailable').changes.chief).to.equal('GET /api/cart answered 200, and now 503');
    });

    it('is in one text file, with all else that is known of the failure', () => {
      const file = test('unavailable').attempts[0].attachments.find(({ name }) => name === 'failure').path;
      const text = readFileSync(path.join(night.out, file), 'utf8');
      for (const part of [
        "npx selenaut run specs/cart.spec.js --grep '^Cart.test_unavailable$'",
        'Expected testid=total to have text',
        /> \d+ \| +await expect\(total\)\.to\.have\.text\('\$39\.00'/,
        'since build 415, when it passed',
        /click role=button +\(specs\/cart\.spec\.js:10:/,
        /GET \/api\/cart +503 in/,
        /heading "Cart" \[level=1\]\n +alert: Try later/,
      ])
        expect(text).to.match(part instanceof RegExp ? part : new RegExp(part.replace(/[$^.]/g, '\\$&')));
      expect(night.output).to.contain(`as text     reports/${file}`);
    });

    it('comes from records that are small, and hold no secret', () => {
      const folder = path.join(cwd, '.selenaut/history/passes');
      const files = readdirSync(folder).map((name) => path.join(folder, name));
      expect(files).to.have.length(1);
      expect(statSync(files[0]).size / Object.keys(CASES).length).to.be.below(2000);
      expect(readFileSync(files[0], 'utf8')).to.contain('"version":1').and.not.contain('secret');
    });
  });
}
