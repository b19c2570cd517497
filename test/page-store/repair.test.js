import { execFileSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { expect } from 'chai';
import { measureRepairs, shopSetUp } from '../../bench/repair/measure.js';
import { SHOP } from '../../bench/repair/subjects.js';
import { startShop } from '../../demo/shop.js';
import { startGrid } from '../support/grid.js';
import { selenaut } from '../support/project.js';
import { contentsOf, useCart } from './cart.js';

const PAGE = 'pages/cart.page.ts';
const QUICK = ['--timeout', '1000'];
const read = (project, file) => readFileSync(path.join(project, file), 'utf8');
const REDESIGN = [
  ['Coupon ', 'Voucher '],
  ['Check out', 'Place order'],
];
const repaired = (text) => text.replace('label=Coupon', 'label=Voucher').replace('Check out', 'Place order');

describe('selenaut pages repair', () => {
  const cart = useCart();

  it('mends two fields of one test in a patch, refuses a stranger, and leaves the last run as it is', async () => {
    const project = cart.copy();
    const source = read(project, PAGE);
    cart.change(...REDESIGN, ['Download my data', 'Delete my data']);
    const red = await selenaut(project, ['run', ...QUICK]);
    expect(red.output).to.include('selenaut pages repair').and.not.include('try role=button[name="Delete my data"]');
    expect(red.output).to.match(/textbox "Coupon" is now textbox "Voucher"\n/);
    expect(read(project, 'reports/index.html')).to.include('selenaut pages repair');
    const [state, reports] = ['.selenaut', 'reports'].map((folder) => contentsOf(project, folder));

    const { code, output } = await selenaut(project, ['pages', 'repair', ...QUICK]);
    expect(output).to.match(/Not repaired: CartPage\.download: .*Delete my data/);
    expect([code, read(project, PAGE)]).to.deep.equal([1, source]);
    const { 'repair.patch': patch, ...others } = contentsOf(project, 'reports');
    expect([contentsOf(project, '.selenaut'), others]).to.deep.equal([state, reports]);
    expect(String(patch)).to.include('the same name=');
    execFileSync('git', ['apply', 'reports/repair.patch'], { cwd: project });
    expect(read(project, PAGE)).to.equal(repaired(source));
  });

  it('writes no patch if the test still fails with the new locator @extended', async () => {
    const project = cart.copy();
    cart.change(...REDESIGN, [`'Paid'`, `'Declined'`]);
    await selenaut(project, ['run', ...QUICK]);
    const { code, output } = await selenaut(project, ['pages', 'repair', '--apply', ...QUICK]);
    expect(output).to.include('Declined').and.include('No locator was repaired');
    expect([code, existsSync(path.join(project, 'reports/repair.patch'))]).to.deep.equal([1, false]);
  });

  it('repairs seeded changes to the demo shop, and none of its bugs @extended', async () => {
    const cases = [
      ['add', 'role=button[name="Add to cart"]', ['words', 'restyle']],
      ['cartLink', 'nav > a[href="/cart"]', ['wrap']],
      ['user', '#user', ['id', 'restyle']],
      ['cards', '.card', ['class:card']],
      ...['replaced', 'disabled', 'dead', 'noisy', 'refused'].map((bug) => [
        'remove',
        'role=button[name="Remove"]',
        [bug],
        bug,
      ]),
    ].map(([name, locator, changes, bug]) => ({
      subject: SHOP[name],
      locator,
      changes,
      bug,
      words: SHOP[name].words?.[1],
    }));
    const shop = await startShop({ apiDelay: 0 });
    const measured = await measureRepairs(shop.url, cases, shopSetUp, { timeout: 1000 }).finally(() => shop.close());
    for (const { hasFailed, isRepaired, bug, changes, said } of measured)
      expect([hasFailed, isRepaired], `${changes}: ${said}`).to.deep.equal([true, !bug]);
  }).timeout(300_000);
});

for (const [name, args, ofRequests] of [
  ['on the webdriver channel', ['--channel', 'webdriver'], 'Requests were not compared'],
  ['on Firefox', ['--browser', 'firefox'], 'sends the same requests'],
  ['through a Grid', ['--grid'], 'sends the same requests'],
]) {
  describe(`selenaut pages repair --apply ${name} @extended`, () => {
    let grid;
    before(async () => {
      if (args[0] === '--grid') args.push((grid = await startGrid({ nodes: 1 })).url);
    });
    after(() => grid?.stop());
    const cart = useCart({}, args);

    it('changes the page object', async () => {
      const project = cart.copy();
      const source = read(project, PAGE);
      cart.change(...REDESIGN);
      const flags = [...args, '--timeout', '2000'];
      await selenaut(project, ['run', '--workers', '1', ...flags]);
      const { code, output } = await selenaut(project, ['pages', 'repair', '--apply', ...flags]);
      expect([code, read(project, PAGE)], output).to.deep.equal([0, repaired(source)]);
      expect(output).to.include(ofRequests);
    });
  });
}
