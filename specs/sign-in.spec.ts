import { expect, test, TestCase } from 'selenaut';
import { SignInPage } from '../pages/sign-in.page.js';

export class SignIn extends TestCase {
  page!: SignInPage;

  async setUp() {
    this.page = await this.open(SignInPage);
  }

  @test({ tags: ['smoke'] })
  async greetsTheUser() {
    const shop = await this.page.signIn('ada', 'secret');
    await expect(shop.header.userName).to.have.text('Ada Lovelace');
    await expect(this.browser).to.have.url('/');
  }

  async testRefusesAWrongPassword() {
    await this.page.submit('ada', 'not-her-password');
    await expect(this.page.problem).to.have.text('Wrong user or password.');
  }

  async testSignsOut() {
    const shop = await this.page.signIn('grace', 'secret');
    await shop.header.signOut.click();
    await shop.arriveAt(SignInPage);
    await this.browser.open('/cart');
    await expect(this.browser).to.have.title(/^Sign in/);
  }
}
