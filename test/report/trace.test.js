// Selenaut traces a page of many kinds of parts, and then tests that trace from disk.
import { readFileSync } from 'node:fs';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect } from 'chai';
import sharp from 'sharp';
import { extendedIf } from '../support/extended.js';
import { makeProject, selenaut } from '../support/project.js';
import { answering, servePages } from '../support/site.js';
import { viewerLogs } from './samples.js';

const pageWith = (
  other,
) => `<title>Desk</title><link rel="stylesheet" href="/own.css"><link rel="stylesheet" href="${other}/foreign.css">
<meta http-equiv="refresh" content="600;url=/refreshed"><style id="made"></style><style>order-card:not(:defined) { display: none }</style>
<h1 onclick="top.ranInViewer = true">Orders</h1><p class="foreign">Foreign</p><p class="made">Made</p><img alt="Logo" src="/logo.png" onload="top.ranInViewer = true">
<label>Password <input type="password" value="from-the-server"></label><label>Note <input></label><input type="hidden" value="csrf-123">
<p id="echo"></p><a href="/away">Away</a><order-card></order-card><iframe id="pay" src="${other}/frame"></iframe>
<ul><li>Tea <button>Remove</button></li><li>Jam <button>Remove</button></li></ul>
<div id="long" style="height: 40px; overflow: auto"><p style="height: 400px">Long</p></div><dialog><button>Inside</button></dialog>
<script>
  top.ranInViewer = true;
  made.sheet.insertRule('.made { color: rgb(0, 0, 3) }');
  customElements.define('order-card', class extends HTMLElement {});
  const [shadow, sheet] = [document.querySelector('order-card').attachShadow({ mode: 'open' }), new CSSStyleSheet()];
  sheet.replaceSync('button { color: rgb(0, 0, 4) }');
  shadow.adoptedStyleSheets = [sheet];
  shadow.innerHTML = '<button>Ship</button>';
  long.scrollTop = 100;
  document.querySelector('input').oninput = ({ target }) => (echo.textContent = echo.title = '</' + 'script>' + target.value);
  fetch('/api/stock?token=t-456').then((response) => response.text()).then(() => (document.title = 'Ready'));
</script>`;

const SUBJECT = `import { expect, TestCase } from 'selenaut';
export class Desk extends TestCase {
  async testPays() {
    await this.browser.open('/');
    await expect(this.browser).to.have.title('Ready');
    await this.browser.find('label=Password').fill('hunter2');
    await this.browser.find('label=Note').fill('Fragile');
    await this.browser.evaluate(() => document.querySelector('dialog').showModal());
    await this.browser.evaluate(() => document.querySelector('dialog').close());
    await this.browser.evaluate(() => void setTimeout(() => (echo.outerHTML += '<button id=late>Late</button>'), 700));
    await this.browser.find('#late').click();
    await expect(this.browser.frame('#pay').find('button')).to.have.text('Paid', { timeout: 0 });
  }
}`;

