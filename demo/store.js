import { checkProduct, seedProducts } from './catalogue.js';
import { HttpError } from './http.js';

const MOST_PRODUCTS = 100;
const MOST_ORDERS = 100;
const LARGEST_QUANTITY = 99;

const rounded = (amount) => Math.round(amount * 100) / 100;

/** One visitor's catalogue, cart and orders. */
export class Store {
  products = seedProducts();
  orders = [];
  #quantities = new Map();
  #nextProductId = this.products.length + 1;
  #nextOrderId = 1001;

  product(id) {
    const product = this.products.find((each) => each.id === id);
    if (!product) throw new HttpError(404, 'There is no such product.');
    return product;
  }

  addProduct(input) {
    if (this.products.length >= MOST_PRODUCTS) throw new HttpError(409, 'The catalogue is full.');
    const fields = checkProduct(input, this.products);
    const product = { id: this.#nextProductId++, ...fields, picture: 'parcel' };
    this.products.push(product);
    return product;
  }

  /** Fields that `input` leaves out keep their values. */
  updateProduct(id, input) {
    const product = this.product(id);
    const others = this.products.filter((other) => other !== product);
    return Object.assign(product, checkProduct({ ...product, ...input }, others));
  }

  removeProduct(id) {
    this.products.splice(this.products.indexOf(this.product(id)), 1);
    this.#quantities.delete(id);
  }

  cart() {
    const items = [...this.#quantities].map(([productId, quantity]) => {
      const { name, price } = this.product(productId);
      return { productId, name, quantity, price, amount: rounded(price * quantity) };
    });
    const count = items.reduce((sum, item) => sum + item.quantity, 0);
    return { items, count, total: rounded(items.reduce((sum, item) => sum + item.amount, 0)) };
  }

  addToCart({ productId, quantity = 1 }) {
    const product = this.product(productId);
    if (!product.inStock) throw new HttpError(409, `${product.name} is out of stock.`);
    const before = this.#quantities.get(productId) ?? 0;
    if (!Number.isInteger(quantity) || quantity < 1 || before + quantity > LARGEST_QUANTITY) {
      throw new HttpError(422, `The cart holds 1 to ${LARGEST_QUANTITY} of a product.`);
    }
    this.#quantities.set(productId, before + quantity);
    return this.cart();
  }

  removeFromCart(productId) {
    if (!this.#quantities.delete(productId)) throw new HttpError(404, 'That product is not in the cart.');
    return this.cart();
  }

  order(id) {
    const order = this.orders.find((each) => each.id === id);
    if (!order) throw new HttpError(404, 'There is no such order.');
    return order;
  }

  checkOut() {
    if (this.#quantities.size === 0) throw new HttpError(409, 'Your cart is empty.');
    const order = { id: this.#nextOrderId++, ...this.cart() };
    this.orders = [...this.orders, order].slice(-MOST_ORDERS);
    this.#quantities.clear();
    return order;
  }
}
