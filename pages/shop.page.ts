import { Component, expect, Page } from 'selenaut';
import { CartPage } from './cart.page.js';
import { Header } from './header.component.js';

export class ProductCard extends Component {
  readonly name = this.find('role=heading');
  readonly price = this.find('testid=price');
  readonly addButton = this.find('role=button[name="Add to cart"]');

  async add(): Promise<void> {
    await this.addButton.click();
  }
}

export class ShopPage extends Page {
  static path = '/';
  readonly header = this.component(Header, 'header');
  readonly cartCount = this.header.cartCount;
  readonly search = this.find('placeholder=Search products');
  readonly status = this.find('role=status');
  readonly products = this.components(ProductCard, 'testid=product');
  readonly ready = this.search;

  product(name: string): ProductCard {
    return this.products.filter({ text: name }).first();
  }

  async add(...names: string[]): Promise<void> {
    for (const name of names) {
      await this.product(name).add();
      await expect(this.status).to.have.text(`Added ${name} to your cart.`);
    }
  }

  async openCart(): Promise<CartPage> {
    await this.header.cartLink.click();
    return this.arriveAt(CartPage);
  }
}
