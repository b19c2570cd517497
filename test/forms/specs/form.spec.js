import path from 'node:path';
import { buildSync } from 'esbuild';
import fc from 'fast-check';
import { Component, expect, Form } from 'selenaut';
import { BRIEFLY, failure, show } from '../../conformance/site.js';
import { ARIA, PLAIN } from './pages.js';

const EMPTY = {
  firstName: '',
  password: '',
  notes: '',
  count: null,
  volume: 5,
  colour: '#000000',
  day: '',
  time: '',
  moment: '',
  agree: false,
  tags: [],
  size: null,
  country: null,
  days: [],
  photo: null,
  richText: '',
  billingAddress: { street: '' },
  shipping: { street: '', contact: { phone: '' } },
  items: [{ sku: '' }, { sku: '' }],
  locked: 'x',
};

const line = fc.string({ unit: fc.constantFrom(...'aZ 9<>&"\'\\é漢'), maxLength: 8 });
const lines = fc.array(line, { maxLength: 3 }).map((list) => list.join('\n'));
const day = fc
  .date({ min: new Date('1900-01-01'), max: new Date('2100-01-01'), noInvalidDate: true })
  .map((date) => date.toISOString());
const colour = fc.nat(0xffffff).map((number) => `#${number.toString(16).padStart(6, '0')}`);

async function readsWhatItFilled(form, fields, rest, numRuns, check) {
  const property = fc.asyncProperty(fc.record(fields, { noNullPrototype: true }), async (entity) => {
    await form.fill(entity);
    expect(await form.read()).to.eql({ ...rest, ...entity });
    await expect(form).to.have.values(entity);
    await check?.(entity);
  });
  await fc.assert(property, { seed: 7, numRuns, endOnFailure: true });
}

