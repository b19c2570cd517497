import { expect, TestCase } from 'selenaut';
import { failure, serve, show } from '../site.js';

const echo = async (request, response) => {
  let body = '';
  for await (const chunk of request) body += chunk;
  response.writeHead(200, { 'content-type': 'application/json', 'cache-control': 'max-age=600' });
  response.end(JSON.stringify({ method: request.method, mark: request.headers['x-mark'], body }));
};

const ask = (scope, url, init = {}) =>
  scope.evaluate(
    (url, init) =>
      fetch(url, init).then(
        async (answer) => `${answer.status} ${await answer.text()}`,
        () => 'failed',
      ),
    url,
    init,
  );

describe('Network @network', () => {
  it('answers a request, also a cached one and one to another origin', async function () {
    const { self, other } = await show(this, '', { api: echo });
    expect(await ask(this.browser, 'api')).to.contain('GET');
    const remove = await this.browser.route('**/api', { json: { name: 'Grüße' } });
    await this.browser.route(`PUT ${other}/*`, (request) => ({ status: 201, body: `got ${request.json().id}` }));
    expect(await ask(this.browser, 'api')).to.equal('200 {"name":"Grüße"}');
    expect(await ask(this.browser, 'api?page=2')).to.equal('200 {"name":"Grüße"}');
    expect(
      await ask(this.browser, `${other}/none`, { method: 'PUT', headers: { 'x-mark': '1' }, body: '{"id":7}' }),
    ).to.equal('201 got 7');
    await remove();
    expect(await ask(this.browser, 'api?page=3')).to.contain('GET');
    await this.browser.route(/\/page$/, { body: '<title>Routed</title>' });
    await this.browser.open(`${self}/page`);
    await expect(this.browser).to.have.title('Routed');
  });

  it('changes, delays and aborts a request', async function () {
    await show(this, '', { api: echo });
    await this.browser.route('**/api?change', { request: { headers: { 'X-Mark': 'yes' }, body: 'a longer body' } });
    await this.browser.route('**/api?abort', { abort: true });
    await this.browser.route('**/api?slow', { delay: 300 });
    await this.browser.route('**', () => {});
    expect(await ask(this.browser, 'api?change', { method: 'POST', body: 'old' })).to.equal(
      '200 {"method":"POST","mark":"yes","body":"a longer body"}',
    );
    expect(await ask(this.browser, 'api?abort')).to.equal('failed');
    const began = Date.now();
    expect(await ask(this.browser, 'api?slow')).to.contain('200');
    expect(Date.now() - began).to.be.at.least(300);
    expect(await failure(() => this.browser.route('**', { josn: 1 }))).to.contain('Did you mean "json"?');
  });

  it('routes frames and new windows, and no second user', async function () {
    await this.browser.route('**/api', { body: 'routed' });
    const { self } = await show(this, '<iframe src="{other}/inner"></iframe>', { inner: '', api: echo });
    const [tab, second] = [await this.browser.newWindow(), await this.newBrowser()];
    for (const each of [tab, second]) await each.open(`${self}/inner`);
    for (const scope of [this.browser.frame('iframe'), tab]) expect(await ask(scope, 'api')).to.equal('200 routed');
    expect(await ask(second, 'api')).to.contain('GET');
  });

  it('waits for a response, and reads its body', async function () {
    const { find } = await show(
      this,
      `<button onclick="fetch('none').then(() => fetch('api', { method: 'POST', body: 'hello' })).then((answer) => answer.text())">Go</button>`,
      { api: echo },
    );
    const click = () => find('button').click();
    const response = await this.browser.waitForResponse('POST **/api', click);
    expect([response.status, response.headers['content-type'], (await response.json()).body]).to.eql([
      200,
      'application/json',
      'hello',
    ]);
    const [missing] = await Promise.all([this.browser.waitForResponse(({ status }) => status === 404), click()]);
    expect(missing.url).to.match(/none$/);
    expect(await failure(() => this.browser.waitForResponse('**/apo', click, { timeout: 1000 }))).to.match(
      /no response fits; the last were:[^]*POST .*api 200/,
    );
  });

  it('waits for a response that the page does not read, or leaves at once', async function () {
    const unread = (_, response) => response.writeHead(202, { 'cache-control': 'no-store' }).end('x'.repeat(100));
    const { find } = await show(
      this,
      `<button onclick="fetch('api').then((answer) => answer.json()).then(() => (location = 'next'))">Go</button>`,
      { api: echo, unread, next: '' },
    );
    expect(
      (await this.browser.waitForResponse('**/unread', () => this.browser.evaluate(() => void fetch('unread')))).status,
    ).to.equal(202);
    const response = await this.browser.waitForResponse('**/api', () => find('button').click());
    await expect(this.browser).to.have.title('next');
    expect((await response.json()).method).to.equal('GET');
  });

  it('goes offline and back', async function () {
    await show(this, '', { api: echo });
    await this.browser.setOffline();
    expect([await ask(this.browser, 'api'), await this.browser.evaluate('navigator.onLine')]).to.eql(['failed', false]);
    await this.browser.setOffline(false);
    expect(await ask(this.browser, 'api')).to.contain('200');
  });
});

export class RoutesEndWithTheTest extends TestCase {
  static options = { isolation: 'class', tags: ['network'] };

  async testRoutes() {
    await this.browser.open(`${(await serve({ index: '', api: echo })).self}/index`);
    await this.browser.route('**/api', { status: 500 });
    expect(await ask(this.browser, 'api')).to.equal('500 ');
    await this.browser.setOffline();
  }

  async testFindsNone() {
    expect(await ask(this.browser, 'api')).to.contain('200');
  }
}

describe('Network control is refused by name @noNetwork', () => {
  it('on plain WebDriver', async function () {
    expect(await failure(() => this.browser.route('**', {}))).to.contain(
      'The webdriver channel does not support network control',
    );
  });
});
