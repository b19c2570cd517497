import { ContextSpecification, expect } from 'selenaut';
import { CartPage } from '../pages/cart.page.js';

abstract class WithAKettleAndTwoMugs extends ContextSpecification {
  readonly api = this.resource({
    add: { method: 'POST', url: '/api/cart/items' },
    orders: { method: 'GET', url: '/api/orders' },
  });
  cart!: CartPage;

  async context() {
    await this.browser.commands.signInAs('ada');
    await this.api.add({}, { productId: 1 });
    await this.api.add({}, { productId: 2, quantity: 2 });
    this.cart = await this.open(CartPage);
  }
}

export class WhenTheKettleIsRemoved extends WithAKettleAndTwoMugs {
  async because() {
    await this.cart.remove('Kettle');
  }

  async shouldListOnlyTheMugs() {
    await expect(this.cart.items).to.have.rows([{ Product: 'Mug', Quantity: '2', Price: '$17.00' }]);
  }

  async shouldLowerTheTotal() {
    await expect(this.cart.total).to.have.text('$17.00');
  }

  async shouldPlaceNoOrder() {
    expect((await this.api.orders()).body).to.eql([]);
  }
}
