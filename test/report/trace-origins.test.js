// What a trace says of the user's own code and page objects.
import { pathToFileURL } from 'node:url';
import { expect } from 'chai';
import { run, site } from '../runner/harness.js';
import { makeProject, selenaut } from '../support/project.js';

const SUBJECT = {
  'public/index.html': '<!doctype html><title>Home</title><a href="/cart.html">Cart</a>',
  'public/cart.html': `<!doctype html><title>Cart</title><button id="pay" style="position: fixed; inset: 30%">Pay</button>
<table><tr><th>Product<th>Price<tr><td>Mug<td>$8<tr><td>Kettle<td>$30</table>`,
  'pages/cart.page.js': `import { expect, Page } from 'selenaut';
export class CartPage extends Page {
  payButton = this.find('#pay');
  items = this.browser.table('table');
  async expectPrice(product, price) {
    await expect(this.items.row({ Product: product }).cell('Price')).to.have.text(price, { timeout: 0 });
  }
}`,
  'specs/a.spec.js': `import { TestCase } from 'selenaut';
import { CartPage } from '../pages/cart.page.js';
export class Cart extends TestCase {
  async testPrices() {
    await this.browser.open('/');
    await this.browser.find('a').click();
    const cart = new CartPage(this.browser);
    await cart.payButton.click();
    await this.step('The kettle', async () => {
      await cart.expectPrice('Kettle', '$31');
    });
  }
}`,
};

const READER = `import { expect, TestCase } from 'selenaut';
export class Viewer extends TestCase {
  find = (locator) => this.browser.find(locator);
  async setUp() { await this.browser.open('Cart/testPrices/trace.html'); }
  async testHasThePageAfterANavigation() {
    await this.find('role=option').filter({ text: 'click a' }).click();
    await this.find('role=button[name="After"]').click();
    await expect(this.find('#address')).to.contain.text('/cart.html');
    await this.find('label=Locator').fill('td');
    await expect(this.find('#found')).to.have.text('4 matches');
  }
  async testNamesFieldsAndTakesTables() {
    await this.find('.pane').hover();
    await expect(this.find('#pointed')).to.have.text('CartPage.payButton');
    const printed = [process.env.LOCATOR, process.env.LOCATOR.replace('Kettle', 'Mug').replace('Price', 'Product')];
    for (const locator of [...printed, 'CartPage.payButton']) {
      await this.find('label=Locator').fill('');
      await this.find('label=Locator').fill(locator);
      await expect(this.find('#found')).to.have.text('1 match');
    }
  }
  async testHasEachLineOfTheStack() {
    await this.find('role=tab[name="Source"]').click();
    const lines = this.find('label=Stack').find('button');
    await expect(lines).to.have.text(['pages/cart.page.js:6', 'specs/a.spec.js:10', 'specs/a.spec.js:9']);
    await lines.nth(1).click();
    await expect(this.find('#source mark')).to.contain.text('$31');
  }
}`;

describe('A failure inside a page object', () => {
  let subject;
  before(async () => (subject = await run(site(SUBJECT), 'selenaut run', ['--trace', 'on'])));

  it("has the user's whole stack in its text", () => {
    const places = subject.read('reports/Cart/testPrices/failure.txt').match(/(?<=^ +at .*)[\w/.]+\.js:\d+/gm);
    expect(places).to.eql(['pages/cart.page.js:6', 'specs/a.spec.js:10', 'specs/a.spec.js:9']);
  });

  it('has that stack, the fields and the table locators in its trace', async () => {
    const { locator } = subject.test('Cart testPrices').attempts[0].steps.at(-1);
    const config = { baseUrl: `${pathToFileURL(subject.out)}/` };
    const reader = makeProject({ 'config/selenaut.json': config, 'specs/a.spec.js': READER });
    const { code, output, results } = await selenaut(reader, ['run'], { LOCATOR: locator });
    expect([code, results.tests.length], output).to.eql([0, 3]);
  });
});
