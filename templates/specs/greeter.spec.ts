import { expect, test, TestCase } from 'selenaut';
import { GreeterPage } from '../pages/greeter.page.js';

export class Greeter extends TestCase {
  page!: GreeterPage;

  async setUp() {
    this.page = await this.open(GreeterPage);
  }

  async testHasATitle() {
    await expect(this.browser).to.have.title('Greeter');
  }

  @test({ each: ['Ada', 'Zoë'] })
  async greetsByName(name: string) {
    await this.page.greet(name);
    await expect(this.page.greeting).to.have.text(`Hello, ${name}!`);
  }
}
