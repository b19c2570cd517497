// An action that reports success has done what a person's would.
import { expect } from 'selenaut';
import { BRIEFLY, failure, show } from '../site.js';

describe('A desktop', () => {
  it('has a mouse, and a phone has none', async function () {
    const hasMouse = () => ['(hover: hover)', '(pointer: fine)'].map((query) => matchMedia(query).matches);
    const { self } = await show(this, '');
    expect(await this.browser.evaluate(hasMouse)).to.eql([true, true]);
    const phone = await this.newBrowser('swiss-phone');
    await phone.open(`${self}/index`);
    expect(await phone.evaluate(hasMouse)).to.eql([false, false]);
  });
});

describe('Held input', () => {
  it('keeps a modifier through a click and a chord', async function () {
    const { keyboard } = this.browser;
    const { find, out } = await show(this, `<button onclick="say('shift:' + event.shiftKey)">Go</button>`);
    await keyboard.down('Shift');
    await find('button').click({ modifiers: ['Shift'] });
    await this.browser.press('Shift+ArrowLeft');
    await find('button').click();
    await keyboard.up('Shift');
    await expect(out).to.have.text('shift:true shift:true');
  });

  it('repeats a key, and has two buttons down at once @secondPress', async function () {
    const { mouse, keyboard } = this.browser;
    const { out } = await show(
      this,
      `<script>
        oncontextmenu = () => false;
        onkeydown = ({ repeat }) => say(repeat);
        onmousemove = ({ buttons }) => (document.title = buttons);
      </script>`,
    );
    for (let turn = 0; turn < 2; turn++) await keyboard.down('ArrowRight');
    await keyboard.up('ArrowRight');
    await expect(out).to.have.text('false true');
    await mouse.move(100, 200);
    await mouse.down();
    await mouse.down({ button: 'right' });
    await mouse.move(150, 220);
    await expect(this.browser).to.have.title('3');
  });
});

describe('A drop @drag', () => {
  const page = (
    height,
  ) => `<style>body { height: ${height} }</style><div id="card" draggable="true" style="width:100px">Card</div>
    <div class="zone" id="archive" style="position:absolute;top:calc(100vh - 60px);height:40px;width:400px">Archive</div>
    <div class="zone" id="bin" style="position:fixed;bottom:0;height:90px;width:100%;background:#ddd">Bin</div><script>
      card.ondragstart = (event) => event.dataTransfer.setData('text/plain', 'card');
      for (const zone of document.querySelectorAll('.zone')) {
        zone.ondragover = (event) => event.preventDefault();
        zone.ondrop = (event) => (event.preventDefault(), say(zone.id));
      }
    </script>`;

  it('scrolls its destination from under a bar, or fails', async function () {
    const { find, out } = await show(this, page('2000px'));
    await find('#card').dragTo('#archive');
    await expect(out).to.have.text('archive');
    await show(this, page('auto'));
    expect(await failure(() => find('#card').dragTo('#archive', { timeout: 1500 }))).to.match(
      /the destination: it is covered by <div id="bin"/,
    );
  });
});

describe('A folder field', () => {
  it('is refused where the browser cannot be given a folder @noFolder', async function () {
    const { find } = await show(this, '<input type="file" webkitdirectory>');
    expect(await failure(() => find('input').upload('files'))).to.contain('only Chromium can be given a folder');
  });

  it('takes a folder, and no file @folder', async function () {
    const tell = `say([...this.files].map((file) => file.webkitRelativePath).sort().join())`;
    const { find, out } = await show(
      this,
      `<input id="album" type="file" webkitdirectory onchange="${tell}"><input id="one" type="file">`,
    );
    expect(await failure(() => find('#album').upload('files/note.txt', BRIEFLY))).to.contain(
      'it takes a folder, not files',
    );
    expect(await failure(() => find('#one').upload('files', BRIEFLY))).to.contain('it takes files, not a folder');
    await find('#album').upload('files');
    await expect(out).to.have.text('files/note.txt,files/other.txt');
  });
});

describe('A customizable select', () => {
  it('closes when its option is clicked', async function () {
    const { find, out } = await show(
      this,
      `<style>select, ::picker(select) { appearance: base-select }</style>
      <select onchange="say(this.value)"><option>Cat<option>Dog<option>Eel</select><br><button onclick="say('saved')">OK</button>`,
    );
    // Elsewhere the browser draws the list, and no pointer reaches it.
    if (await this.browser.evaluate(() => CSS.supports('appearance', 'base-select'))) await find('select').click();
    await find('option').last().click();
    await find('button').click();
    await expect(out).to.have.text('Eel saved');
  });
});

describe('fill', () => {
  it('fails if the page keeps the old text, forced or not, but lets a mask keep its prefix', async function () {
    const { find } = await show(
      this,
      `<input id="sticky" value="old" oninput="this.value = 'old' + event.data">
      <input id="phone" value="+41 " oninput="this.value = '+41 ' + this.value.replace('+41 ', '')">`,
    );
    for (const force of [false, true]) {
      await find('#sticky').evaluate((field) => (field.value = 'old'));
      expect(await failure(() => find('#sticky').fill('n', { force }))).to.contain('left the old text beside the new');
    }
    await find('#phone').fill('7');
    await expect(find('#phone')).to.have.value('+41 7');
  });

  it('replaces the text of an editor whose textbox is a speck under it', async function () {
    const { find } = await show(
      this,
      `<div id="editor" style="position: relative; width: 400px; height: 120px">
        <textarea style="position: absolute; width: 1px; height: 1px; padding: 0; border: 0; z-index: -10"></textarea>
        <pre id="lines" style="position: absolute; inset: 0; margin: 0; background: white">old</pre>
      </div><script>
        const input = document.querySelector('textarea');
        let isAllSelected = false;
        const insert = (text) => ([lines.textContent, input.value, isAllSelected] = [(isAllSelected ? '' : lines.textContent) + text, '', false]);
        input.onkeydown = (event) => {
          if (event.key === 'Backspace') insert('');
          else if (event.key === 'ArrowRight' || (event.ctrlKey && event.key === 'a')) isAllSelected = event.key === 'a';
          else return;
          event.preventDefault();
        };
        input.oninput = () => insert(input.value);
        input.onpaste = (event) => (event.preventDefault(), insert(event.clipboardData.getData('text/plain')));
      </script>`,
    );
    await find('#editor').fill('if (a) {\n  b();\n}');
    await find('textarea').type(';');
    expect(await find('textarea').value()).to.equal('if (a) {\n  b();\n};');
    await find('textarea').clear();
    await expect(find('#lines')).to.have.text('');
  });
});
