// Uses the UI of the project in subject.js. Each test begins with the files as they were.
import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { eventually, expect, TestCase, test } from 'selenaut';
import { UiPage } from './ui.page.js';

const fileOf = (name) => path.join(process.env.SUBJECT, name);
const read = (name) => readFileSync(fileOf(name), 'utf8');
// The traced page is not ours to audit.
const OURS = { exclude: ['iframe'] };

export class Ui extends TestCase {
  async setUp() {
    await this.browser.open(process.env.UI);
    this.ui = new UiPage(this.browser);
    await expect(this.ui.row('testAdds')).to.be.visible();
    await this.ui.pauseMode.select('Never pause');
  }

  change(name, from, to) {
    const before = read(name);
    this.defer(() => writeFileSync(fileOf(name), before));
    writeFileSync(fileOf(name), before.replace(from, to));
  }

  async testListsLastStatusesAndFilters() {
    const { ui } = this;
    await expect(ui.row('testAdds, passed last time')).to.be.visible();
    await ui.statusFilter.select('failed');
    await expect(ui.rows).to.contain.text(['specs/cart.spec.js', 'Cart', 'testTotal']);
    await ui.statusFilter.select('Any status');
    await ui.tagFilter.select('slow');
    await this.browser.reload();
    await expect(ui.rows).to.contain.text(['specs/cart.spec.js', 'Cart', 'waits']);
    await ui.search.fill('nothing');
    await expect(ui.rows).to.have.count(0);
  }

  @test({ tags: ['live'] })
  async showsTheBrowserLiveAlsoAfterAReloadAndStops() {
    const { ui } = this;
    await ui.run('waits');
    await expect(ui.liveSteps.last()).to.contain.text('#never');
    // The page turns red while the test waits, so no step's picture has that.
    await eventually(async () => expect(await ui.colourShown()).to.eql([255, 0, 0]));
    await this.browser.reload();
    await expect(ui.liveSteps.last()).to.contain.text('#never');
    await expect(this.browser).to.be.accessible();
    await ui.press('Stop');
    await expect(ui.row('waits, not run')).to.be.visible();
  }

  @test({ browser: 'dark' })
  async runsByKeyboardAndStopsAtAStepOfTheTrace() {
    const { ui } = this;
    await this.browser.press('/');
    await this.browser.type('testAdds');
    await expect(ui.rows).to.have.count(3);
    await ui.tree.press('End');
    await this.browser.press('Enter');
    await expect(ui.summary).to.have.text('1 passed');
    await ui.trace.find('role=option').filter({ text: 'click' }).click();
    await expect(ui.trace.find('.pane .point')).to.be.visible();
    await expect(this.browser).to.be.accessible(OURS);
    await ui.press('Run to this step');
    await expect(ui.answers).to.contain.text(/Next: click/);
    await ui.press('Step');
    await expect(ui.answers).to.contain.text(/Next: expect/);
    await ui.press('Continue');
    await expect(ui.summary).to.have.text('1 passed');
  }

  async testPausesAtAFailureAndAddsAField() {
    const { ui } = this;
    this.change('pages/cart.page.js', '', '');
    await ui.pauseMode.select('Pause at a failure');
    await ui.run('testTotal');
    await expect(ui.answers).to.contain.text('Cart.testTotal failed');
    await ui.enter(`(await browser.title()).toUpperCase()`);
    await expect(ui.answers).to.contain.text("'THE CART'");
    await expect(ui.button('Continue')).to.be.enabled();
    await ui.picture.click();
    await expect(ui.answers).to.contain.text(`browser.find('role=button[name="Pay"]')`);
    await expect(this.browser).to.be.accessible();
    await ui.press('Add as a field');
    await expect(ui.answers).to.contain.text('Added to CartPage');
    expect(read('pages/cart.page.js')).to.contain(`payButton = this.find('role=button[name="Pay"]');`);
    await expect(ui.button('Continue')).to.be.enabled();
    await ui.picture.press('Enter');
    await expect(ui.answers).to.contain.text('It is CartPage.payButton.');
    await ui.enter(`'paid: ' + await browser.evaluate('window.paid')`);
    await expect(ui.answers).to.contain.text('paid: undefined');
    await ui.press('Continue');
    await expect(ui.trace.find('h1')).to.contain.text('testTotal');
  }

  async testFollowsTheFiles() {
    const { ui } = this;
    const write = (body) => writeFileSync(fileOf('specs/new.spec.js'), `it('is new', () => { ${body} });`);
    write('(');
    await ui.row('specs/new.spec.js, does not load').click();
    await expect(ui.message).to.contain.text('specs/new.spec.js:1');
    write('');
    await ui.row('is new, not run').click();
    await ui.press('Watch');
    await expect(ui.row('is new, not run, watched')).to.be.visible();
    write(`throw new Error('<b>Planted</b>')`);
    await expect(ui.trace.find('role=tabpanel')).to.contain.text('<b>Planted</b>');
    rmSync(fileOf('specs/new.spec.js'));
    await expect(ui.row('is new')).to.have.count(0);
  }

  @test({ tags: ['repair'] })
  async checksAndRepairsPageObjects() {
    const { ui } = this;
    this.change('pages/cart.page.js', '', '');
    this.change('public/index.html', 'id="add"', 'id="put"');
    await ui.run('testAdds');
    await expect(ui.row('testAdds, failed')).to.be.visible();
    await this.browser.find('role=tab[name="Pages"]').click();
    const field = this.browser.find('role=row').filter({ text: '#add' });
    await expect(field).to.contain.text('sound');
    await field.find('summary').click();
    await expect(field).to.contain.text('Cart.testAdds');
    await ui.press('Repair the failed tests');
    await expect(ui.patch).to.contain.text(/- +addButton = this.find\('#add'\)/, { timeout: 120_000 });
    await expect(this.browser).to.be.accessible();
    await ui.press('Apply the patch');
    await expect(this.browser.find('#repair-output')).to.contain.text('Applied the patch to pages/cart.page.js');
    await this.browser.find('role=tab[name="Tests"]').click();
    await ui.press('Run');
    await expect(ui.row('testAdds, passed')).to.be.visible();
  }
}
