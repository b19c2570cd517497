import { expect } from 'selenaut';
import { failure, serve, show } from '../site.js';

const HTML = { 'content-type': 'text/html; charset=utf-8' };
const never = () => {};
const redirect = (location) => (_, response) => response.writeHead(302, { location }).end();
const gone = (_, response) =>
  response.writeHead(410, { ...HTML, 'X-Mark': 'gone' }).end('<iframe src="index"></iframe>');

describe('A document', () => {
  it('is opened as far as until says @network', async function () {
    const { self } = await serve({
      image: `<img src="never"><script defer src="late.js"></script>`,
      'late.js': (_, response) => setTimeout(() => response.end('window.hasRun = true'), 200),
      endless: (_, response) => response.writeHead(203, HTML).write('<p>Endless</p>'),
      never,
    });
    await this.browser.open(`${self}/image`, { until: 'dom' });
    expect(await this.browser.evaluate('[document.readyState, window.hasRun]')).to.eql(['interactive', true]);
    await this.browser.open(`${self}/endless`, { until: 'commit' });
    expect(await this.browser.url()).to.equal(`${self}/endless`);
    expect((await this.browser.response()).status).to.equal(203);
    expect(await failure(() => this.browser.open(`${self}/image`, { until: 'load', timeout: 500 }))).to.contain(
      'has not finished loading',
    );
    const broken = await serve({ index: (request) => request.socket.destroy() });
    const openBroken = () => this.browser.open(`${broken.self}/index`, { until: 'commit' });
    expect(await failure(openBroken)).to.contain('cannot be loaded');
    // A load that has been given up may still arrive, and is not the one that was asked for.
    await failure(() => this.browser.open(`${self}/image`, { timeout: 1 }));
    expect(await failure(openBroken)).to.contain('cannot be loaded');
  });

  it('tells the response that it came from', async function () {
    expect(await failure(() => this.browser.response())).to.contain('shows no page from a server');
    const { self, find } = await show(this, '<a href="hop">Go</a>', { hop: redirect('gone'), gone });
    expect(await this.browser.response()).to.include({ url: `${self}/index`, status: 200 });
    await find('a').click();
    await this.browser.evaluate(() => history.replaceState(null, '', 'elsewhere'));
    const response = await this.browser.response();
    expect(response).to.include({ url: `${self}/gone`, status: 410 });
    if (this.config.channel === 'webdriver')
      expect(() => response.headers).to.throw("does not support more of a document's response");
    else expect(response.headers['x-mark']).to.equal('gone');
    if (this.config.channel === 'cdp') expect(await response.text()).to.contain('<iframe');
    await this.browser.back();
    expect(await this.browser.response()).to.include({ url: `${self}/index`, status: 200 });
    expect(await failure(() => this.browser.open(self, { until: 'DOM' }))).to.contain('Did you mean "dom"?');
  });

  it("opens though a frame is refused, and the browser's own notices are no page errors", async function () {
    const refused = (_, response) =>
      response.writeHead(200, { 'content-type': 'text/html', 'x-frame-options': 'DENY' }).end('No');
    const { find } = await show(
      this,
      `<h1>Shop</h1><iframe src="refused"></iframe><img src="slow?wait=500"><link rel="stylesheet" href="slow">
      <form><input name="a" required hidden><input pattern="[a-z-]+" value="a"></form><script>
        document.forms[0].reportValidity();
        new DOMParser().parseFromString('<a>', 'text/xml');
      </script>`,
      { refused, slow: '' },
    );
    await expect(find('h1')).to.have.text('Shop');
    expect(await this.browser.evaluate(() => document.readyState)).to.equal('complete');
  });

  it('cannot be opened in part on plain WebDriver @noNetwork', async function () {
    const { self } = await serve({ index: '' });
    await this.browser.open(`${self}/index`, { until: 'load' });
    expect(await failure(() => this.browser.open(`${self}/index`, { until: 'dom' }))).to.contain(
      'The webdriver channel does not support until: "dom"',
    );
  });
});