describe('Form', () => {
  it('reads what it filled, on plain HTML', async function () {
    await show(this, PLAIN);
    const form = this.browser.form('form');
    expect(await form.read()).to.eql(EMPTY);
    const group = (fields) => fc.record(fields, { noNullPrototype: true });
    const fields = {
      firstName: line,
      notes: lines,
      count: fc.option(fc.integer().map((number) => number / 100)),
      volume: fc.nat(10),
      colour,
      day: day.map((text) => text.slice(0, 10)),
      time: day.map((text) => text.slice(11, 16)),
      moment: day.map((text) => text.slice(0, 16)),
      agree: fc.boolean(),
      tags: fc.subarray(['Eco', 'Gift']),
      size: fc.constantFrom('Small', 'Large', 's', null),
      country: fc.constantFrom('Germany', 'fr', null),
      days: fc.subarray(['Mon', 'Tue', 'Wed']),
      richText: lines,
      shipping: group({ street: line, contact: group({ phone: line }) }),
      items: fc.tuple(group({ sku: line }), group({ sku: line })),
    };
    await readsWhatItFilled(form, fields, EMPTY, Number(process.env.ROUNDS ?? 3));
  });

  it('reads what it filled, on React, and React has it too', async function () {
    const { outputFiles } = buildSync({
      entryPoints: [path.join(import.meta.dirname, 'react-form.jsx')],
      bundle: true,
      minify: true,
      write: false,
      jsx: 'automatic',
    });
    const { find } = await show(this, '<main></main><script src="app.js"></script>', {
      'app.js': (_, response) => response.end(outputFiles[0].text),
    });
    const form = this.browser.form('form');
    const fields = {
      name: line,
      bio: lines,
      age: fc.nat(120),
      volume: fc.nat(10),
      colour,
      born: day.map((text) => text.slice(0, 10)),
      news: fc.boolean(),
      pets: fc.subarray(['Cat', 'Dog']),
      size: fc.constantFrom('S', 'L'),
      days: fc.subarray(['Mon', 'Tue', 'Wed']),
    };
    const place = { country: 'France', city: 'Paris' };
    const first = await form.read();
    await readsWhatItFilled(form, fields, place, Number(process.env.ROUNDS ?? 3), async (entity) => {
      const state = JSON.parse(await find('pre').evaluate((pre) => pre.textContent));
      expect(state).to.eql({ ...entity, ...place, age: String(entity.age), volume: String(entity.volume) });
    });
    await form.fill({ name: 'Taken', country: 'Japan', city: 'Osaka' });
    await form.submit();
    await expect(form).not.to.be.valid();
    expect(await form.errors()).to.eql({ name: 'That name is taken.' });
    await form.reset();
    expect(await form.read()).to.eql(first);
    await form.submit();
    await expect(form).to.be.valid();
  });

  it('fills ARIA widgets', async function () {
    const { out } = await show(this, ARIA);
    const form = this.browser.form('#form');
    expect(await form.read()).to.eql({
      darkMode: false,
      heat: 20,
      guests: 1,
      fruit: null,
      toppings: [],
      plan: 'Free',
      city: '',
    });
    const entity = {
      darkMode: true,
      heat: 5,
      guests: 7,
      fruit: 'Pear',
      toppings: ['Ham', 'Kale'],
      plan: 'Pro',
      city: 'Paris',
    };
    await form.fill(entity);
    expect(await form.read()).to.eql(entity);
    await expect(out).to.have.text('Pro Paris');
    expect([await form.isRequired('guests'), await form.isRequired('heat')]).to.eql([true, false]);
  });

  it('uploads, serializes, resets, validates and submits', async function () {
    const { out } = await show(this, PLAIN);
    const form = this.browser.form('form');
    expect(await failure(() => expect(form).to.be.valid(BRIEFLY))).to.match(/to be valid after .*\n {2}firstName: \w+/);
    await form.fill({
      'First Name *': 'Ada',
      shirtSize: 'Large',
      tags: ['Eco', 'Gift'],
      notes: 'a&b',
      photo: 'selenaut.json',
      phone: '12',
    });
    await expect(form).to.have.values({
      photo: 'selenaut.json',
      size: 'l',
      'shipping.contact.phone': /^\d+$/,
      tags: ['Gift', 'Eco'],
    });
    expect(await form.serialize())
      .to.contain('notes=a%26b')
      .and.contain('token=t&tags%5B%5D=a&tags%5B%5D=b&size=l&country=&photo=selenaut.json');
    expect([await form.isEnabled('locked'), await form.isRequired('firstName')]).to.eql([false, true]);
    await form.submit();
    await expect(out).to.have.text('sent');
    await form.reset();
    expect(await form.read()).to.eql(EMPTY);
  });

  it('refuses a wrong key or value before it changes any field', async function () {
    await show(this, PLAIN);
    const form = this.browser.form('form');
    const refusals = [
      [{ count: '3' }, '"count" takes a number, or null, not "3"'],
      [{ agree: 'yes' }, '"agree" takes true or false'],
      [{ day: '2027-02-30' }, '"day" takes text such as "2027-03-04"'],
      [{ tags: 'Eco' }, 'a list of options'],
      [{ password: 314159 }, '"password" takes text, not number'],
      [{ size: 'Huge' }, 'its options: "Small", "Large"'],
      [{ photo: 'none.png' }, 'there is no file'],
      [{ street: 'A' }, 'could be billingAddress.street or shipping.street'],
      [{ notez: 'A' }, 'did you mean "notes"?\n  its fields: firstName, password, notes'],
      [{ shipping: { zip: 'A' } }, 'no field "shipping.zip"'],
    ];
    for (const [entity, message] of refusals)
      expect(await failure(() => form.fill({ firstName: 'Changed', ...entity }, BRIEFLY))).to.contain(message);
    expect(await form.read()).to.eql(EMPTY);
  });

  it('has no assertion that cannot fail', async function () {
    await show(this, `${PLAIN}<p id="none">No field</p>`);
    const form = this.browser.form('form');
    expect(await failure(() => expect(form).to.have.values({ volume: 6, agree: false }, BRIEFLY))).to.match(
      /\n {2}volume: wanted 6, found 5$/,
    );
    for (const wanted of [{}, { notez: 'x' }, { volume: '5' }, { notes: undefined }, { size: 'Huge' }, { volume: 5 }])
      await failure(() => expect(form).not.to.have.values(wanted, BRIEFLY));
    expect(await failure(() => expect(this.browser.find('#none')).to.be.valid(BRIEFLY))).to.contain(
      'it shows no field',
    );
  });

  it('lets a subclass map fields, convert values and plug in widgets', async function () {
    const { find } = await show(
      this,
      `<form><input name="ctl0$t"><input type="number" name="price" step="any"><div id="stars"><input name="inner" value="1"><button type="button" onclick="inner.value++">+</button></div></form>`,
    );
    class Stars extends Component {
      read = async () => Number(await this.find('input').value());
      check = (value) => void expect(value).to.be.a('number');
      async fill(count) {
        while ((await this.read()) < count) await this.find('button').click();
      }
    }
    class Review extends Form {
      fields = {
        title: 'ctl0$t',
        cents: { field: 'price', toField: (cents) => cents / 100, fromField: (price) => Math.round(price * 100) },
        stars: this.component(Stars, '#stars'),
      };
    }
    const form = new Review(find('form'));
    expect(await failure(() => form.fill({ title: 'No', stars: 'many' }))).to.contain('to be a number');
    await expect(form).to.have.values({ title: '' });
    const entity = { title: 'Good', cents: 1250, stars: 3 };
    await form.fill(entity);
    await expect(find('name=price')).to.have.value('12.5');
    await expect(form).to.have.values(entity);
    expect(await form.read()).to.eql(entity);
  });
});

