// The recorder in a project that has page objects and tests already.
import { readdirSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { expect } from 'chai';
import { makeProject, selenaut } from '../support/project.js';
import { servePages } from '../support/site.js';
import { typeErrors } from '../support/type-errors.js';
import { recordWith } from './person.js';

const SAY = `<script>const say = (what) => fetch('/did?' + what, { keepalive: true })</script>`;
const PAGES = {
  '/shop': `${SAY}<style>.menu div { display: none } .menu:hover div { display: block } .menu { width: 90px }</style>
<h1>Shop</h1><input id="search" onkeyup="if (value === 'tea') say(value)">
<ul>${['Kettle', 'Mug'].map((name) => `<li><b>${name}</b> <button onclick="say('${name}')">Add</button> <button onclick="say('like${name}')">Like</button>`).join('')}</ul>
<div class="menu"><button>More</button><div><a href="/board">Board</a></div></div>`,
  '/board': `${SAY}<p id="note" draggable="true" ondragstart="event.dataTransfer.setData('text', 'a')">Note</p>
<p id="bin" ondragover="event.preventDefault()" ondrop="event.preventDefault(); say('dropped')">Bin</p>
<div id="code" contenteditable="true" spellcheck="false" autocorrect="off" style="white-space: pre">old</div>
<button onclick="say(code.innerText.trim())">Save</button>`,
  '/did': '',
};
const SHOP_PAGE = `import { Component, Page } from 'selenaut';

class Row extends Component {
  readonly addButton = this.find('text=Add');
}

export class ShopPage extends Page {
  static path = '/shop';
  readonly search = this.find('#search'); // By keys.
  readonly rows = this.components(Row, 'li');
  private readonly more = this.find('text=More');
  readonly ready = this.more;
}
`;
const SPEC = `import { TestCase } from 'selenaut';

export class Shop extends TestCase {
  async testOpens() {
    await this.browser.open('/shop');
  }

  async tearDown() {
    await this.browser.evaluate("say('tornDown').then(() => 0)");
  }
}
`;
const ACTS = `
  const barTop = () => browser.find('selenaut-overlay').box().then(({ y }) => y);
  await browser.find('text=● Recording').click();
  const moved = await barTop();
  await browser.find('#search').click();
  await browser.type('tea');
  await browser.find('text=Add').last().click();
  await browser.find('text=Like').first().click();
  await browser.find('text=More').hover();
  await browser.find('text=Board').click();
  await browser.find('#note').dragTo('#bin');
  expect([moved > 100, await barTop()]).to.eql([true, moved]);
  await browser.find('#bin').click({ button: 'middle' });
  await browser.find('#code').click();
  await browser.press('Control+a');
  await browser.type('new');
  await browser.find('text=Save').click();`;
const DONE = ['tea', 'Mug', 'likeKettle', 'dropped', 'new'];

describe("selenaut record, with the project's page objects", () => {
  let server, cwd;
  beforeEach(async () => {
    server = await servePages(PAGES);
    const config = { baseUrl: server.url, history: false };
    const files = { 'pages/shop.page.ts': SHOP_PAGE, 'specs/shop.spec.ts': SPEC };
    cwd = makeProject({ 'package.json': { type: 'module' }, 'config/selenaut.json': config, ...files });
  });
  afterEach(() => server.close());
  const read = (file) => readFileSync(path.join(cwd, file), 'utf8');
  const deeds = () => server.requests.splice(0).flatMap((line) => /did\?(.*)/.exec(line)?.[1] ?? []);

  async function expectReplay(out, done) {
    expect(deeds()).to.eql(done);
    const { code, output } = await selenaut(cwd, ['run', out, '--grep', 'AsRecorded']);
    expect(code, `${read(out)}\n${output}`).to.equal(0);
    expect(deeds()).to.have.members(done);
  }

  it('goes on from a test, appends to its class, and adds what the pages lack', async () => {
    const out = 'specs/shop.spec.ts';
    const output = await recordWith(cwd, ACTS, { out, after: `${out}:5`, append: true, pages: true });
    expect(output).to.contain('Not recorded: a click with the middle button, on bin.');
    expect(read(out)).to.equal(
      SPEC.replace(
        "'selenaut';\n",
        "$&import { BoardPage } from '../pages/board.page.js';\nimport { ShopPage } from '../pages/shop.page.js';\n",
      ).replace(
        /\}\n$/,
        `
  async testAsRecorded() {
    await this.testOpens();
    const shopPage = new ShopPage(this.browser);
    await shopPage.search.type('tea');
    await shopPage.rows.filter({ text: 'Mug' }).first().addButton.click();
    await shopPage.rows.filter({ text: 'Kettle' }).first().likeButton.click();
    await shopPage.moreButton.hover();
    await shopPage.boardLink.click();
    const boardPage = await shopPage.arriveAt(BoardPage);
    await boardPage.note.dragTo(boardPage.bin);
    // Not recorded: a click with the middle button, on bin.
    await boardPage.codeEditor.fill('new');
    await boardPage.saveButton.click();
  }
}
`,
      ),
    );
    const field = (name, role, words) => `  readonly ${name} = this.find('role=${role}[name="${words}"]');\n`;
    expect(read('pages/shop.page.ts')).to.equal(
      SHOP_PAGE.replace("=Add');\n", `$&${field('likeButton', 'button', 'Like')}`).replace(
        "=More');\n",
        `$&${field('moreButton', 'button', 'More')}${field('boardLink', 'link', 'Board')}`,
      ),
    );
    await expectReplay(out, [...DONE, 'tornDown']);
    expect(typeErrors(cwd, [out])).to.equal('');
  });

  for (const browser of ['chrome', 'firefox'])
    it(`changes no existing file without --pages, in ${browser} @extended`, async () => {
      const out = 'specs/new.spec.ts';
      await recordWith(cwd, ACTS, { url: '/shop', out, browser });
      expect([read('pages/shop.page.ts'), readdirSync(path.join(cwd, 'pages'))]).to.eql([SHOP_PAGE, ['shop.page.ts']]);
      expect(read(out))
        .to.contain(`await shopPage.find('role=link[name="Board"]').click();`)
        .and.contain('\nclass BoardPage extends Page {');
      await expectReplay(out, DONE);

      // A second recording uses the class that the first has put into the spec.
      await recordWith(cwd, `await browser.find('text=Save').click();`, { url: '/board', out, append: true, browser });
      expect(read(out)).to.contain(
        '  async testAsRecorded2() {\n    const boardPage = await this.open(BoardPage);\n    await boardPage.saveButton.click();\n  }\n}\n',
      );
    });
});
