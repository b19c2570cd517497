import { eventually, expect, TestCase } from 'selenaut';
import { Key } from 'selenium-webdriver';
import { BRIEFLY, failure, show } from '../site.js';

const COVER = '<div id="cover" style="position: fixed; inset: 0" onclick="say(\'cover\')"></div>';
const TALL = '<div style="height: 3000px"></div>';

describe('Verbs @verbs', () => {
  it('focus, blur, clear and paste', async function () {
    const { find, out } = await show(
      this,
      `<input id="a" value="old" onfocus="say('focus')" onblur="say('blur')" onpaste="say(event.clipboardData.getData('text'))">
       <input id="locked" value="x" readonly><p id="plain">Text</p>`,
    );
    await find('#a').focus();
    await find('#a').clear();
    await find('#a').paste('Zoë 🚀');
    await find('#a').blur();
    await expect(find('#a')).to.have.value('Zoë 🚀');
    await expect(out).to.have.text('focus Zoë 🚀 blur');
    expect(await failure(() => find('#a').blur(BRIEFLY))).to.contain('it does not have the focus');
    expect(await failure(() => find('#plain').focus(BRIEFLY))).to.contain('it does not take the keyboard focus');
    expect(await failure(() => find('#locked').clear(BRIEFLY))).to.contain('read-only');
    expect(await failure(() => find('#locked').paste('y'))).to.contain('the browser refused the text');
  });

  it("type takes selenium-webdriver's keys, and a delay", async function () {
    const { find, out } = await show(
      this,
      `<form onsubmit="say(a.value); return false"><input id="a" value="old" oninput="times.push(event.timeStamp)"></form><script>times = []</script>`,
    );
    await find('#a').type(Key.chord(Key.CONTROL, 'a') + 'abx' + Key.BACK_SPACE + Key.NUMPAD7 + Key.ENTER);
    await find('#a').press(Key.chord(Key.SHIFT, Key.HOME));
    await find('#a').press(Key.DELETE);
    await find('#a').type('xy', { delay: 150 });
    await this.browser.press(Key.RETURN);
    await expect(out).to.have.text('ab7 xy');
    expect(await this.browser.evaluate('times.at(-1) - times.at(-2)')).to.be.at.least(140);
    expect(await failure(() => find('#a').type(`z${Key.HELP}`))).to.contain('U+E002 is on no US keyboard');
    await expect(find('#a')).to.have.value('xy');
  });

  it('the mouse and a held key', async function () {
    const { find, out } = await show(
      this,
      `<div id="pad" style="width: 200px; height: 100px; overflow: auto; user-select: none">${TALL}</div>
       <script>for (const type of ['mousedown', 'mouseup']) pad.addEventListener(type, (e) => say([type, e.button, e.clientX, e.shiftKey].join()))</script>`,
    );
    const { mouse, keyboard } = this.browser;
    await mouse.move(20, 20);
    await mouse.down();
    await keyboard.down('Shift');
    await mouse.move(60, 30);
    await mouse.up();
    await keyboard.up('Shift');
    await mouse.click(30, 30);
    await expect(out).to.have.text('mousedown,0,20,false mouseup,0,60,true mousedown,0,30,false mouseup,0,30,false');
    await find('#pad').hover();
    await mouse.wheel(0, 120);
    await eventually(async () => expect(await this.browser.evaluate('pad.scrollTop')).to.equal(120));
    expect(await failure(() => mouse.up())).to.contain('it is not down');
    expect(await failure(() => keyboard.down('Shfit'))).to.contain('Did you mean "Shift"?');
    expect(await failure(() => mouse.click(9000, 5))).to.contain('outside the window');
  });

  it('force acts on what is covered, and an unknown option is refused @engine', async function () {
    const { find, out } = await show(this, `<button>Go</button><input>${COVER}`);
    expect(await failure(() => find('button').click(BRIEFLY))).to.contain('it is covered');
    expect(await failure(() => find('button').click({ forse: true }))).to.contain('Did you mean "force"?');
    expect(await failure(() => this.browser.reload({ timout: 1 }))).to.contain('Did you mean "timeout"?');
    await find('button').click({ force: true });
    await find('input').fill('in', { force: true });
    await expect(out).to.have.text('cover');
    await expect(find('input')).to.have.value('in');
    expect(await failure(() => find('#none').click({ force: true, ...BRIEFLY }))).to.contain('click #none (forced)');
  });

  it('upload answers a file chooser, and makes a file @upload', async function () {
    const { find, out } = await show(
      this,
      `<input id="kept" type="file" hidden multiple onchange="tell(this)"><button onclick="kept.click()">Kept</button>
       <button onclick="setTimeout(() => Object.assign(document.createElement('input'), { type: 'file', onchange() { tell(this) } }).click())">Made</button>
       <button>Nothing</button>
       <script>async function tell({ files }) { for (const file of files) say([file.name, file.type, await file.text()].join()) }</script>`,
    );
    const [a, b] = [
      { name: 'a ü.txt', data: 'one' },
      { name: 'b.json', data: Buffer.from('[2]') },
    ];
    await find('text=Kept').upload([a, b]);
    await expect(out).to.have.text('a ü.txt,text/plain,one b.json,application/json,[2]');
    await find('text=Made').upload({ name: 'c.txt', data: 'three' });
    await expect(out).to.contain.text('c.txt,text/plain,three');
    expect(await failure(() => find('text=Made').upload([a, b]))).to.contain('takes one file only');
    expect(await failure(() => find('text=Nothing').upload(a, { timeout: 1500 }))).to.contain('opened no file chooser');
    expect(await failure(() => find('#kept').upload({ name: '../x', data: '' }))).to.contain('without a folder');
  });

  it('box, scrollIntoView and inViewport follow frames', async function () {
    const { find } = await show(
      this,
      `<p hidden id="gone"></p><iframe src="{other}/inner" style="position: absolute; left: 50px; top: 100px; height: 2500px; border: 0"></iframe>`,
      { inner: `<div id="far" style="position: absolute; left: 10px; top: 2000px; width: 30px; height: 20px">x</div>` },
    );
    const far = this.browser.frame('iframe').find('#far');
    expect(await far.box()).to.eql({ x: 60, y: 2100, width: 30, height: 20 });
    await expect(far).not.to.be.inViewport();
    expect(await failure(() => expect(far).to.be.inViewport(BRIEFLY))).to.contain('no part of it can be seen');
    await far.scrollIntoView();
    await expect(far).to.be.inViewport();
    expect((await far.box()).y).to.be.closeTo((await this.browser.evaluate('innerHeight')) - 20, 20);
    for (const verb of ['box', 'scrollIntoView'])
      expect(await failure(() => find('#gone')[verb](BRIEFLY))).to.contain('it is hidden');
  });

  it('whenVisible gets a blocker out of the way of actions only @engine', async function () {
    const { find, out } = await show(
      this,
      `<button onclick="say('bought'); ask.showModal()">Buy</button>
       <dialog id="ask"><button onclick="say('ok'); ask.close()">OK</button></dialog><script>ask.showModal()</script>`,
    );
    const stop = await this.browser.whenVisible('#ask', (dialog) => dialog.find('button').click());
    expect(await failure(() => expect(find('#ask')).not.to.be.visible(BRIEFLY))).to.contain('is visible');
    await find('text=Buy').click();
    await find('role=button[name=Buy]').click();
    await expect(out).to.have.text('ok bought ok bought');
    stop();
    expect(await failure(() => find('text=Buy').click(BRIEFLY))).to.contain('Cannot click');
    await this.browser.whenVisible('#ask', () => Promise.reject(new Error('No way')));
    expect(await failure(() => find('text=Buy').click())).to.equal('No way');
  });
});

