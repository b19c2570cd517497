import { expect } from 'selenaut';
import { BRIEFLY, failure, show } from '../../conformance/site.js';
import { COMMITS, LISTS, OVERLAID, SEGMENTS, SELECTS, SLOTTED } from './widget-pages.js';

describe('Form on widgets', () => {
  it('reads and fills custom selects, under keys that come from no value or generated id', async function () {
    const { out } = await show(this, SELECTS);
    const empty = { age: '', flavour: '', region: 'Alabama', nickname: '', field: '' };
    const form = this.browser.form('form');
    expect(await form.read()).to.eql(empty);
    await form.fill({ years: 'Twenty', flavour: 'Vanilla', state: 'OR' });
    await expect(out).to.have.text('OR');
    const chosen = { age: 'Twenty', flavour: 'Vanilla', region: 'Oregon' };
    expect(await this.browser.form('form').read()).to.eql({ ...empty, ...chosen });
    await expect(form).to.have.values({ age: '20' });
    await expect(form).not.to.have.values({ flavour: '' });
  });

  it('counts the constraint of a twin, and fails if an option is missing or not taken', async function () {
    await show(this, SELECTS);
    const form = this.browser.form('form');
    expect(await form.isRequired('age')).to.equal(true);
    expect(await form.errors()).to.have.keys('age');
    expect(await failure(() => form.fill({ age: 'Never' }, BRIEFLY))).to.contain('should now be "Never", and is ""');
    expect(await failure(() => form.fill({ age: 'Nine' }, BRIEFLY))).to.contain('its options: "Ten", "Twenty"');
    await form.fill({ age: 'Ten' });
    await expect(form).to.be.valid();
  });

  it('adds and removes the tags of a combobox', async function () {
    const { find } = await show(this, LISTS);
    const form = this.browser.form('form');
    await form.fill({ colours: ['Red', 'Green, dark'] });
    await form.fill({ colours: ['Green, dark', 'Blue'] });
    await expect(find('.tag span')).to.have.text(['Green, dark', 'Blue']);
    expect(await this.browser.form('form').read()).to.deep.include({ colours: ['Green, dark', 'Blue'] });
    await expect(form).not.to.have.values({ colours: ['Blue'] });
  });

  it('goes by the marks in a list whose button only counts them, and closes it', async function () {
    const { find } = await show(this, LISTS);
    const form = this.browser.form('form');
    await form.fill({ days: ['Mon', 'Tue'] });
    await form.fill({ days: ['Wed', 'Tue'] });
    await expect(find('.list')).to.have.count(0);
    expect(await this.browser.evaluate('[...chosen]')).to.eql(['Tue', 'Wed']);
  });

  it('scrolls a virtual list to an option without a role, and moves a slider by its thumb', async function () {
    const { find, out } = await show(this, LISTS);
    await this.browser.form('form').fill({ city: 'City 42', volume: 60 });
    await expect(find('#city')).to.have.text('City 42');
    await expect(out).to.have.text('40 50 60');
    const message = await failure(() => this.browser.form('form').fill({ volume: 65 }, BRIEFLY));
    expect(message).to.contain('"volume" should now be 65');
  });

  it('leaves each field, closes its pop-over, and accepts another format', async function () {
    const { out } = await show(this, COMMITS);
    const form = this.browser.form('form');
    await form.fill({ day: '2027-03-04', agree: true, phone: '5551234', price: '12.5' });
    await expect(out).to.have.text('day=2027-03-04');
    await expect(form).to.have.values({ agree: true, phone: '(555) 1234', price: '$12.50' });
    await form.fill({ last: 'takes the form away' });
    await expect(form.root).to.have.count(0);
  });

  it('fails if a value does not stay', async function () {
    await show(this, COMMITS);
    const form = this.browser.form('form');
    const losses = [
      [{ code: 'abcd' }, 'and is "abc"'],
      [{ digits: '1.5' }, 'and is "15"'],
      [{ letters: "O'Brien" }, 'and is "OBrien"'],
      [{ zip: '01234' }, 'and is "1234"'],
      [{ wiped: 'new' }, 'and is ""'],
      [{ late: 'new' }, 'and is "old"'],
      [{ town: 'Lyon', country: 'France' }, '"town" should now be "Lyon", and is ""\n  the page took it at first'],
    ];
    for (const [entity, message] of losses) expect(await failure(() => form.fill(entity, BRIEFLY))).to.contain(message);
  });

  it('tells a twin from a token, and from a transparent select that takes the input itself', async function () {
    await show(this, OVERLAID);
    const form = this.browser.form('form');
    await form.fill({ colour: 'Blue' });
    expect(await form.read()).to.eql({ colour: 'Blue', search: '', size: 'L' });
  });

  it('fills a date in segments', async function () {
    await show(this, SEGMENTS);
    await this.browser.form('form').fill({ born: '2018-03-04' });
    expect(await this.browser.form('form').read()).to.eql({ born: { month: 3, day: 4, year: 2018 } });
  });

  it('groups slotted radio buttons, and submits by a button in a shadow root', async function () {
    const { out } = await show(this, SLOTTED);
    const form = this.browser.form('form');
    await form.fill({ size: 'Large' });
    await form.submit();
    await expect(out).to.have.text('clicked');
  });
});
