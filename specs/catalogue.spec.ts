import { expect, rowsFrom, test, TestCase } from 'selenaut';
import { ShopPage } from '../pages/shop.page.js';

abstract class SignedIn extends TestCase {
  async setUp() {
    await this.browser.commands.signInAs('grace');
  }
}

export class Search extends SignedIn {
  @test({ browser: 'phone', each: rowsFrom('data/searches.csv') })
  async findsByName({ typed, found }: { typed: string; found: string }) {
    const shop = await this.open(ShopPage);
    await shop.search.fill(typed);
    await expect(shop.products).to.have.count(1);
    await expect(shop.products.first().name).to.have.text(found);
  }

  async testNarrowsAsYouType() {
    const shop = await this.open(ShopPage);
    await shop.search.type('tea');
    await expect(shop.products.root.find('role=heading')).to.have.text(['Teapot', 'Green tea']);
  }
}

export class Outage extends SignedIn {
  // WebKit's driver has no network control.
  static options = { browser: 'chrome' };

  async testSaysWhyThereAreNoProducts() {
    await this.browser.route('GET /api/products', { status: 503, json: { error: 'Back in five minutes.' } });
    await this.browser.open('/');
    await expect(this.browser.find('role=alert')).to.have.text('Back in five minutes.');
  }
}
