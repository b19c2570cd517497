import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { expect } from 'chai';
import { makeProject, selenaut } from '../support/project.js';
import { answering, deadUrl, servePages } from '../support/site.js';
import { typeErrors } from '../support/type-errors.js';
import { converse, endTalks } from './converse.js';

const HEADER = `<header><a href="/">Home</a><a href="/cart">Cart (3)</a><button>Sign out</button></header>`;
const card = ([name, price]) =>
  `<article class="product-card"><h2>${name}</h2><span class="price">${price}</span><button aria-label="Add ${name} to cart">+</button></article>`;
const shop = ({ products, more = '' }) => `<title>Shop</title>${HEADER}<main><h1>Oslo Harbour</h1>
<input type="search" placeholder="Search"><p role="status"></p><div>${products.map(card).join('')}</div>
<form class="review-form"><label>Title * <input name="title"></label><label>Stars <input type="number" name="stars"></label>
<label><input type="checkbox" name="public"> Public</label><label>Size <select name="size"><option>S<option>L</select></label>
<button>It's "sent" \${now}</button></form>
<table id="hours"><tr><th>Day<th>Opens</tr><tr><td>Monday<td>9</tr></table>
<iframe title="Payment" srcdoc="<input placeholder=Card>"></iframe>
<button onclick="help.showModal()">Help</button><dialog id="help"><button>Close</button><a href="/faq">Questions</a></dialog>${more}</main>`;

const SPEC = `import { expect, TestCase } from 'selenaut';
import { ShopPage } from '../pages/shop.page.js';
export class Shop extends TestCase {
  async testUsesEveryKindOfField() {
    const shop = await this.open(ShopPage, { id: 99 });
    await expect(shop.products.filter({ text: 'Jam' }).first().price).to.have.text('4.00');
    await shop.products.last().addToCartButton.click();
    await shop.form.fill({ title: 'Good', stars: 4, public: true, size: 'L' });
    await expect(shop.hoursTable.row({ Day: 'Monday' }).cell('Opens')).to.have.text('9');
    await shop.card.fill('4242');
    await expect(shop.header.cartLink).to.be.visible();
    await expect(shop.itsSentNowButton).to.be.visible();
    await shop.helpButton.click();
  }
}`;

