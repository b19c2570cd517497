// The locators that Selenaut suggests, read from the message for a locator that matches too much.
import { expect } from 'selenaut';
import { failure, show } from '../site.js';

// The class marks the element. It is one of state, so no suggestion may use it.
const IT = 'class="is-wanted"';
const GLYPH = `<style>.bars::before { content: '\\f0c9' }</style>`;
const rows = (wanted) =>
  ['Mug', 'Mug XL', 'Kettle']
    .map((name) => `<tr><td>${name}<td><button ${name === wanted ? IT : ''}>Remove</button>`)
    .join('');

const CASES = {
  'a test id': [`<button ${IT} data-testid="pay">Pay</button>`, 'testid=pay'],
  'no test id with a counter': [`<button ${IT} data-testid="pay-17">Pay</button>`, 'role=button[name="Pay"]'],
  'the control, not the span in it': [`<button><span ${IT}>Pay</span></button>`, 'role=button[name="Pay"]'],
  'an id, not a glyph': [`${GLYPH}<a ${IT} id="main-menu" href="#"><i class="bars"></i></a>`, 'id=main-menu'],
  'no glyph in a name': [`${GLYPH}<a ${IT} href="#"><i class="bars"></i> Menu</a>`, 'role=link[name=/\\bMenu$/]'],
  'no count': [`<a ${IT} href="#">Issues <b>12</b></a>`, 'role=link[name=/^Issues\\b/]'],
  'no count, in either number': [`<a ${IT} href="#">3 Branches</a>`, 'role=link[name=/\\bBranch/]'],
  'no date': [`<button ${IT}>Due Mar 4, 2027</button>`, 'role=button[name=/^Due\\b/]'],
  'no required mark': [`<label>Name * <input ${IT} name="person"></label>`, 'name=person'],
  'a number that tells two apart': [
    `<button>Step 1</button><button ${IT}>Step 2</button>`,
    'role=button[name="Step 2"]',
  ],
  'an href': [`<a href="/issues">Issues</a><a ${IT} href="/ada/issues">Issues</a>`, 'a[href="/ada/issues"]'],
  'an href without its id': [`<a href="/o/17/view">Go</a><a ${IT} href="/o/17/edit">Go</a>`, 'a[href$="/edit"]'],
  'a data attribute': [
    `<i data-tool="pen" data-state="open">.</i><i ${IT} data-index="1" data-tool="saw">.</i>`,
    '[data-tool="saw"]',
  ],
  'a class that a person named': [
    `<i>.</i><i id=":r5:" class="is-wanted css-1x2y3z Tag_root__a1B2c mt-2 flex active md:w-4 price-tag">.</i>`,
    '.price-tag',
  ],
  'a dialog': [
    `<button>Close</button><div role="dialog"><button ${IT}>Close</button></div>`,
    `find('role=dialog').find('role=button[name="Close"]')`,
  ],
  'a row': [
    `<table>${rows('Kettle')}</table>`,
    `find('role=row').filter({ text: 'Kettle' }).find('role=button[name="Remove"]')`,
  ],
  'a row whose text is a part of another': [
    `<table>${rows('Mug')}</table>`,
    `find('role=row').filter({ has: 'text=Mug' }).find('role=button[name="Remove"]')`,
  ],
  'a shape by its label': [
    `<svg><g id="60476540ce1b2b69"><rect ${IT} width="80" height="30"/><text y="20">Greet</text></g><g id="a0029e11be4ded4c"><rect x="99" width="80" height="30"/><text x="99" y="20">Show</text></g></svg>`,
    `find('g').filter({ text: 'Greet' }).find('rect')`,
  ],
  'a position, with a comment': [
    `<button>Go</button><button ${IT}>Go</button>`,
    `find('role=button[name="Go"]').nth(1) // by position, since nothing else tells it apart`,
  ],
};

describe('Suggestions @engine', () => {
  it('use what lasts', async function () {
    const { find } = await show(this, '<main></main>');
    const found = {};
    for (const [name, [html]] of Object.entries(CASES)) {
      await find('main').evaluate((main, text) => void (main.innerHTML = text), html);
      const message = await failure(() => find('head, .is-wanted').click({ timeout: 0 }));
      found[name] = /.* try (.*)$/s.exec(message)[1];
    }
    expect(found).to.eql(Object.fromEntries(Object.entries(CASES).map(([name, [, wanted]]) => [name, wanted])));
  });

  it('for a selector are only those that are near', async function () {
    const { find } = await show(
      this,
      '<ul class="app-ui-list"><li class="app-ui-item price-tag">Tea</li></ul><p class="app-ui-note">Note</p>',
    );
    const offered = async (selector) =>
      [...(await failure(() => find(selector).click({ timeout: 0 }))).matchAll(/>(\w+)<\/\w+> {2}try/g)].map(
        ([, text]) => text,
      );
    for (const near of ['.app-ui-itme', 'ul .priceTag', '.price', '.app-ui-lst > li'])
      expect(await offered(near), near).to.eql(['Tea']);
    for (const far of ['.app-ui-tray', '.sidebar .app-ui-item', 'p.price-tag', 'li[lang=de]'])
      expect(await offered(far), far).to.eql([]);
  });
});
