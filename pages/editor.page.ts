import { Page } from 'selenaut';

export class EditorPage extends Page {
  static path = '/products/new';
  readonly name = this.find('label=Name');
  readonly price = this.find('label=Price');
  readonly category = this.find('label=Category');
  readonly releaseDate = this.find('label=Release date');
  readonly inStock = this.find('label=In stock');
  readonly save = this.find('role=button[name="Save"]');
  readonly ready = this.name;
}
