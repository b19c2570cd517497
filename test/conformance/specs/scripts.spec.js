import { By, WebDriver } from 'selenium-webdriver';
import { expect } from 'selenaut';
import { BRIEFLY, failure, OUT, serve, show } from '../site.js';

const FORM = `<label>Name <input id="f"></label><select id="s"><option>a<option>b</select><button id="b">Send</button>${OUT}`;
const WIRING = `<script>const button = b, field = f, output = out; button.onclick = () => (output.textContent = field.value)</script>`;

async function useForm(browser) {
  await browser.find('label=Name').fill('Ada');
  await browser.find('#s').select('b');
  await browser.find('role=button[name="Send"]').click();
}

describe('evaluate', () => {
  it('passes values both ways, and waits for promises', async function () {
    await show(this, '<script>window.app = { version: 7 }</script>');
    const value = { text: '"\\\n\u2028</script>🚀', list: [1, null, true], when: new Date(5), nan: NaN, big: 10n };
    expect(await this.browser.evaluate(async (given) => given, value)).to.eql(value);
    expect(
      await this.browser.evaluate(() => new Promise((resolve) => setTimeout(resolve, 900, window.app.version))),
    ).to.equal(7);
    expect(await this.browser.evaluate(() => {})).to.equal(undefined);
    expect(await this.browser.evaluate('app.version + 1;')).to.equal(8);
  });

  it('takes locators, and calls back', async function () {
    const { find } = await show(this, '<p id="p">Hi</p>');
    expect(await find('#p').evaluate((element, suffix) => element.id + suffix, '!')).to.equal('p!');
    const heard = [];
    const sum = await this.browser.evaluate(
      async (element, double) => (await double(1)) + (await double(element.textContent.length)),
      find('#p'),
      (n) => heard.push(n) && n * 2,
    );
    expect([sum, heard]).to.eql([6, [1, 2]]);
    expect(await this.browser.evaluateAsync((ms, done) => setTimeout(() => done('late'), ms), 50)).to.equal('late');
  });

  it('lets workers run', async function () {
    await show(this, '', {
      'worker.js': (_, response) =>
        response.writeHead(200, { 'content-type': 'text/javascript' }).end('postMessage(5)'),
    });
    expect(
      await this.browser.evaluateAsync((done) => (new Worker('worker.js').onmessage = ({ data }) => done(data))),
    ).to.equal(5);
  });

  it('reports what went wrong, and does not run twice', async function () {
    await show(this, '', { next: '' });
    expect(await failure(() => this.browser.evaluate(() => window.no.such))).to.match(
      /it threw in the page: TypeError/,
    );
    expect(await failure(() => this.browser.evaluate(() => Promise.reject(new Error('No stock'))))).to.contain(
      'No stock',
    );
    expect(await failure(() => this.browser.evaluate(() => document.body))).to.contain('holds a DOM node');
    const leave = () =>
      new Promise(() => ((sessionStorage.runs = Number(sessionStorage.runs ?? 0) + 1), (location.href = 'next')));
    expect(await failure(() => this.browser.evaluate(leave))).to.contain('navigated');
    await expect(this.browser).to.have.title('next');
    expect(await this.browser.evaluate(() => sessionStorage.runs)).to.equal('1');
  });
});

describe('In-page code works @builtIns', () => {
  it('under a strict content security policy', async function () {
    const { self } = await serve(
      { index: FORM },
      { 'content-security-policy': "default-src 'none'; require-trusted-types-for 'script'" },
    );
    await this.browser.open(`${self}/index`);
    await useForm(this.browser);
    await expect(this.browser.find('#f')).to.have.value('Ada');
    expect(await this.browser.evaluate((n) => n + document.forms.length, 1)).to.equal(1);
  });

  const HOSTILE = {
    'old libraries': `Array.prototype.toJSON = () => 'x'; Array.from = (x) => []; Object.prototype.extra = 1; JSON.stringify = () => '?'; String.prototype.trim = () => ''; Array.prototype.find = Array.prototype.flatMap = null;`,
    'fake timers': `setTimeout = setInterval = requestAnimationFrame = () => 0; Date.now = performance.now = () => 0; MutationObserver = undefined;`,
    'its own globals': `class Map {} function Set() {} var Node = 1, Event = null, CSS = 2; window.getComputedStyle = () => ({});`,
    'a patched DOM': `document.querySelectorAll = Document.prototype.elementFromPoint = () => null; Element.prototype.getBoundingClientRect = Element.prototype.matches = () => { throw new Error('patched') }; EventTarget.prototype.addEventListener = () => {};`,
    'its own Promise': `window.Promise = function () { throw new Error('not this one') };`,
  };
  for (const [name, script] of Object.entries(HOSTILE)) {
    it(`on a page with ${name}`, async function () {
      const { self } = await serve({ index: `${FORM}${WIRING}<script>${script}; window.mine = Array.from</script>` });
      await this.browser.open(`${self}/index`);
      await useForm(this.browser);
      await expect(this.browser.find('#out')).to.have.text('Ada');
      expect(await failure(() => this.browser.find('text=Sent').click(BRIEFLY))).to.contain(
        'try role=button[name="Send"]',
      );
      expect(await this.browser.evaluate(() => [window.mine === Array.from, { a: [1] }, window.length])).to.eql([
        true,
        { a: [1] },
        0,
      ]);
    });
  }
});

describe('driver()', () => {
  it("is selenium-webdriver's, on the test's window @driver", async function () {
    const { find, out } = await show(
      this,
      `<button onclick="say('by driver')">Go</button><iframe srcdoc="<p id=in>inner</p>"></iframe>`,
    );
    const driver = await this.browser.driver();
    expect(driver).to.be.instanceOf(WebDriver);
    await driver.findElement(By.css('button')).click();
    await driver.switchTo().frame(0);
    expect(await driver.findElement(By.id('in')).getText()).to.equal('inner');
    await find('button').click();
    await expect(out).to.have.text('by driver by driver');
    expect(await failure(() => driver.quit())).to.contain('Selenaut quits the driver itself');
  });
});
