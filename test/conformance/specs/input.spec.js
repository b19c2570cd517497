import { expect } from 'selenaut';
import { BRIEFLY, failure, show } from '../site.js';

describe('Keys', () => {
  it('go to the end of an editor when nothing has the focus @engine', async function () {
    const { find } = await show(this, '<div id="rich" contenteditable><p>one</p><p>two</p></div>');
    await find('#rich').type('12');
    await expect(find('#rich')).to.have.text('one two12');
  });

  it('go to a caret that the page places at focus', async function () {
    const { find } = await show(
      this,
      `<input id="now" value="__-__" onfocus="this.setSelectionRange(0, 0)">
       <input id="soon" value="__-__" onfocus="setTimeout(() => this.setSelectionRange(3, 3))">
       <input id="email" type="email" value="a@b"><div id="rich" contenteditable><p>one</p><p>two</p></div>`,
    );
    const values = { now: '12__-__', soon: '__-12__', email: 'a@b12', rich: /^one\n+two12\n?$/ };
    for (const [id, value] of Object.entries(values)) {
      await find(`#${id}`).type('12');
      await expect(find(`#${id}`)).to.have.value(value);
    }
  });

  it('do not go to a field that takes the focus away, unless they have moved it', async function () {
    const { find, out } = await show(
      this,
      `<input id="f" onkeydown="event.key === 'Enter' && say('right')"><input id="thief" onkeydown="say('wrong')">
       <input id="one" oninput="two.focus()"><input id="two">`,
    );
    // Between the last look and the key. The guard's own listener comes later than this one.
    const stealOnce = () =>
      this.browser.evaluate(`addEventListener('keydown', () => thief.focus(), { capture: true, once: true })`);
    await stealOnce();
    await find('#f').type('abc');
    await stealOnce();
    await find('#f').press('Enter');
    await find('#one').type('12');
    await expect(out).to.have.text('right');
    expect(await this.browser.evaluate('[f, thief, one, two].map(({ value }) => value)')).to.eql(['abc', '', '1', '2']);
  });

  it('have their place on the keyboard, and paste what a click has copied', async function () {
    const { find, out } = await show(
      this,
      `<button onclick="navigator.clipboard.writeText('hello').then(() => say('copied'), say)">Copy</button>
       <input onkeydown="event.key === 'Control' && say(event.location)">`,
    );
    await find('button').click();
    await expect(out).to.have.text('copied');
    await find('input').press('ControlOrMeta+v');
    await expect(find('input')).to.have.value('hello');
    await expect(out).to.have.text('copied 1');
  });
});

describe('Filling rich text', () => {
  it('keeps its lines, or fails', async function () {
    // Editors that keep a model of their own: one takes lines, and one joins them.
    const { find } = await show(
      this,
      `<div id="plain" contenteditable>old</div><div id="lines" contenteditable>old</div><div id="joins" contenteditable>old</div>
       <script>for (const [editor, joint] of [[lines, '<br>'], [joins, ' ']]) {
         const take = (event, text) => { event.preventDefault(); editor.innerHTML = text.split('\\n').join(joint) };
         editor.onbeforeinput = (event) => take(event, event.data);
         editor.onpaste = (event) => take(event, event.clipboardData.getData('text/plain'));
       }</script>`,
    );
    for (const id of ['#plain', '#lines']) {
      await find(id).fill('One\nTwo');
      await expect(find(id)).to.have.value('One\nTwo');
    }
    expect(await failure(() => find('#joins').fill('One\nTwo', { timeout: 1000 }))).to.contain('lost a line break');
  });
});

