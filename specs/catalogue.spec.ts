import { expect, test, TestCase } from 'selenaut';
import { EditorPage } from '../pages/editor.page.js';
import { ShopPage } from '../pages/shop.page.js';

abstract class SignedIn extends TestCase {
  async setUp() {
    await this.browser.commands.signInAs('grace');
  }
}

export class Search extends SignedIn {
  @test({ browser: 'phone', each: [['Kettle'], ['Mug']] })
  async findsByName(name: string) {
    const shop = await this.open(ShopPage);
    await shop.search.fill(name);
    await expect(shop.products).to.have.count(1);
    await expect(shop.products.first().name).to.have.text(name);
  }

  async testNarrowsAsYouType() {
    const shop = await this.open(ShopPage);
    await shop.search.type('tea');
    await expect(shop.products.root.find('role=heading')).to.have.text(['Teapot', 'Green tea']);
  }
}

export class Editor extends SignedIn {
  async testCreatesAProduct() {
    const editor = await this.fillIn('Milk jug');
    await editor.releaseDate.fill('2027-03-04');
    await editor.inStock.uncheck();
    await editor.save.click();

    const jug = (await editor.arriveAt(ShopPage)).product('Milk jug');
    await expect(jug.price).to.have.text('$12.50');
    await expect(jug.addButton).not.to.be.enabled();
  }

  async testRefusesASecondKettle() {
    const editor = await this.fillIn('Kettle');
    await editor.save.click();
    await expect(editor.name).to.have.attribute('aria-invalid', 'true');
  }

  private async fillIn(name: string): Promise<EditorPage> {
    const editor = await this.open(EditorPage);
    await editor.name.fill(name);
    await editor.price.fill('12.50');
    await editor.category.select('Tableware');
    return editor;
  }
}
