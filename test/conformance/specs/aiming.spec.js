import { expect, TestCase } from 'selenaut';
import { show } from '../site.js';

const tall = (pixels) => `<div style="height:${pixels}px"></div>`;
const says = `onclick="say(event.target.id)"`;

describe('The pointer finds @engine', () => {
  it('strokes, flat or bent', async function () {
    const { find, out } = await show(
      this,
      `<svg width="400" height="200" viewBox="0 0 200 100" fill="none" stroke="black" stroke-width="2" ${says}>
         <line id="flat" x1="10" y1="5" x2="150" y2="5"/><path id="bent" d="M10 20 V90 H90"/>
         <g><circle id="ring" cx="150" cy="60" r="30"/></g></svg>`,
    );
    for (const locator of ['#flat', '#bent', 'g']) await find(locator).click();
    await expect(out).to.have.text('flat bent ring');
  });

  it('what has no box or lets it through, far down, and a point in a large scrolled element', async function () {
    const { find, out } = await show(
      this,
      `${tall(2000)}<a style="display:contents" onclick="say('card')"><h2>Card</h2></a>${tall(2000)}
       <div role="link" onclick="say('tile')"><span style="pointer-events:none">Invoices</span></div>${tall(2000)}
       <div style="width:300px;height:300px;overflow:auto">
         <div id="plan" style="width:3000px;height:3000px" onclick="say([event.offsetX, event.offsetY].map((at) => Math.round(at / 10)))"></div>
       </div>`,
    );
    await find('a').click();
    await find('text=Invoices').click();
    await find('#plan').click({ position: { x: 2400, y: 700 } });
    await expect(out).to.have.text('card tile 240,70');
  });

  it('an item of a hover menu below the fold', async function () {
    const items = Array.from({ length: 9 }, (_, at) => `<li id="item${at}">Item</li>`).join('');
    const { find, out } = await show(
      this,
      `<style>li{position:relative;width:100px;padding:9px}ul ul{display:none;position:absolute;left:70px;top:0}li:hover>ul{display:block}</style>
       <div style="height:calc(100vh - 120px)"></div><ul ${says}><li><span>File</span><ul>${items}</ul></li></ul>${tall(900)}`,
    );
    await find('text=File').hover();
    await find('#item7').click();
    await expect(out).to.have.text('item7');
  });

  it('a button in a frame in perspective', async function () {
    const frame = (style) => `<iframe src="card" style="margin:20px;width:400px;height:200px;${style}"></iframe>`;
    await show(
      this,
      `${frame('transform:perspective(500px) rotateY(40deg)')}
       <div style="perspective:400px;perspective-origin:0 0;width:450px">${frame('rotate:x 35deg;transform-origin:0 0')}</div>`,
      { card: `<button style="margin:20px;padding:2px" onclick="this.textContent = 'hit'">Go</button>` },
    );
    for (const at of [0, 1]) {
      const button = this.browser.frame(this.browser.find('iframe').nth(at)).find('button');
      await button.click();
      await expect(button).to.have.text('hit');
    }
  });
});

export class OnAPhone extends TestCase {
  static options = { browser: 'swiss-phone' };

  async testReachesAllOfAPageThatOverflowsSideways() {
    const { find, out } = await show(
      this,
      `<meta name="viewport" content="width=device-width,initial-scale=1"><div ${says} style="width:1200px">
       <button id="right" style="float:right">a</button>${tall(1000)}<button id="low">b</button>${tall(3000)}
       <button id="corner" style="margin-left:1100px">c</button><button id="fixed" style="position:fixed;right:0;bottom:0">d</button></div>`,
    );
    for (const id of ['right', 'low', 'corner', 'fixed', 'right']) {
      // As a field does when it takes the focus.
      await find('#corner').evaluate((corner) => corner.scrollIntoView());
      await find(`#${id}`).click();
    }
    await expect(out).to.have.text('right low corner fixed right');
  }
}
