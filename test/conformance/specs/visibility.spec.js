import { expect } from 'selenaut';
import { BRIEFLY, failure, show } from '../site.js';

const SHUT = 'max-height:0;overflow:hidden';
const SLIDES = (inner) =>
  `<div style="width:200px;overflow:hidden"><div style="display:flex;transform:translateX(-100%)">${inner}</div></div>`;
const slide = (attributes, text) => `<div ${attributes} style="flex:0 0 100%">${text}</div>`;

// In each, the element with the class "it" is judged.
const HIDDEN = {
  'a shut panel': `<div style="${SHUT}"><p class="it">a</p></div>`,
  'a panel shut sideways': `<div style="width:0;overflow:clip"><p class="it" style="width:50px">a</p></div>`,
  'a shut grid row': `<div style="display:grid;grid-template-rows:0fr"><div style="overflow:hidden"><p class="it">a</p></div></div>`,
  'a shut scroller': `<div style="height:0;overflow:auto"><p class="it">a</p></div>`,
  'a scroller in a shut panel': `<div style="${SHUT}"><div style="height:50px;overflow:auto"><p class="it">a</p></div></div>`,
  'the end of a half-shut panel': `<div style="height:30px;overflow:hidden"><div style="height:60px"></div><a class="it">a</a></div>`,
  'a slide that has gone by': SLIDES(slide('class="it"', 'a') + slide('', 'b')),
  'a positioned child of a positioned panel': `<div style="position:relative;${SHUT}"><p class="it" style="position:absolute">a</p></div>`,
  'no opacity': `<p class="it" style="opacity:0">a</p>`,
  'a field in something transparent': `<div style="opacity:0"><input class="it"></div>`,
  'a transparent field that ignores the pointer': `<input class="it" style="opacity:0;pointer-events:none">`,
  'a drawer beside the window': `<nav class="it" style="position:fixed;top:0;left:100%">a</nav>`,
  'a place left of the page': `<p class="it" style="position:absolute;left:-999px">a</p>`,
  'an empty clip': `<p class="it" style="position:absolute;clip:rect(0 0 0 0)">a</p>`,
  'a flat line without a stroke': `<svg height="20"><line class="it" y1="9" x2="90" y2="9"/></svg>`,
};
const VISIBLE = {
  'the end of a scroller': `<div style="height:30px;overflow:auto"><div style="height:900px"></div><p class="it">a</p></div>`,
  'a scroller in a hidden overflow': `<div style="overflow:hidden"><div style="height:30px;overflow:auto"><p class="it" style="margin-top:900px">a</p></div></div>`,
  'a menu that escapes a panel': `<div style="${SHUT}"><p class="it" style="position:absolute">a</p></div>`,
  'a fixed child of a positioned panel': `<div style="position:relative;${SHUT}"><p class="it" style="position:fixed;top:0">a</p></div>`,
  'the slide that shows': SLIDES(slide('', 'a') + slide('class="it"', 'b')),
  'a wrapper of no size': `<div class="it"><p style="position:fixed;top:0">a</p></div>`,
  'a transparent check box': `<input class="it" type="checkbox" style="opacity:0">`,
  'a group with a flat line': `<svg height="20"><g class="it"><line y1="9" x2="90" y2="9" stroke="red"/></g></svg>`,
  'a place far down': `<p class="it" style="margin-top:3000px">a</p>`,
};

