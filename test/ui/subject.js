// The project whose UI is tested. `waits` never ends by itself.
export const SUBJECT = {
  'public/index.html': `<!doctype html><html lang="en"><title>The cart</title><h1>Cart</h1>
<button id="add" onclick="count.textContent++">Add a mug</button><p id="count">0</p>
<button style="position: fixed; inset: 40%" onclick="paid = true">Pay</button>`,
  'public/red.html': `<body><script>window.turnRed = () => void setTimeout(() => (document.body.style.background = 'red'), 2000)</script>`,
  'pages/cart.page.js': `import { Page } from 'selenaut';

export class CartPage extends Page {
  static path = '/';
  addButton = this.find('#add');
  count = this.find('#count');
}
`,
  'specs/cart.spec.js': `import { expect, test, TestCase } from 'selenaut';
import { CartPage } from '../pages/cart.page.js';

export class Cart extends TestCase {
  async testAdds() {
    const cart = await this.open(CartPage);
    await cart.addButton.click({ timeout: 2000 });
    await expect(cart.count).to.have.text('1');
  }

  async testTotal() {
    const cart = await this.open(CartPage);
    this.attach('page.html', '<script>fetch("command")</script>');
    await expect(cart.count).to.have.text('7', { timeout: 0 });
  }

  @test({ tags: ['slow'], testTimeout: 600_000 })
  async waits() {
    await this.browser.open('/red.html');
    await this.browser.evaluate('turnRed()');
    await this.browser.find('#never').click({ timeout: 600_000 });
  }
}`,
};
