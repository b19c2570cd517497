import { Page } from 'selenaut';

export class GreeterPage extends Page {
  static path = '/';
  readonly name = this.find('label=Name');
  readonly greeting = this.find('role=status');
  readonly ready = this.name; // The page counts as open once this is visible.

  async greet(name: string): Promise<void> {
    await this.name.fill(name);
    await this.find('role=button[name="Greet"]').click();
  }
}
