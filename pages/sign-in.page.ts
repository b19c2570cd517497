import { Page } from 'selenaut';
import { ShopPage } from './shop.page.js';

export class SignInPage extends Page {
  static path = '/sign-in';
  readonly user = this.find('label=User');
  readonly password = this.find('label=Password');
  readonly problem = this.find('role=alert');
  readonly ready = this.user; // The page counts as open once this is visible.

  async submit(user: string, password: string): Promise<void> {
    await this.user.fill(user);
    await this.password.fill(password);
    await this.find('role=button[name="Sign in"]').click();
  }

  async signIn(user: string, password: string): Promise<ShopPage> {
    await this.submit(user, password);
    return this.arriveAt(ShopPage);
  }
}