const READER = `import { eventually, expect, TestCase } from 'selenaut';
const isChromium = process.env.TRACED === 'chrome';
export class Viewer extends TestCase {
  find = (locator) => this.browser.find(locator);
  inPage = (read) => this.browser.evaluate(\`(\${read})(document.querySelector('iframe').contentDocument)\`);
  async setUp() { await this.browser.open('trace.html'); }
  /** The middle of an element of the snapshot, in the viewer's window. */
  middleOf(read) {
    return this.inPage(\`(page) => {
      const element = (\${read})(page);
      const frame = document.querySelector('iframe');
      const [outer, box] = [frame, element].map((each) => each.getBoundingClientRect());
      const inner = element.ownerDocument === page ? { x: -2, y: -2 } : page.querySelector('#pay').getBoundingClientRect();
      const scale = outer.width / frame.width;
      return { x: outer.x + scale * (inner.x + 2 + box.x + box.width / 2), y: outer.y + scale * (inner.y + 2 + box.y + box.height / 2) };
    }\`);
  }
  async testShowsThePageAsItWas() {
    const seen = await this.inPage((page) => ({
      colours: [...page.querySelectorAll('h1, .foreign, .made'), page.querySelector('order-card').shadowRoot.firstChild].map((each) => getComputedStyle(each).color),
      card: getComputedStyle(page.querySelector('order-card')).display,
      values: [...page.querySelectorAll('input')].map(({ value }) => value),
      echo: page.querySelector('#echo').textContent,
      scroll: Math.round(page.querySelector('#long').scrollTop),
      framed: page.querySelector('#pay').contentDocument.body.innerText,
    }));
    expect(seen).to.eql({
      colours: ['rgb(0, 0, 1)', isChromium ? 'rgb(0, 0, 2)' : 'rgb(0, 0, 0)', 'rgb(0, 0, 3)', 'rgb(0, 0, 4)'],
      card: 'inline', values: ['***', 'Fragile', ''], echo: '</script>***', scroll: 100, framed: 'Pay',
    });
    await eventually(async () => expect(await this.inPage((page) => page.querySelector('img').naturalWidth)).to.equal(30));
    const [mark, target] = [await this.find('.pane .target').box(), await this.middleOf((page) => page.querySelector('#pay').contentDocument.querySelector('button'))];
    expect(Math.hypot(mark.x + mark.width / 2 - target.x, mark.y + mark.height / 2 - target.y)).to.be.below(2);
  }
  async testGivesAndTakesLocators() {
    for (const [read, locator] of [
      [(page) => page.querySelector('order-card').shadowRoot.firstChild, 'role=button[name="Ship"]'],
      [(page) => page.querySelector('#pay').contentDocument.querySelector('button'), 'frame(id=pay) >> role=button[name="Pay"]'],
      [(page) => page.querySelector('li + li button'), 'role=listitem.filter({ text: "Jam" }) >> role=button[name="Remove"]'],
      [(page) => page.querySelector('a'), 'role=link[name="Away"]'],
    ]) {
      const { x, y } = await this.middleOf(read);
      await this.browser.mouse.move(x, y);
      await expect(this.find('#pointed')).to.have.text(locator);
      await this.browser.mouse.click(x, y);
      await expect(this.find('label=Locator')).to.have.value(locator);
      await expect(this.find('#found')).to.have.text('1 match');
    }
    await this.find('label=Locator').fill('ul >> text=Remove');
    await expect(this.find('.pane .match')).to.have.count(2);
    await this.find('label=Locator').fill('li[');
    await expect(this.find('#found')).to.contain.text('is not a usable locator');
    expect(await this.browser.evaluate('window.ranInViewer')).to.equal(undefined);
  }
  async testHasTheFilmTheSourceAndTheNetwork() {
    await this.find('role=tab[name=/^Requests/]').click();
    await expect(this.find('role=tabpanel')).to.contain.text(/503 \\d+ ms GET \\/api\\/stock\\?token=\\*\\*\\* \\{"error":"No stock","accessToken":"\\*\\*\\*"\\}/);
    await this.find('role=tab[name="Source"]').click();
    await expect(this.find('#source mark')).to.contain.text("to.have.text('Paid'");
    await this.find('#filmstrip').find('img').first().click();
    await expect(this.find('#source mark')).not.to.contain.text('Paid');
    await this.find('role=option').filter({ text: 'fill label=Note' }).click();
    await expect(this.find('#source mark')).to.contain.text('Fragile');
    await this.find('role=button[name="Before"]').click();
    expect(await this.inPage((page) => page.querySelectorAll('input')[1].value)).to.equal('');
    await this.find('role=option').nth(4).click();
    expect(await this.inPage((page) => page.querySelector('dialog').matches(':modal'))).to.equal(true);
    await this.browser.press('ArrowDown');
    await expect(this.find('role=option[selected]')).to.have.attribute('id', 'step-5');
    await this.find('role=option').filter({ text: 'click #late' }).click();
    await expect(this.find('role=button[name="Before"][pressed]')).to.be.visible();
    const [target, point] = [await this.find('.pane .target').box(), await this.find('.pane .point').box()];
    expect(Math.abs(point.x + point.width / 2 - target.x - target.width / 2)).to.be.below(3);
    expect(Math.abs(point.y + point.height / 2 - target.y - target.height / 2)).to.be.below(3);
  }
}`;

for (const browser of ['chrome', 'firefox']) {
  describe(`A trace in ${browser}${extendedIf(browser === 'firefox')}`, () => {
    let sites, folder;
    before(async () => {
      const css = (text) => answering(200, { 'content-type': 'text/css' }, text);
      const logo = await sharp({ create: { width: 30, height: 20, channels: 3, background: 'teal' } })
        .png()
        .toBuffer();
      const other = await servePages({
        '/frame': '<button>Pay</button>',
        '/foreign.css': css('.foreign { color: rgb(0, 0, 2) }'),
      });
      const own = await servePages({
        '/': pageWith(other.url.replace('127.0.0.1', 'localhost')),
        '/own.css': css(
          '@import "/inner.css"; h1:hover { background: url(/unused.png) } body { background: url(/missing.png) }',
        ),
        '/inner.css': css('h1 { color: rgb(0, 0, 1) }'),
        '/logo.png': answering(200, { 'content-type': 'image/png' }, logo),
        '/api/stock': answering(503, {}, '{"error":"No stock","accessToken":"a-789"}'),
      });
      sites = [own, other];
      const project = makeProject({
        'config/selenaut.json': { baseUrl: own.url, browser },
        'specs/a.spec.js': SUBJECT,
      });
      const { out } = await selenaut(project, ['run', '--trace', 'on']);
      folder = path.join(out, 'Desk/testPays');
    });
    after(() => sites?.forEach((site) => site.close()));

    it('can be inspected, runs no script of the page, and sends no request', async () => {
      const asked = sites.map(({ requests }) => requests.length);
      const config = {
        baseUrl: `${pathToFileURL(folder)}/`,
        browser: 'tall',
        browsers: { tall: { name: browser, viewport: { width: 1400, height: 1100 } } },
      };
      const reader = makeProject({ 'config/selenaut.json': config, 'specs/a.spec.js': READER });
      const { code, output, results } = await selenaut(reader, ['run'], { TRACED: browser });
      expect([code, results.tests.length], output).to.eql([0, 3]);
      expect(viewerLogs(results).filter(({ level }) => level === 'error')).to.eql([]);
      expect(sites.map(({ requests }) => requests.length)).to.eql(asked);
    });

    it('has no password, hidden field or token in its snapshots, and costs the application no request', () => {
      const html = readFileSync(path.join(folder, 'trace.html'), 'utf8');
      const data = /<script id="data".*?<\/script>/s.exec(html)[0];
      for (const secret of ['hunter2', 'from-the-server', 'csrf-123']) expect(data).not.to.contain(secret);
      expect(html).not.to.contain('a-789');
      expect(sites[0].requests.filter((request) => /logo|own.css/.test(request))).to.have.members([
        'GET /own.css',
        'GET /logo.png',
      ]);
    });
  });
}
