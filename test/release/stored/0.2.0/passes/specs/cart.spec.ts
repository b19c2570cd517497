import { expect, TestCase } from 'selenaut';

export class Cart extends TestCase {
  async testChecksOut() {
    await this.browser.open('/');
    await this.browser.find('role=button[name="Check out"]').click();
    await expect(this.browser.find('#out')).to.have.text('30.00');
  }
}