describe('Visible means that a person can see it @engine', () => {
  it('in panels, slides, transparent and far places', async function () {
    const cases = [...Object.entries(HIDDEN), ...Object.entries(VISIBLE)];
    const { find } = await show(this, cases.map(([, html]) => `<section>${html}</section>`).join(''));
    await find('.it')
      .first()
      .evaluate(
        (_, names) => document.querySelectorAll('.it').forEach((each, at) => each.setAttribute('name', names[at])),
        cases.map(([name]) => name),
      );
    await expect(find('.it')).to.have.count(cases.length);
    const seen = await find('.it').filter({ visible: true }).all();
    expect(await Promise.all(seen.map((each) => each.attribute('name')))).to.eql(Object.keys(VISIBLE));
  });

  it('so what is cut off or transparent is no text', async function () {
    const { find } = await show(
      this,
      `<main>One<div style="${SHUT}">shut <p id="shut">terms</p></div><p id="faded" style="opacity:0">faded</p>
         ${SLIDES(slide('', 'gone') + slide('', 'Two'))}
         <div style="height:20px;line-height:20px;overflow:hidden">Three<br><b>below</b></div>
         <div style="width:20px;white-space:nowrap;overflow:hidden;text-overflow:ellipsis">Four and a <b>tail</b></div>
         <div style="height:20px;overflow:auto"><p style="margin-top:90px">Five</p></div>
         <span style="position:absolute;width:1px;height:1px;overflow:hidden;clip:rect(0 0 0 0)">Six</span></main>`,
    );
    await expect(find('main')).to.have.text('One Two Three Four and a tail Five Six');
    expect(await find('#shut, #faded').texts()).to.eql(['', '']);
    await expect(find('text=terms')).to.have.attribute('id', 'shut');
  });

  it('so a click neither scrolls a shut panel nor hits what stays transparent', async function () {
    const { find, out } = await show(
      this,
      `<style>li button{opacity:0}li:hover button{opacity:1}</style><div onclick="say(event.target.id)">
       <div id="panel" style="height:30px;overflow:hidden"><button id="shut" style="margin-top:90px">a</button></div>
       <button id="faded" style="opacity:0">b</button><li><button id="revealed">c</button></li>
       <input id="box" type="checkbox" style="opacity:0"></div>`,
    );
    expect(await failure(() => find('#shut').click(BRIEFLY))).to.contain('it is cut off by overflow: hidden');
    expect(await find('#panel').evaluate((panel) => panel.scrollTop)).to.equal(0);
    expect(await failure(() => find('#faded').click(BRIEFLY))).to.contain('it is hidden (opacity: 0)');
    await find('#revealed').click();
    await find('#box').check();
    await expect(out).to.have.text('revealed box');
  });
});

describe('A transparent field @engine', () => {
  it('is filled if the focus reveals it', async function () {
    const { find } = await show(
      this,
      `<style>p{opacity:0}.shy:focus-within{opacity:1}</style><p class="shy"><input id="shy"></p><p><input id="faded"></p>`,
    );
    await find('#shy').fill('Ada');
    await expect(find('#shy')).to.have.value('Ada');
    expect(await failure(() => find('#faded').fill('Ada', BRIEFLY))).to.contain('it is hidden (opacity: 0)');
  });
});

describe('A search inside an element @engine', () => {
  it('follows slots', async function () {
    const { find } = await show(
      this,
      `<div><template shadowrootmode="open"><dialog open><h2><slot name="title"></slot></h2><p><slot></slot></p>
         <footer><span><template shadowrootmode="open"><nav><slot></slot></nav></template><slot name="end"></slot></span></footer>
       </dialog></template><b slot="title">Sure?</b>It cannot be undone<i slot="end"><button>Yes</button></i></div><button>Yes</button>`,
    );
    for (const inside of ['dialog', 'footer', 'nav'])
      await expect(find(inside).find('role=button[name=Yes]')).to.have.count(1);
    for (const locator of ['b', 'text=Sure?', 'text=It cannot be undone', 'footer button'])
      await expect(find('dialog').find(locator), locator).to.be.visible();
    await expect(find('h2').find('button')).to.have.count(0);
    await expect(find('dialog').filter({ has: 'i' })).to.have.count(1);
  });

  it('takes CSS that starts with a combinator', async function () {
    const list = '<dl><dt>A</dt><dd>1</dd><dt class="b">B</dt><dd>2</dd><dd>3 <i>deep</i></dd><i>child</i></dl>';
    const { find } = await show(this, `${list}<p><template shadowrootmode="open"><b>x</b><u>next</u></template></p>`);
    await expect(find('.b').find('+ dd')).to.have.text(['2']);
    await expect(find('.b').find('~ dd, + dt')).to.have.text(['2', '3 deep']);
    await expect(find('dl').find('> .b, > i')).to.have.text(['B', 'child']);
    await expect(find('b').find('+ u')).to.have.text(['next']);
  });
});
