import { expect } from 'selenaut';
import { BRIEFLY, failure, show } from '../site.js';

describe('Fields', () => {
  it('fill replaces any text, with trusted input @typing', async function () {
    const { find } = await show(
      this,
      `<textarea id="f" oninput="window.seen = [event.isTrusted, this.value]">old</textarea>`,
    );
    for (const text of [
      'plain',
      '',
      'Zoë 🚀 𠮷 中文',
      'two\nlines\tand a tab',
      '  <b>"\'&${x}\\ ',
      '\ue006',
      'x'.repeat(5000),
    ]) {
      await find('#f').fill(text);
      expect(await this.browser.evaluate('window.seen')).to.eql([true, text]);
    }
  });

  it("click chooses a drop-down's option, unless that is disabled", async function () {
    const { find } = await show(
      this,
      `<select id="s" onchange="window.seen = this.value"><option>a<option>b<option disabled>c</select>`,
    );
    await find('#s').click();
    await find('option').nth(1).click();
    expect(await this.browser.evaluate('window.seen')).to.equal('b');
    expect(await failure(() => find('option').nth(2).click(BRIEFLY))).to.contain('disabled');
  });

  it('innerText has the case and the line breaks that are shown', async function () {
    const { find } = await show(this, `<p style="text-transform: uppercase">One<br>two</p><p hidden>three</p>`);
    expect([await find('p').first().innerText(), await find('p').last().innerText()]).to.eql(['ONE\nTWO', '']);
    await expect(find('p').first()).to.have.innerText('ONE\nTWO');
    await expect(find('p').first()).to.contain.innerText('TWO');
    expect(await failure(() => expect(find('p').first()).to.have.innerText('One\ntwo', BRIEFLY))).to.contain('ONE');
    expect(await failure(() => expect(find('#none')).not.to.have.innerText('x', BRIEFLY))).to.contain('no element');
  });

  it('fill takes every kind of field', async function () {
    const values = {
      date: '2027-03-04',
      time: '13:45',
      'datetime-local': '2027-03-04T13:45',
      color: '#3366cc',
      range: '70',
      number: '-1.5',
      email: 'a@b.example',
      password: 'Pa55 word!',
    };
    const inputs = Object.keys(values).map(
      (type) =>
        `<input type="${type}" id="${type}" step="${type === 'number' ? 'any' : ''}" oninput="this.dataset.heard = this.value">`,
    );
    const { find } = await show(this, `${inputs.join('')}<div id="rich" contenteditable><p>old <b>text</b></p></div>`);
    for (const [type, value] of Object.entries(values)) {
      await find(`id=${type}`).fill(value);
      await expect(find(`id=${type}`)).to.have.attribute('data-heard', value);
    }
    await find('#rich').fill('new text');
    await expect(find('#rich')).to.have.text('new text');
  });

  it('fill refuses what a person could not do', async function () {
    const { find } = await show(
      this,
      '<input id="ro" readonly><input id="d" type="date"><input id="n" type="number"><input id="c" type="checkbox"><div style="position:relative"><input id="under"><div id="modal" style="position:absolute;inset:0"></div></div>',
    );
    const causes = {
      '#ro': 'it is read-only',
      '#d': 'write 2027-03-04',
      '#n': 'it takes a number',
      '#c': 'use check()',
      '#under': 'covered by <div id="modal">',
    };
    for (const [locator, cause] of Object.entries(causes))
      expect(await failure(() => find(locator).fill('soon', BRIEFLY))).to.contain(cause);
    expect(await failure(() => find('#n').fill(undefined))).to.contain('must be a string, not undefined');
  });

  it('fill does not type into a field that stole the focus', async function () {
    const { find } = await show(
      this,
      `<input id="f"><input id="thief"><script>f.onfocus = () => { f.onfocus = null; queueMicrotask(() => thief.focus()) }</script>`,
    );
    await find('#f').fill('mine');
    expect([await find('#f').value(), await find('#thief').value()]).to.eql(['mine', '']);
  });

  it('fill replaces the text of a field that answers the focus by changing it @typing', async function () {
    const reformat = "this.value = this.value.replace(',', '')";
    const { find } = await show(
      this,
      `<input id="soon" value="1,000" onfocus="queueMicrotask(() => (${reformat}))">
       <input id="caret" value="1,000" onfocus="queueMicrotask(() => this.setSelectionRange(1, 1))">
       <input id="number" type="number" value="1000.0" onfocus="queueMicrotask(() => (this.value = 1000))">
       <div id="rich" contenteditable onfocus="queueMicrotask(() => getSelection().collapse(this, 1))">old</div>`,
    );
    for (const id of ['#soon', '#caret', '#number', '#rich']) {
      await find(id).fill('25');
      expect(await find(id).value(), id).to.equal('25');
    }
  });

  it('work in a form whose fields are named like its own members', async function () {
    const names = 'id children parentElement parentNode childNodes nodeType textContent matches closest'.split(' ');
    const fields = names.map((name) => `<input name="${name}">`).join('');
    const { find, out } = await show(
      this,
      `<form id="f">${fields}<label>Who <input></label><button type="button" onclick="say('hit')">Go</button></form>`,
    );
    await find('label=Who').fill('Ada');
    await find('#f').find('text=Go').click();
    await expect(out).to.have.text('hit');
    await expect(this.browser).to.contain.text('Who Go');
  });

  it('work where fields and images are named like any member of a form or the document', async function () {
    const { find, out } = await show(
      this,
      `<form id="f" role="search" aria-label="Find"><label>Who <input></label><button type="button">Go</button></form>
       <script>
         const [form, result] = [f, document.createElement('p')];
         form.lastChild.onclick = () => result.append('hit');
         const names = new Set(['labels']);
         for (const name in form) names.add(name);
         const fields = [...names].map((name) => '<input type="hidden" name="' + name + '">');
         const images = ['querySelectorAll', 'createTreeWalker', 'elementFromPoint', 'activeElement', 'evaluate'];
         result.className = 'result';
         document.body.append(result);
         document.body.insertAdjacentHTML('beforeend', images.map((name) => '<img hidden name="' + name + '">').join(''));
         form.insertAdjacentHTML('beforeend', fields.join(''));
       </script>`,
    );
    await find('role=search[name=Find]').find('label=Who').fill('Ada');
    await find('//form').find('text=Go').click();
    await expect(find('.result')).to.have.text('hit');
    await expect(find('#f')).to.have.text('Who Go');
    await expect(find('#f')).to.be.visible();
    await expect(out).to.have.text('');
    expect(await failure(() => find('#f, .result').click(BRIEFLY))).to.contain('<form id="f" role="search">Who Go');
  });

  it('type sends key after key, at the end @typing', async function () {
    const { find, out } = await show(
      this,
      `<input id="f" value="old" onkeydown="event.key !== 'Shift' && say(event.key + ':' + event.keyCode)">`,
    );
    await find('#f').type('aB1');
    await expect(out).to.have.text('a:65 B:66 1:49');
    await find('#f').type(' ü?🚀');
    await expect(find('#f')).to.have.value('oldaB1 ü?🚀');
  });

  it('press sends keys and chords', async function () {
    const { find, out } = await show(
      this,
      `<form onsubmit="say('sent ' + f.value); return false"><input id="f" value="old"></form><input id="next">`,
    );
    await find('#f').press('ControlOrMeta+A');
    for (const key of ['x', '+', 'ArrowLeft', 'Shift+y', 'Enter']) await find('#f').press(key);
    await expect(out).to.have.text('sent xY+');
    await this.browser.press('Tab');
    await expect(find('#next')).to.be.focused();
    await this.browser.type('here');
    await expect(find('#next')).to.have.value('here');
    expect(await failure(() => find('#f').press('Entre'))).to.contain('Did you mean "Enter"?');
  });

  it('select waits for its option, and takes a label', async function () {
    const { find, out } = await show(
      this,
      `<select id="s" onchange="say(this.value)"><option>Choose</option><option disabled>Gone</option></select>
       <select id="m" multiple onchange="say([...this.selectedOptions].map((o) => o.value))"><option>a<option value="2">b<option>c</select>
       <script>setTimeout(() => s.add(new Option('Norway', 'no')), 300)</script>`,
    );
    await find('#s').select('Norway');
    await find('#m').select(['a', { value: '2' }]);
    await expect(out).to.have.text('no a,2');
    expect(await failure(() => find('#s').select('no', BRIEFLY))).to.contain('its options: "Choose", "Gone", "Norway"');
    expect(await failure(() => find('#s').select('Gone', BRIEFLY))).to.contain('is disabled');
  });

  it('upload sends files, also to a hidden field @upload', async function () {
    const { find, out } = await show(
      this,
      `<label>Files <input type="file" multiple hidden onchange="Promise.all([...this.files].map(async (f) => f.name + '=' + (await f.text()))).then(say)"></label>`,
    );
    await find('label=Files').upload(['files/note.txt', 'files/other.txt']);
    await expect(out).to.have.text('note.txt=hello upload ,other.txt=second');
    await find('label=Files').upload('files/other.txt');
    await expect(out).to.have.text('note.txt=hello upload ,other.txt=second other.txt=second');
    expect(await failure(() => find('label=Files').upload('files/none.txt'))).to.contain('there is no file');
  });
});