describe('selenaut pages write', () => {
  const state = {};
  let server, cwd;
  const read = (file) => readFileSync(path.join(cwd, file), 'utf8');
  const write = async (url, out, ...flags) =>
    selenaut(cwd, ['pages', 'write', ...(url ? [url] : []), '--out', out, ...flags]);
  before(async () => {
    const html = (render) => (request, response) =>
      answering(200, { 'content-type': 'text/html' }, render(request))(request, response);
    const signedIn = (page) => (request, response) =>
      (request.headers.cookie === 'user=ada' ? html(() => page) : answering(302, { location: '/sign-in' }))(
        request,
        response,
      );
    server = await servePages({
      '/shops/12': html(() => shop(state)),
      '/shops/99': html(() =>
        shop({
          products: [
            ['Jam', '4.00'],
            ['Tea', '2.50'],
            ['Salt', '1.00'],
          ],
        }),
      ),
      '/account': signedIn(`<title>Account</title>${HEADER}<h1>Account</h1><button>Delete</button>`),
      '/sign-in': '<input type="password">',
    });
    cwd = makeProject({
      'package.json': { type: 'module' },
      'config/selenaut.json': { baseUrl: server.url, history: false },
      'ada.json': {
        version: 2,
        cookies: [{ name: 'user', value: 'ada', domain: '127.0.0.1', path: '/' }],
        localStorage: {},
      },
    });
  });
  after(() => server.close());
  afterEach(endTalks);

  it('writes a class that holds no data of the moment, type-checks, and works on other data', async () => {
    state.products = [
      ['Kettle', '29.00'],
      ['Mug', '8.00'],
    ];
    expect(await write('/shops/12', 'pages/shop.page.ts')).to.include({ code: 0 });
    const text = read('pages/shop.page.ts');
    for (const line of [
      `static path = '/shops/{id}';`,
      `readonly products = this.components(ProductCard, '.product-card');`,
      `readonly form = this.component(Form<ShopValues>, '.review-form');`,
      `  stars: number | null;\n  public: boolean;`,
      `this.component(Table<'Day' | 'Opens'>, 'id=hours');`,
      `readonly status = this.find('role=status');`,
      `readonly ready = this.form;`,
    ])
      expect(text).to.contain(line);
    expect(text, text).not.to.match(/Kettle|Mug|Oslo|29|12|\(3\)|nth/);
    writeFileSync(path.join(cwd, 'shop.spec.ts'), SPEC.replace('../', './'));
    const { code, output } = await selenaut(cwd, ['run', 'shop.spec.ts']);
    expect(code, text + output).to.equal(0);
    expect(typeErrors(cwd, ['shop.spec.ts'])).to.equal('');
  });

  it('adds only what the class lacks', async () => {
    const before = `${read('pages/shop.page.ts').replace("'role=status'", "'p'")}// The end.\n`;
    writeFileSync(path.join(cwd, 'pages/shop.page.ts'), before);
    state.more = '<button>Share</button>';
    expect((await write('/shops/12', 'pages/shop.page.ts')).output).to.equal(
      'added to ShopPage in pages/shop.page.ts: shareButton\n',
    );
    const line = `  readonly shareButton = this.find('role=button[name="Share"]');\n`;
    expect(read('pages/shop.page.ts')).to.equal(before.replace('  readonly ready', `${line}$&`));
  });

  it("begins with saved state, and reuses the project's header", async () => {
    expect(await write('/account', 'pages/account.page.js', '--state', 'ada.json')).to.include({ code: 0 });
    expect(read('pages/account.page.js')).to.equal(`import { Page } from 'selenaut';
import { Header } from './shop.page.js';

export class AccountPage extends Page {
  static path = '/account';
  header = this.component(Header, 'role=banner');
  heading = this.find('role=heading[name="Account"]');
  deleteButton = this.find('role=button[name="Delete"]');
  ready = this.heading;
}
`);
  });

  it('writes a component in the console, where a test has ended', async () => {
    const talk = converse(cwd, ['console', '--after', 'shop.spec.ts:5', '--headless']);
    talk.say(`await writePage('pages/help.component.cjs', 'dialog')`);
    talk.say(`new Help(browser.find('dialog')).root.outline()`);
    talk.child.stdin.end();
    const { code, output } = await talk.done;
    expect(code, output).to.equal(0);
    expect(output).to.match(/^dialog\n {2}button "Close"\n {2}link "Questions"$/m);
    expect(read('pages/help.component.cjs')).to.equal(`const { Component } = require('selenaut');

class Help extends Component {
  closeButton = this.find('role=button[name="Close"]');
  questionsLink = this.find('role=link[name="Questions"]');
}

module.exports = { Help };
`);
  });

  it('refuses a page that redirects to a sign-in', async () => {
    const { code, output } = await write('/account', 'pages/new.page.ts');
    expect([code, existsSync(path.join(cwd, 'pages/new.page.ts'))]).to.eql([2, false]);
    expect(output).to.contain('/account redirects to a sign-in at /sign-in. Pass --state FILE');
  });

  it('refuses other bad input, and writes nothing @extended', async () => {
    cwd = makeProject({ 'config/selenaut.json': { baseUrl: server.url }, 'pages/broken.page.ts': 'export class {' });
    expect(await write('/shops/99', 'pages/shop.page.ts')).to.include({ code: 0 });
    writeFileSync(path.join(cwd, 'red.spec.ts'), `it('fails', () => { throw new Error('Red'); });`);
    const cases = [
      [['/nowhere', 'pages/new.page.ts'], '/nowhere answers with the status 404.'],
      [[await deadUrl(), 'pages/new.page.ts'], 'Cannot open'],
      [['/shops/99', 'pages/broken.page.ts'], 'pages/broken.page.ts:1:14: This does not parse'],
      [['/shops/99', 'pages/new.page.ts', '--path', '/carts/{id}'], 'The path /carts/{id} does not fit /shops/99'],
      [['/sign-in', 'pages/shop.page.ts'], 'ShopPage is for /shops/{id}, and the window shows /sign-in.'],
      [['/shops/99', 'pages/new.txt'], 'Name a .ts or .js file'],
      [
        [undefined, 'pages/new.page.ts', '--after', 'red.spec.ts:1'],
        'did not pass, so there is nothing to go on from.\nRed',
      ],
      [[undefined, 'pages/new.page.ts', '--after', 'red.spec.ts'], "--after takes a test's file and line"],
    ];
    for (const [args, message] of cases) {
      const { code, output } = await write(...args);
      expect(output).to.contain(message);
      expect(code).to.equal(2);
    }
    expect([existsSync(path.join(cwd, 'pages/new.page.ts')), read('pages/broken.page.ts')]).to.eql([
      false,
      'export class {',
    ]);
  });

  it('writes the same on the other channels @extended', async () => {
    const texts = [];
    for (const flags of [[], ['--channel', 'webdriver'], ['--browser', 'firefox']]) {
      cwd = makeProject({ 'config/selenaut.json': { baseUrl: server.url } });
      expect(await write('/shops/99', 'shop.page.ts', ...flags)).to.include({ code: 0 });
      texts.push(read('shop.page.ts'));
    }
    expect(texts.slice(1)).to.eql([texts[0], texts[0]]);
  });
});
