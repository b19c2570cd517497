import { expect, test, TestCase } from 'selenaut';

export class Flag extends TestCase {
  @test({ browser: ['chrome', 'small'] })
  async testLooksTheSame() {
    await this.browser.open('/flag');
    await expect(this.browser.find('css=#flag')).to.matchScreenshot('flag');
    await expect(this.browser.find('css=#stripe')).to.matchScreenshot('left / stripe');
  }
}
