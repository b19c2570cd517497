import { expect } from 'selenaut';
import { BRIEFLY, failure, show } from '../site.js';

const BUTTON = `<button id="b" onclick="say(window.early ? 'early' : 'hit')">Go</button>`;
const tall = (pixels) => `<div style="height:${pixels}px"></div>`;

// On each of these pages, one click on #b must say "hit", once.
const PAGES = {
  'under sticky bars': `<div style="position:fixed;top:0;width:100%;height:60vh;background:#ccc"></div>${tall(3000)}${BUTTON}${tall(3000)}`,
  'in nested smooth scrollers': `<style>*{scroll-behavior:smooth}</style>${tall(2000)}<div style="height:200px;overflow:auto">${tall(2000)}<div style="margin-left:3000px">${BUTTON}</div></div>`,
  'behind a late overlay': `${BUTTON}<div id="v" style="position:fixed;inset:0" onclick="say('overlay')"></div><script>setTimeout(() => v.remove(), 300)</script>`,
  'in a fieldset that is enabled late': `<fieldset id="f" disabled>${BUTTON}</fieldset><script>setTimeout(() => (f.disabled = false), 300)</script>`,
  'that is aria-disabled at first': `<div id="f" aria-disabled="true">${BUTTON}</div><script>early = true; setTimeout(() => { early = false; f.removeAttribute('aria-disabled') }, 300)</script>`,
  'whose transition starts late': `<div id="d" style="transition:transform .3s .3s">${BUTTON}</div><script>early = true; d.offsetWidth; d.style.transform = 'translateX(200px)'; d.ontransitionend = () => (early = false)</script>`,
  'moved by animation frames': `<div id="d" style="position:relative">${BUTTON}</div><script>early = true; const t0 = Date.now(); (function step() { d.style.left = (Date.now() - t0) / 3 + 'px'; if (Date.now() - t0 < 600) requestAnimationFrame(step); else early = false })()</script>`,
  'moved by a slow timer': `<div id="d" style="position:relative">${BUTTON}</div><script>early = true; let n = 0; d.style.left = '1px'; const t = setInterval(() => { d.style.left = ++n * 2 + 'px'; if (n === 15) { clearInterval(t); early = false } }, 40)</script>`,
  'moved by a timer that a busy page holds up': `<div id="d" style="position:relative">${BUTTON}</div><script>early = true; let n = 0; d.style.left = '1px'</script><script>for (const end = Date.now() + 150; Date.now() < end; ); const t = setInterval(() => { d.style.left = ++n * 2 + 'px'; if (n === 15) { clearInterval(t); early = false } }, 40)</script>`,
  'with an endless colour animation': `<style>@keyframes p{to{background:red}}#b{animation:p 1s infinite}</style>${BUTTON}`,
  'that jumps away from the pointer once': `${BUTTON}<script>b.onmouseover = () => { b.onmouseover = null; b.insertAdjacentHTML('beforebegin', '<button style="display:block;width:200px;height:60px" onclick="say(\\'wrong\\')">Erase</button>') }</script>`,
  'that is drawn anew under the pointer': `<div id="box">${BUTTON}</div><script>box.onmouseover = () => { box.onmouseover = null; box.innerHTML += '' }</script>`,
  'that wraps over two lines': `<div style="width:200px;line-height:3"><span style="display:inline-block;width:150px"></span><a id="b" onclick="say('hit')">one two three</a></div>`,
  'that is half covered': `<div style="position:fixed;top:0;left:0"><button id="b" style="width:200px" onclick="say('hit')">Go</button><div style="position:absolute;inset:0 60px 0 0"></div></div>`,
  'taller than the viewport': `<div id="b" style="height:5000px" onclick="say('hit')"></div>`,
  'that passes the pointer to its button': `<button onclick="say('hit')"><i id="b" style="pointer-events:none">icon</i></button>`,
  'in SVG': `<svg width="99" height="99"><circle id="b" cx="50" cy="50" r="20" onclick="say('hit')"/></svg>`,
  'of an image map': `${tall(2000)}<img usemap="#m" width="200" height="200" src="data:image/svg+xml,<svg xmlns='http://www.w3.org/2000/svg'/>"><map name="m"><area id="b" shape="circle" coords="150,150,20" href="#" onclick="say('hit')"></map>`,
  'over which the pointer raises a frame': `${BUTTON}<iframe id="ad" hidden style="position:fixed;inset:0;width:100%;height:100%"></iframe><script>b.onmouseover = () => { b.onmouseover = null; ad.hidden = false; setTimeout(() => (ad.hidden = true), 1000) }</script>`,
  'with display: contents': `<div id="b" style="display:contents" onclick="say('hit')"><span>Go</span></div>`,
  'on a page that stops events': `${BUTTON}<script>for (const type of ['pointerdown', 'pointerup', 'mousedown', 'mouseup']) addEventListener(type, (event) => event.stopImmediatePropagation(), true)</script>`,
};

