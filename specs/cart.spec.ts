import { expect, test, TestCase } from 'selenaut';
import { ShopPage } from '../pages/shop.page.js';

export class Cart extends TestCase {
  static options = { tags: ['smoke'] };
  shop!: ShopPage;

  async setUp() {
    await this.browser.commands.signInAs('ada');
    this.shop = await this.open(ShopPage);
  }

  async testAddsAProduct() {
    await this.shop.products.filter({ text: 'Kettle' }).first().add();
    await expect(this.shop.cartCount).to.have.text('1');
  }

  async testAddsUpThePrices() {
    await this.step('Fill the cart', () => this.shop.add('Mug', 'Kettle', 'Teapot'));
    const cart = await this.shop.openCart();
    await cart.remove('Teapot');
    // verify() goes on after a failure, so one run shows every wrong figure.
    await this.verify(() => expect(cart.items).to.have.rows([{ Product: 'Mug' }, { Product: 'Kettle' }]));
    await this.verify(() => expect(cart.find('cell=Mug|Price')).to.have.text('$8.50'));
    await this.verify(() => expect(cart.total).to.have.text('$47.50'));
  }

  async testChecksOut() {
    await this.shop.add('Kettle');
    const cart = await this.shop.openCart();
    expect(await cart.checkOut()).to.equal('Place this order for $39.00?');
    await expect(cart.orderNumber).to.have.text('1001');
    this.attach('confirmation', await this.browser.screenshot());
  }

  // WebKit's driver cannot download.
  @test({ browser: 'chrome' })
  async givesAReceipt() {
    await this.shop.add('Kettle');
    const cart = await this.shop.openCart();
    await cart.checkOut();
    const receipt = await this.browser.download(() => cart.receipt.click());
    expect(receipt.name).to.equal('receipt-1001.csv');
    expect(receipt.text()).to.contain('Kettle,1,39.00');
  }
}
