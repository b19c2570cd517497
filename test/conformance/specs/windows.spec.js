import { expect } from 'selenaut';
import { BRIEFLY, failure, serve, show } from '../site.js';

const sizeOf = (png) => [png.readUInt32BE(16), png.readUInt32BE(20)];

describe('Navigation', () => {
  it('goes through the history', async function () {
    const { find, self } = await show(this, '<a href="next">Next</a>', { next: '<input>' });
    await find('a').click();
    await expect(this.browser).to.have.title('next');
    await this.browser.back();
    expect([await this.browser.title(), await this.browser.url()]).to.eql(['index', `${self}/index`]);
    await this.browser.forward();
    await this.browser.evaluate(() => (window.mark = 1));
    await this.browser.reload();
    expect(await this.browser.evaluate(() => [document.title, window.mark])).to.eql(['next', undefined]);
    await this.browser.open(`${self}/next#part`);
    await expect(this.browser).to.have.url(/#part$/);
  });

  it('follows a redirect by script during load', async function () {
    const { self } = await serve({ index: `<script>location.replace('{other}/next')</script>`, next: '<p>There</p>' });
    await this.browser.open(`${self}/index`);
    await expect(this.browser.find('p')).to.have.text('There');
  });

  it('names a page that cannot be loaded, and goes on @loadFailures', async function () {
    const { self } = await serve({ index: 'Fine', broken: (request) => request.socket.destroy(), never: () => {} });
    expect(await failure(() => this.browser.open(`${self}/broken`))).to.contain(`${self}/broken cannot be loaded`);
    expect(await failure(() => this.browser.open(`${self}/never`, { timeout: 500 }))).to.contain(
      'has not finished loading',
    );
    expect(await failure(() => this.browser.open('/cart'))).to.contain('set "baseUrl"');
    await this.browser.open(`${self}/index`);
    await expect(this.browser).to.have.text('Fine');
  });

  it('answers basic authentication for one origin only @basicAuth', async function () {
    const guarded = (request, response) => {
      const given = Buffer.from(request.headers.authorization?.slice(6) ?? '', 'base64').toString();
      if (given === 'ada:p@ss:w0rd') response.writeHead(200, { 'content-type': 'text/html' }).end('<p>Welcome</p>');
      else
        response
          .writeHead(401, { 'www-authenticate': 'Basic realm="x"', 'content-type': 'text/html' })
          .end('<p>No</p>');
    };
    const { self, other } = await serve({
      guarded,
      echo: (request, response) => response.end(`[${request.headers.authorization ?? ''}]`),
    });
    await this.browser.open(`${self.replace('//', '//ada:p%40ss%3Aw0rd@')}/guarded`);
    await expect(this.browser.find('p')).to.have.text('Welcome');
    await this.browser.open(`${other}/echo`);
    await expect(this.browser).to.have.text('[]');
  });
});

describe('Windows @windows', () => {
  it('opens, uses and closes pop-ups', async function () {
    const { find, out } = await show(
      this,
      `<button onclick="window.open('popup?wait=100', '', 'width=400,height=400')">Open</button><a href="{other}/popup" target="_blank">Tab</a>`,
      {
        popup: `<button onclick="opener.say('answered'); window.close()">Done</button>`,
      },
    );
    const popup = await this.browser.popup(() => find('button').click());
    expect(await popup.title()).to.equal('popup');
    await popup.find('button').click();
    await expect(out).to.have.text('answered');

    const tab = await this.browser.popup(() => find('a').click());
    await expect(tab).to.have.url(/localhost/);
    expect(await this.browser.windows()).to.have.ordered.members([this.browser, tab]);
    await tab.close();
    expect(await failure(() => tab.find('button').click())).to.contain('the window is closed');
    expect(await failure(() => this.browser.popup(() => {}, BRIEFLY))).to.contain('no window opened');
  });

  it('answers dialogs @dialogs', async function () {
    const { find, out } = await show(
      this,
      `<button id="c" onclick="say(confirm('Sure?'))">c</button><button id="p" onclick="setTimeout(() => say(prompt('Name?')), 100)">p</button>`,
    );
    expect((await this.browser.acceptDialog(() => find('#c').click())).message).to.equal('Sure?');
    await this.browser.dismissDialog(() => find('#c').click());
    await this.browser.acceptDialog(() => find('#p').click(), { text: 'Ada' });
    await find('#c').click();
    await expect(out).to.have.text('true false Ada false');
    expect(await this.browser.evaluate(() => confirm('Unasked'))).to.equal(false);
    expect(await failure(() => this.browser.acceptDialog(() => {}, BRIEFLY))).to.contain('no dialog opened');
  });

  it('leaves a page that asks to stay', async function () {
    const { find, self } = await show(
      this,
      `<input><script>onbeforeunload = (event) => event.preventDefault()</script>`,
      { next: '' },
    );
    await find('input').type('x');
    await this.browser.open(`${self}/next`);
    await expect(this.browser).to.have.title('next');
  });

  it('downloads only complete files @downloads', async function () {
    const bytes = Buffer.from(Array.from({ length: 300_000 }, (_, at) => at % 251));
    const file = (_, response) => {
      response
        .writeHead(200, {
          'content-type': 'application/octet-stream',
          'content-disposition': 'attachment; filename="data.bin"',
        })
        .write(bytes.subarray(0, 100_000));
      setTimeout(() => response.end(bytes.subarray(100_000)), 700);
    };
    const { find } = await show(
      this,
      '<a id="a" href="file">Get</a><a id="b" download="note.txt" href="data:text/plain,hi">Note</a>',
      { file },
    );
    const download = await this.browser.download(() => find('#a').click());
    expect([download.name, download.data.equals(bytes)]).to.eql(['data.bin', true]);
    for (let round = 0; round < 2; round++) {
      const note = await this.browser.download(() => find('#b').click());
      expect([note.name, note.text()]).to.eql(['note.txt', 'hi']);
    }
  });

  it('takes screenshots of the viewport and of elements', async function () {
    const box = '<div id="box" style="width:120px;height:40px;background:red"></div>';
    const { find } = await show(this, `<div style="height:2000px"></div>${box}<iframe src="{other}/inner"></iframe>`, {
      inner: box,
    });
    expect(await this.browser.evaluate(() => [innerWidth, innerHeight])).to.eql([1280, 720]);
    expect(sizeOf(await this.browser.screenshot())[1]).to.equal(720);
    expect(sizeOf(await find('#box').screenshot())).to.eql([120, 40]);
    expect(sizeOf(await this.browser.frame('iframe').find('#box').screenshot())).to.eql([120, 40]);
  });

  it('takes a screenshot of the whole page @fullPage', async function () {
    await show(this, '<style>body,p{margin:0}</style><div style="height:3000px"></div>');
    expect(sizeOf(await this.browser.screenshot({ fullPage: true }))[1]).to.equal(3000);
  });

  it('gives an alias its device, locale and time zone @emulation @beyondW3c', async function () {
    const phone = await this.newBrowser('swiss-phone');
    await show(
      { browser: phone },
      `<meta name="viewport" content="width=device-width"><button onclick="say('tapped')">Go</button>`,
    );
    const seen = await phone.evaluate(() => [
      innerWidth,
      innerHeight,
      navigator.language,
      Intl.DateTimeFormat().resolvedOptions().timeZone,
    ]);
    expect(seen).to.eql([375, 667, 'de-CH', 'Asia/Tokyo']);
    await phone.find('button').click();
    await expect(phone.find('#out')).to.have.text('tapped');
  });
});
