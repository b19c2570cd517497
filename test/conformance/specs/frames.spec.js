import { expect } from 'selenaut';
import { BRIEFLY, failure, OUT, SAY, show } from '../site.js';

const FORM = `${SAY}<div style="height:400px"></div><input id="n"><button id="b" style="width:24px;height:16px;padding:0;margin-left:90px" onclick="say(n.value)">.</button>${OUT}`;
const frame = (src, style = '') => `<iframe id="f" src="${src}" style="width:300px;height:200px;${style}"></iframe>`;

async function useForm(scope) {
  await scope.find('#n').fill('42');
  await scope.find('#b').click();
  await expect(scope.find('#out')).to.have.text('42');
}

describe('Frames', () => {
  const PAGES = {
    'of the same site @sameSite': frame('form'),
    'of another site, far down': `<div style="height:2000px"></div>${frame('{other}/form')}`,
    'that load lazily': '<div style="height:9000px"></div><iframe id="f" loading="lazy" src="form"></iframe>',
    'that come late': `<script>setTimeout(() => document.body.insertAdjacentHTML('beforeend', '${frame('{other}/form?wait=100')}'), 200)</script>`,
    'with borders, padding and scale': `<div style="transform:scale(.6) translate(90px,40px)">${frame('{other}/form', 'border:30px solid;padding:25px')}</div>`,
    'that are rotated': frame('form', 'margin:120px;rotate:35deg;transform:scale(1.3,.8)'),
    'under a cover that lifts': `${frame('{other}/form')}<div id="v" style="position:fixed;inset:0"></div><script>setTimeout(() => v.remove(), 400)</script>`,
  };
  for (const [name, html] of Object.entries(PAGES)) {
    it(name, async function () {
      await show(this, html, { form: FORM });
      await useForm(this.browser.frame('#f'));
    });
  }

  it('nested across sites @nestedFrames', async function () {
    await show(this, frame('{other}/middle', 'width:500px;height:400px'), {
      middle: `<div style="height:900px"></div>${frame('{self}/form', 'scale:.8')}`,
      form: FORM,
    });
    const inner = this.browser.frame('#f').frame('#f');
    await useForm(inner);
    expect(await inner.evaluate(() => document.title)).to.equal('form');
  });

  it('that go to another site and are then replaced', async function () {
    const { find } = await show(
      this,
      `${frame('start')}<button onclick="f.replaceWith(Object.assign(f.cloneNode(), { src: 'form' }))">Again</button>`,
      { start: '<a href="{other}/form">Pay</a>', form: FORM },
    );
    await this.browser.frame('#f').find('a').click();
    await useForm(this.browser.frame('#f'));
    await find('button').click();
    await useForm(this.browser.frame('#f'));
  });

  it('with srcdoc and no scripts', async function () {
    await show(this, `<iframe sandbox="allow-same-origin" srcdoc="<input type=checkbox><p>Inert</p>"></iframe>`);
    const inert = this.browser.frame('iframe');
    await expect(inert.find('p')).to.have.text('Inert');
    await inert.find('input').check();
    expect(await failure(() => expect(inert.find('p')).to.have.text('Other', BRIEFLY))).to.contain('found  "Inert"');
  });

  it('say when the frame is the problem', async function () {
    const { find } = await show(
      this,
      `${frame('form')}<iframe id="hidden" src="form" hidden></iframe><div id="wall" style="position:fixed;inset:0"></div>`,
      { form: FORM },
    );
    expect(await failure(() => this.browser.frame('#f').find('#b').click({ timeout: 1000 }))).to.contain(
      'its frame: it is covered by <div id="wall">',
    );
    expect(await failure(() => this.browser.frame('#g').find('#b').click(BRIEFLY))).to.contain(
      'its frame: no element matches',
    );
    expect(await failure(() => find('text=zzzzzz').click(BRIEFLY))).to.contain('frame(…)');
    await expect(this.browser.frame('#hidden').find('#b')).not.to.be.visible();
    await expect(this.browser.frame('#gone').find('#b')).not.to.be.visible();
    expect(await this.browser.frame('#gone').find('#b').isVisible()).to.equal(false);
  });
});