describe('A hidden control', () => {
  it('is worked through the widget or thumb that stands for it', async function () {
    const { find, out } = await show(
      this,
      `<label for="s">State</label><select id="s" name="state" hidden><option>Ohio<option>Utah</select>
       <div id="face" role="combobox" tabindex="0" aria-expanded="false" aria-controls="list">Ohio</div>
       <ul id="list" role="listbox" hidden><li role="option">Ohio<li role="option">Utah</ul>
       <span style="display:block;position:relative;width:20px;height:20px"><input type="range" step="10" oninput="say(this.value)"
         style="position:absolute;width:100%;clip:rect(0 0 0 0)"></span><select id="alone" hidden><option>A</select>
       <script>const toggle = (isOpen) => { list.hidden = !isOpen; face.setAttribute('aria-expanded', isOpen) };
         face.onclick = () => toggle(true);
         list.onclick = ({ target }) => { say((face.textContent = s.value = target.textContent)); toggle(false) }</script>`,
    );
    await find('#s').select({ index: 1 });
    await find('input').fill('70');
    await find('input').press('ArrowRight');
    await expect(out).to.have.text('Utah 70 80');
    expect(await failure(() => find('#alone').select('A', BRIEFLY))).to.contain('it is hidden');
  });
});

describe('Clicks', () => {
  it('stay a double click when the first keeps the page busy', async function () {
    const { find, out } = await show(
      this,
      `<button onclick="say('click'); for (const end = window.done ? 0 : Date.now() + 800; Date.now() < end; ); done = true"
        ondblclick="say('double')">Go</button>`,
    );
    await find('button').doubleClick();
    await expect(out).to.have.text('click click double');
  });

  it('settle boxes that are partly checked or say nothing yet, and follow a link in a label', async function () {
    const { find, out } = await show(
      this,
      `<input id="some" type="checkbox"><script>some.indeterminate = true</script>
       <div role="menuitemcheckbox" onclick="this.setAttribute('aria-checked', true)">Wrap</div>
       <label><input type="checkbox" disabled> I accept the <a href="#" onclick="say('terms')">terms</a></label>`,
    );
    await find('#some').uncheck();
    expect(await find('#some').evaluate((box) => [box.checked, box.indeterminate])).to.eql([false, false]);
    await find('text=Wrap').check();
    await find('link=terms').click();
    await expect(out).to.have.text('terms');
    expect(await failure(() => find('#some').select(['a', null]))).to.contain('an option is a label');
  });
});

describe('A drag @drag', () => {
  // As sortable libraries do: draggable only once pressed, and deaf while items slide.
  const SORTABLE = `<style>li{padding:12px}</style><ul id="list"><li>One</li><li>Two</li><li>Three</li></ul><script>
    let held, isSliding;
    list.onpointerdown = ({ target }) => (target.draggable = true);
    list.ondragstart = (event) => { held = event.target; event.dataTransfer.setData('text', '') };
    list.ondragover = (event) => {
      event.preventDefault();
      if (isSliding || event.target !== held.nextSibling) return;
      event.target.after(held);
      isSliding = true;
      event.target.animate({ transform: ['translateY(40px)', 'none'] }, 250);
      setTimeout(() => (isSliding = false), 250);
    };
    list.onclick = () => say('click');
    list.ondrop = (event) => { event.preventDefault(); say([...list.children].map((each) => each.textContent)) };
  </script>`;

  it('waits for the items of a list to slide aside', async function () {
    const { find, out } = await show(this, SORTABLE);
    await find('text=One').dragTo('text=Three');
    await expect(out).to.have.text('Two,Three,One');
  });

  it('carries a link into a frame, and leaves to the mouse what the page does not drag natively', async function () {
    const { self, find, out } = await show(
      this,
      `<a id="link" href="bin" ondragend="say('end')">Link</a> <iframe src="bin"></iframe>
       <a id="own" href="bin" ondragstart="return false">Own</a><h1 onmouseup="say('mouse')">Here</h1>`,
      {
        bin: `<p style="height:80px" ondragover="return false" ondrop="this.textContent = event.dataTransfer.getData('text/uri-list'); return false">Bin</p>`,
      },
    );
    const bin = this.browser.frame('iframe').find('p');
    await find('#link').dragTo(bin);
    await expect(bin).to.have.text(`${self}/bin`);
    await find('#own').dragTo('h1');
    await expect(out).to.have.text('end mouse');
  });
});
