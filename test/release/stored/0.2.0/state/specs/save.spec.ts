import { TestCase } from 'selenaut';

export class Save extends TestCase {
  async testSaves() {
    await this.browser.open('/');
    await this.browser.evaluate('store()');
    await this.browser.saveState('state.json');
  }
}
