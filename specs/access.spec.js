// Plain Mocha files get a browser too.
import { expect } from 'selenaut';

describe('A visitor who has not signed in', function () {
  it('is sent to the sign-in page', async function () {
    await this.browser.open('/products/new');
    await expect(this.browser.find('role=heading')).to.have.text('Sign in');
  });
});
