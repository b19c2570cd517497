import { Page, Table } from 'selenaut';

export class CartPage extends Page {
  static path = '/cart';
  readonly items = this.component(Table, 'role=table');
  readonly total = this.find('testid=total');
  readonly checkOutButton = this.find('role=button[name="Check out"]');
  readonly orderNumber = this.find('testid=order-number');
  readonly receipt = this.find('link=Download receipt');
  readonly ready = this.find('role=heading[name="Cart"]');

  async remove(product: string): Promise<void> {
    await this.items.row({ Product: product }).find('role=button').click();
  }

  /** Gives the question that the shop asked. */
  async checkOut(): Promise<string> {
    const { message } = await this.browser.acceptDialog(() => this.checkOutButton.click());
    return message;
  }
}