describe('Table', () => {
  const SPANS = `<table><thead><tr><th rowspan="2">Kind<th rowspan="2">Name<th colspan="2">Price<td rowspan="2"><tr><th>Net<th>Gross</thead>
<tbody><tr><th rowspan="0">Pots<td>Kettle<td>10<td>12<td><button onclick="this.closest('tr').nextSibling.remove()">Drop next</button><tr><td>Teapot<td colspan="2">free<td><table><tr><td>inner</table><tr hidden><td>Gone</tbody>
<tbody><tr><th>Cups<td>Mug<td>5<td>6</tbody><tfoot><tr><td colspan="5">Total</tfoot></table>`;

  it('gives rows by header, with spans, and finds a row by a cell', async function () {
    await show(this, SPANS);
    const table = this.browser.table('body > table');
    expect(await table.rows()).to.eql([
      { Kind: 'Pots', Name: 'Kettle', 'Price Net': '10', 'Price Gross': '12', 5: 'Drop next' },
      { Kind: 'Pots', Name: 'Teapot', 'Price Net': 'free', 'Price Gross': 'free', 5: 'inner' },
      { Kind: 'Cups', Name: 'Mug', 'Price Net': '5', 'Price Gross': '6', 5: '' },
    ]);
    await expect(table.row('Name', 'Teapot').cell('Kind')).to.have.text('Pots');
    await table.row({ Kind: 'Pots', 'Price Net': /\d/ }).find('button').click();
    await expect(table).to.have.rows([{ Name: 'Kettle' }, { Name: 'Mug' }]);
    await expect(table).not.to.contain.rows([{ Name: 'Teapot' }]);
    expect(await failure(() => expect(table).to.have.rows([{ Name: 'Mug' }, { Name: 'Kettle' }], BRIEFLY))).to.contain(
      'found 2',
    );
    expect(await failure(() => expect(table.row('Nmae', 'Mug')).not.to.be.visible())).to.contain(
      'there is no column "Nmae"; the table has: Kind, Name',
    );
  });

  it('reads an ARIA grid', async function () {
    await show(
      this,
      '<div role="grid"><div role="row"><b role="columnheader">A</b><b role="columnheader">B</b></div><div role="row"><i role="gridcell" aria-colspan="2">x</i></div></div>',
    );
    expect(await this.browser.table('role=grid').rows()).to.eql([{ A: 'x', B: 'x' }]);
  });
});
