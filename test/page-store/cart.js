// A small application whose pages a test can change, and a project that has passed on it once.
import { cpSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { expect } from 'chai';
import { makeProject, selenaut } from '../support/project.js';
import { answering, servePages } from '../support/site.js';

export const SECRET = 'hunter2-of-ada';

const CART = `<title>Cart</title>
<header><a href="/cart">Cart</a> <a href="/help">Help</a></header>
<main>
  <h1>Your cart</h1>
  <label>Coupon <input name="coupon"></label>
  <label>PIN <input name="pin" type="password"></label>
  <ul>${['Kettle', 'Mug', 'Lid'].map((name) => `<li>${name} <button class="remove" onclick="this.parentNode.remove()">Remove</button></li>`).join('')}</ul>
  <p><button class="pay" onclick="fetch('/api/pay', { method: 'POST' }).then(() => (document.querySelector('output').textContent = 'Paid'))">Check out</button></p>
  <p><button id="clear">Clear</button></p>
  <div><button>Download my data</button></div>
  <output></output>
</main>`;

const FILES = {
  'package.json': { type: 'module' },
  '.env': `SHOP_PASSWORD=${SECRET}\n`,
  'pages/cart.page.ts': `import { Component, Page } from 'selenaut';

export class Header extends Component {
  readonly help = this.find('role=link[name="Help"]');
}

export class CartPage extends Page {
  static path = '/cart';
  readonly header = this.component(Header, 'header');
  readonly coupon = this.find('label=Coupon');
  readonly pin = this.find('label=PIN');
  readonly checkOut = this.find('role=button[name="Check out"]');
  readonly download = this.find('role=button[name="Download my data"]');
  readonly status = this.find('output');
  readonly error = this.find('.error');

  row(name: string) {
    return this.find('li').filter({ text: name });
  }
}

export class HelpPage extends Page {
  static path = '/help';
  readonly heading = this.find('h1');
}
`,
  'specs/cart.spec.ts': `import { expect, TestCase } from 'selenaut';
import { CartPage } from '../pages/cart.page.js';

export class Cart extends TestCase {
  async testPays() {
    const cart = await this.open(CartPage);
    await cart.pin.fill(process.env.SHOP_PASSWORD!);
    await cart.coupon.fill('TEN');
    await cart.checkOut.click();
    await expect(cart.status).to.have.text('Paid');
  }

  async testDownloads() {
    const cart = await this.open(CartPage);
    await cart.download.click();
  }
}
`,
};

/** `copy()` gives a new project with the green run's store and history, on the unchanged application. */
export function useCart(config = {}, args = []) {
  const cart = { html: CART };
  let green;
  before(async () => {
    cart.site = await servePages((url) => ({ '/cart': cart.html, '/api/pay': answering(204) })[url]);
    const settings = { baseUrl: cart.site.url, pages: { store: true }, ...config };
    green = makeProject({ ...FILES, 'config/selenaut.json': settings });
    const { code, output } = await selenaut(green, ['run', '--workers', '1', ...args]);
    expect(code, output).to.equal(0);
  });
  after(() => cart.site.close());
  return Object.assign(cart, {
    change: (...pairs) => (cart.html = pairs.reduce((html, [from, to]) => replaced(html, from, to), CART)),
    copy() {
      cart.html = CART;
      const project = makeProject();
      cpSync(green, project, { recursive: true });
      return project;
    },
  });
}

export function edit(project, file, from, to) {
  writeFileSync(path.join(project, file), replaced(readFileSync(path.join(project, file), 'utf8'), from, to));
}

/** Every file in a folder, by its path in it. */
export function contentsOf(...folder) {
  const entries = readdirSync(path.join(...folder), { recursive: true, withFileTypes: true });
  const files = entries.filter((each) => each.isFile()).map((each) => path.join(each.parentPath, each.name));
  return Object.fromEntries(files.map((file) => [path.relative(path.join(...folder), file), readFileSync(file)]));
}

function replaced(text, from, to) {
  expect(text).to.include(from);
  return text.replace(from, () => to);
}
