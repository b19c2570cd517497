import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { gunzipSync } from 'node:zlib';
import { expect } from 'chai';
import { selenaut } from '../support/project.js';
import { contentsOf, edit, SECRET, useCart } from './cart.js';

const PAGE = 'pages/cart.page.ts';

describe('selenaut pages check and coverage', () => {
  const cart = useCart();

  it('has a store without the secret that was typed', () => {
    const files = Object.entries(contentsOf(cart.copy(), '.selenaut/pages'));
    const text = files.map(([name, bytes]) => (name.endsWith('.gz') ? gunzipSync(bytes) : bytes)).join();
    expect(text).to.include('Your cart').and.not.include(SECRET);
  });

  it('passes sound fields, and says why it has not checked the others', async () => {
    const { code, output } = await selenaut(cart.copy(), ['pages', 'check', '--json']);
    const said = JSON.parse(output).fields.map(({ field, status, message }) => `${field}: ${message ?? status}`);
    expect(said).to.deep.equal([
      ...['Header.help: ok', 'CartPage.header: ok', 'CartPage.coupon: ok', 'CartPage.pin: ok'],
      ...['CartPage.checkOut: ok', 'CartPage.download: ok', 'CartPage.status: ok'],
      'CartPage.error: no stored view has a state in which it shows',
      'CartPage.row(): a locator that a method builds is known only when that runs',
      'HelpPage.heading: no passing test has stored a view of HelpPage',
    ]);
    expect(code).to.equal(0);
  });

  it('finds wrong locators, also of an unused field in a component, without a request', async () => {
    const project = cart.copy();
    edit(project, PAGE, '"Check out"', '"Checkout"');
    edit(project, PAGE, 'role=button[name="Download my data"]', '.remove');
    edit(project, PAGE, '"Help"', '"Helo"');
    edit(project, PAGE, 'label=Coupon', 'name=coupon');
    const asked = cart.site.requests.length;
    const { code, output } = await selenaut(project, ['pages', 'check']);
    expect(output)
      .to.match(/page\.ts:4 {2}Header\.help matches nothing in \d views? of \/cart; no test uses it/)
      .and.match(/page\.ts:12 {2}CartPage\.checkOut matches nothing in \d views? of \/cart; 1 test uses it/)
      .and.include('page.ts:13  CartPage.download matches 3 elements, and tests click it')
      .and.include('4 fields sound, 3 faults, 3 not checked');
    expect([code, cart.site.requests.length]).to.deep.equal([1, asked]);
  });

  it('with --live, lists every field that a new build has lost', async () => {
    const project = cart.copy();
    cart.change(['>Help<', '>Support<'], ['Check out', 'Pay']);
    const { code, output } = await selenaut(project, ['pages', 'check', '--live', '--json', '--timeout', '300']);
    const faults = JSON.parse(output).fields.filter(({ status }) => status === 'fault');
    expect(faults.map(({ field }) => field)).to.deep.equal(['Header.help', 'CartPage.checkOut']);
    expect(code).to.equal(1);
  });

  it('does not pass on a damaged or missing store, and removes nothing', async () => {
    const project = cart.copy();
    const folder = path.join(project, '.selenaut/pages');
    for (const name of Object.keys(contentsOf(folder, 'files'))) writeFileSync(path.join(folder, 'files', name), 'x');
    const before = contentsOf(folder);
    const damaged = await selenaut(project, ['pages', 'check']);
    expect(damaged.output).to.match(/files.\w+\.gz is damaged/);
    expect(contentsOf(folder)).to.deep.equal(before);
    rmSync(folder, { recursive: true });
    const missing = await selenaut(project, ['pages', 'check']);
    expect(missing.output).to.include('"store": true');
    expect([damaged.code, missing.code]).to.deep.equal([2, 2]);
  });

  it('tells the controls, fields and screens that no test touches, with rows counted once', async () => {
    const project = cart.copy();
    const { code, output } = await selenaut(project, ['pages', 'coverage']);
    expect(code, output).to.equal(0);
    expect(output).to.include('4 of 8');
    const html = readFileSync(path.join(project, 'reports/coverage.html'), 'utf8');
    for (const text of ['Clear', 'Header.help', 'CartPage.error', '/help', 'data:image/png'])
      expect(html).to.include(text);
    expect(html.match(/remove/gi)).to.have.length(1);
    expect(html).to.not.include('Check out').and.not.include('CartPage.coupon');
  });
});