describe('A click reaches an element', () => {
  for (const [name, html] of Object.entries(PAGES)) {
    it(name, async function () {
      const { find, out } = await show(this, html);
      await find('#b').click();
      await expect(out).to.have.text('hit');
    });
  }

  it('only after the scripts of a slow page have run', async function () {
    const script = (_, response) =>
      setTimeout(
        () =>
          response
            .writeHead(200, { 'content-type': 'text/javascript' })
            .end("b.onclick = () => (b.textContent = 'hit')"),
        400,
      );
    const { find } = await show(this, '<a href="next">Next</a>', {
      next: '<button id="b">Go</button><script defer src="app.js"></script>',
      'app.js': script,
    });
    await find('a').click();
    await find('#b').click();
    await expect(find('#b')).to.have.text('hit');
  });
});

describe('The pointer', () => {
  it('says why it cannot act', async function () {
    const { find } = await show(
      this,
      `<style>@keyframes m{to{margin-left:300px}}</style><p id="none" style="display:none">a</p><p id="moving" style="animation:m 1s infinite linear">b</p>
       <p id="off" style="position:fixed;left:-500px">c</p><p id="through" style="pointer-events:none">d</p>`,
    );
    const causes = {
      '#none': 'it is hidden (display: none)',
      '#moving': 'it is still moving',
      '#off': 'outside the viewport',
      '#through': 'pointer-events: none',
    };
    for (const [locator, cause] of Object.entries(causes))
      expect(await failure(() => find(locator).click(BRIEFLY))).to.contain(cause);
  });

  it('sends trusted events of each kind', async function () {
    const { find, out } = await show(
      this,
      `<style>#tip{display:none}#b:hover+#tip{display:block}</style><div id="b" style="width:100px;height:50px" onclick="event.detail === 1 && say([event.isTrusted, event.shiftKey, event.offsetX])"
        ondblclick="say('double')" oncontextmenu="say('menu'); return false"></div><p id="tip">Tip</p>`,
    );
    await find('#b').hover();
    await expect(find('#tip')).to.be.visible();
    await find('#b').click({ modifiers: ['Shift'], position: { x: 10, y: 10 } });
    await find('#b').rightClick();
    await find('#b').doubleClick();
    await expect(out).to.have.text('true,true,10 menu true,false,50 double');
  });

  it('checks and unchecks, also a styled box', async function () {
    const { find, out } = await show(
      this,
      `<input id="a" type="checkbox" onchange="say(this.checked)"><label><input id="s" type="checkbox" style="display:none"> Styled</label>
       <input id="r" type="radio" checked><input id="stuck" type="checkbox" onclick="return false">
       <div id="w" role="switch" aria-checked="false" onclick="this.setAttribute('aria-checked', true)">Dark</div>`,
    );
    for (const action of ['check', 'check', 'uncheck']) await find('#a')[action]();
    await expect(out).to.have.text('true false');
    for (const locator of ['label=Styled', '#w']) {
      await find(locator).check();
      await expect(find(locator)).to.be.checked();
    }
    expect(await failure(() => find('#r').uncheck())).to.contain('by checking another one');
    expect(await failure(() => find('#stuck').check({ timeout: 1500 }))).to.contain('its state did not change');
  });

  it('drags with mouse events, to a place that needs a scroll @mouseDrag', async function () {
    const { find, out } = await show(
      this,
      `<div id="a" style="width:80px;user-select:none" onmousedown="held = true">Card</div>${tall(2000)}<div id="z" style="height:80px" onmouseup="say(window.held)">Done</div>`,
    );
    await find('#a').dragTo('#z');
    await expect(out).to.have.text('true');
  });

  it('drags natively @drag', async function () {
    const { find, out } = await show(
      this,
      `<div id="a" draggable="true" style="width:80px" ondragstart="event.dataTransfer.setData('text', 'card'); z.hidden = false">Card</div>
       <div id="z" hidden style="margin:80px;height:80px" ondragover="event.preventDefault()" ondrop="event.preventDefault(); say(event.dataTransfer.getData('text'))">Done</div>`,
    );
    await find('#a').dragTo(find('#z'));
    await expect(out).to.have.text('card');
  });
});
