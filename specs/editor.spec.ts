import { expect, TestCase } from 'selenaut';
import { EditProductPage, NewProductPage } from '../pages/editor.page.js';
import { type Product, PRODUCTS_API } from '../pages/product.js';
import { ShopPage } from '../pages/shop.page.js';

const JUG: Product = {
  name: 'Milk jug',
  description: 'Holds half a litre.\nDishwasher safe.',
  price: 12.5,
  category: 'Tableware',
  releaseDate: '2027-03-04',
  colour: '#3366cc',
  tags: ['Eco', 'Gift'],
  condition: 'Refurbished',
  inStock: false,
};

export class Editor extends TestCase {
  readonly products = this.resource(PRODUCTS_API);

  async setUp() {
    await this.browser.commands.signInAs('grace');
  }

  async testCreatesAProduct() {
    const editor = await this.open(NewProductPage);
    await editor.form.fill(JUG);
    await editor.form.submit();
    await expect((await editor.arriveAt(ShopPage)).product(JUG.name).price).to.have.text('$12.50');

    const { body } = await this.products.search<[Product & { id: number }]>({ q: JUG.name });
    expect(body[0]).to.deep.include(JUG);

    const reopened = await this.open(EditProductPage, { id: body[0].id });
    expect(await reopened.form.read()).to.deep.include(JUG);
  }

  async testRefusesANameThatIsTaken() {
    const { body } = await this.products.create<{ id: number }>({}, JUG);
    this.defer(() => this.products.remove({ id: body.id }));

    const { form } = await this.open(NewProductPage);
    await form.fill({ name: JUG.name, price: 1, category: 'Appliances' });
    await form.submit();
    await expect(form).not.to.be.valid();
    expect(await form.errors()).to.eql({ name: 'A product with this name already exists.' });
  }
}
