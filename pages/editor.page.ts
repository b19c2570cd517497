import { Form, Page } from 'selenaut';
import type { Product } from './product.js';

export class NewProductPage extends Page {
  static path = '/products/new';
  readonly form = this.component(Form<Product>, 'role=form[name="Product"]');
  readonly ready = this.form;
}

export class EditProductPage extends NewProductPage {
  static path = '/products/{id}/edit';
}