describe('Touch', () => {
  it('tap sends a touch, which makes a click, and the mouse has other buttons @touch', async function () {
    const { find, out } = await show(
      this,
      `<button onpointerdown="say(event.pointerType)" onclick="say('click')" oncontextmenu="say(event.button); return false">Go</button><button disabled>Off</button>`,
    );
    await find('text=Go').tap();
    await expect(out).to.have.text('touch click');
    const { x, y } = await find('text=Go').box();
    await this.browser.mouse.click(x + 5, y + 5, { button: 'right' });
    await expect(out).to.have.text('touch click mouse 2');
    expect(await failure(() => find('text=Off').tap(BRIEFLY))).to.contain('it is disabled');
  });

  it('is a missing feature where a driver would send a click for it @noTouch', async function () {
    const { find } = await show(this, '<button>Go</button>');
    expect(await failure(() => find('button').tap())).to.contain('does not support touch input');
  });
});

export class VerbsEndWithTheirTest extends TestCase {
  static options = { isolation: 'class', tags: ['verbs'] };
  static size;

  async testChanges() {
    const probe = `<button id="b" onclick="say(event.shiftKey)" onmousemove="window.buttons = event.buttons">Go</button><p style="user-select: none">Rest</p>`;
    await show(this, probe);
    VerbsEndWithTheirTest.size = await this.browser.evaluate('[innerWidth, innerHeight]');
    await this.browser.resize(700, 500);
    expect(await this.browser.evaluate('[innerWidth, innerHeight]')).to.eql([700, 500]);
    expect(await failure(() => this.browser.resize(0, 500))).to.contain('whole numbers from 1');
    await this.browser.whenVisible('#b', () => Promise.reject(new Error('A handler was left')));
    await this.browser.find('text=Rest').hover();
    await this.browser.keyboard.down('Shift');
    await this.browser.mouse.down();
  }

  async testFindsThemUndone() {
    await eventually(async () =>
      expect(await this.browser.evaluate('[innerWidth, innerHeight]')).to.eql(VerbsEndWithTheirTest.size),
    );
    await this.browser.find('#b').click();
    await expect(this.browser.find('#out')).to.have.text('false');
    expect(await this.browser.evaluate('buttons')).to.equal(0);
    expect(await failure(() => this.browser.find('role=link').click(BRIEFLY))).to.contain('no element matches');
  }
}
