import { once } from 'node:events';
import http from 'node:http';
import { expect } from 'chai';
import { Resource, ResourceError } from '../../dist/index.js';
import { run, site } from '../runner/harness.js';
import { eventually } from '../support/project.js';

/** Echoes each request. The query asks for a status, a redirect, a cookie, or no answer at all. */
async function echoServer() {
  const seen = [];
  const server = http.createServer(async (request, response) => {
    let body = '';
    for await (const chunk of request) body += chunk;
    const query = new URL(request.url, 'http://x').searchParams;
    const echo = { method: request.method, url: request.url, headers: request.headers, body };
    seen.push({ ...echo, at: performance.now() });
    if (query.has('hang')) return;
    if (query.has('to')) response.setHeader('location', query.get('to'));
    if (query.has('cookie')) response.setHeader('set-cookie', query.getAll('cookie'));
    const isPage = request.url === '/page';
    response
      .writeHead(Number(query.get('status') ?? 200), { 'content-type': isPage ? 'text/html' : 'application/json' })
      .end(isPage ? '<p>Page' : JSON.stringify(echo));
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return { url: `http://127.0.0.1:${server.address().port}`, seen, close: () => server.close().closeAllConnections() };
}

const refusal = (call) =>
  call.then(
    () => expect.fail('It did not reject'),
    (error) => error,
  );

describe('Resource', () => {
  let server, other, photo;
  const DESCRIPTION = {
    get: { method: 'GET', url: '/photo/{id}/{size=medium}', check: { id: Resource.REQUIRED, size: /small|medium/ } },
    post: { method: 'POST', url: '/photo' },
    form: { method: 'PUT', url: '/photo', type: 'form' },
  };
  beforeEach(async () => {
    [server, other] = [await echoServer(), await echoServer()];
    photo = new Resource(DESCRIPTION, { baseUrl: `${server.url}/api` });
  });
  afterEach(() => [photo.abort(), server.close(), other.close()]);

  it('fills in, escapes and checks parameters', async () => {
    const { status, headers, body } = await photo.get({ id: 1 });
    expect([status, headers['content-type'], body.url]).to.eql([200, 'application/json', '/api/photo/1/medium']);
    expect((await photo.invoke('get', { id: 'a/b?#', size: 'small', tag: ['x y', 0] })).body.url).to.equal(
      '/api/photo/a%2Fb%3F%23/small?tag=x+y&tag=0',
    );
    expect((await photo.map('remove', 'DELETE', '/photo/{id}').remove({ id: 0 })).body).to.include({
      method: 'DELETE',
      url: '/api/photo/0',
    });
    const refusals = [
      [{}, '"id" of get (/photo/{id}/{size=medium}) is missing'],
      [{ id: 1, size: 'smallest' }, '"size" of get'],
      [{ id: '..' }, 'cannot be ".."'],
      [{ id: {} }, 'must be text'],
    ];
    for (const [params, message] of refusals) expect((await refusal(photo.get(params))).message).to.contain(message);
    expect(server.seen).to.have.length(3);
    expect(() => new Resource({ abort: DESCRIPTION.post })).to.throw('that name is taken');
  });

  it('sends JSON, form and raw bodies, as configureRequest leaves them', async () => {
    photo.configureRequest((request, action) => request.headers.set('x-action', action));
    const sent = async (call) =>
      (({ body }) => [body.headers['x-action'], body.headers['content-type']?.split(';')[0], body.body])(await call);
    expect(await sent(photo.post({}, { a: [1] }))).to.eql(['post', 'application/json', '{"a":[1]}']);
    expect(await sent(photo.form({}, { a: 'b c', d: [1, 2] }))).to.eql([
      'form',
      'application/x-www-form-urlencoded',
      'a=b+c&d=1&d=2',
    ]);
    expect(await sent(photo.post(null, Buffer.from('raw'), { headers: { 'Content-Type': 'image/png' } }))).to.eql([
      'post',
      'image/png',
      'raw',
    ]);
  });

  it('rejects from 400 on, with the body, and tells its listeners', async () => {
    const events = [];
    for (const name of ['success', 'error', 'getSuccess', 'postError'])
      photo.on(name, ({ id, response }) => events.push([name, id, response.status]));
    const good = photo.get({ id: 1 });
    await good;
    const bad = photo.post({ status: 400 });
    const error = await refusal(bad);
    expect(error).to.be.instanceOf(ResourceError).and.include({ status: 400 });
    expect([error.body.method, error.stack]).to.satisfy(
      ([method, stack]) => method === 'POST' && stack.includes('resource.test.js'),
    );
    expect(events).to.eql([
      ['getSuccess', good.id, 200],
      ['success', good.id, 200],
      ['postError', bad.id, 400],
      ['error', bad.id, 400],
    ]);
    expect(good.id).not.to.equal(bad.id);
    expect(() => photo.on('gotSuccess', () => {})).to.throw('Did you mean "getSuccess"?');
  });

  it('aborts, times out, and names a server that is down', async () => {
    const [first, second] = [photo.post({ hang: 1 }), photo.post({ hang: 1 }, null, { timeout: 50 })];
    photo.abort(first.id);
    expect((await Promise.all([refusal(first), refusal(second)])).map(({ name }) => name)).to.eql([
      'AbortError',
      'TimeoutError',
    ]);
    other.close();
    expect((await refusal(new Resource(DESCRIPTION, { baseUrl: other.url }).post())).message).to.match(
      /^POST http.* failed: .*ECONNREFUSED/,
    );
  });

  it('needs no catch for an error that a listener hears', async () => {
    const heard = new Promise((resolve) => photo.on('postError', resolve));
    const { id } = photo.post({ status: 500 });
    expect(await heard).to.include({ id, action: 'post' });
  });

  it('refreshes, polls, and keeps the latest body in a store', async () => {
    const store = photo.store('get');
    const changes = [];
    store.on('change', (model, previous) => changes.push([model.url, previous?.url]));
    await photo.get({ id: 1 });
    await photo.refresh('get');
    const polling = photo.poll('get', 5, { id: 2 });
    await eventually(() => server.seen.length >= 5, 'three polls');
    polling.stop();
    expect(changes).to.eql([
      ['/api/photo/1/medium', undefined],
      ['/api/photo/2/medium', '/api/photo/1/medium'],
    ]);
    expect(store.model.url).to.equal('/api/photo/2/medium');
    expect(() => photo.poll('get', 5, {})).to.throw('is missing');
  });

  it('backs off a long poll that fails', async () => {
    photo.longPoll('post', { status: 503 });
    await eventually(() => server.seen.length >= 4, 'four tries');
    server.seen
      .slice(1, 4)
      .forEach(({ at }, before) => expect(at - server.seen[before].at).to.be.at.least(48 * 2 ** before));
  });

  it('takes no credential along a redirect to another origin', async () => {
    const api = new Resource(
      { get: { method: 'GET', url: '/' }, post: { method: 'POST', url: '/' } },
      { baseUrl: server.url.replace('//', '//ada:pw%40@'), headers: { 'x-api-key': 'k', cookie: 'a=1' } },
    );
    const credentials = ({ body }) => ['authorization', 'x-api-key', 'cookie'].map((name) => body.headers[name]);
    expect(credentials(await api.get({ status: 302, to: '/near' }))).to.eql([`Basic ${btoa('ada:pw@')}`, 'k', 'a=1']);
    expect(credentials(await api.get({ status: 302, to: `${other.url}/far` }))).to.eql([
      undefined,
      undefined,
      undefined,
    ]);
    expect((await refusal(api.post({ status: 307, to: other.url }, { password: 'hunter2' }))).message).to.contain(
      'is not sent to another origin',
    );
    expect(other.seen).to.have.length(1);
  });

  for (const flags of [
    ['--channel', 'cdp'],
    ['--channel', 'webdriver'],
    ['--browser', 'firefox'],
  ]) {
    it(`in a test, shares cookies both ways, shows as steps and stops polling, with ${flags.join(' ')}${flags[1] === 'cdp' ? '' : ' @extended'}`, async () => {
      const spec = `import { expect, TestCase } from 'selenaut';
let polls = 0, atEnd;
export class Api extends TestCase {
  api = this.resource({ get: { method: 'GET', url: '/echo' }, post: { method: 'POST', url: '/echo' } });
  async testCookies() {
    await this.api.post({ cookie: 'from-api=1; Path=/; Max-Age=60' }, { password: 'hunter2-secret' });
    await this.browser.open('/page');
    expect(await this.browser.evaluate(() => [document.cookie, (document.cookie = 'from-page=2')][0])).to.equal('from-api=1');
    expect((await this.api.get({ cookie: 'from-api=; Path=/; Max-Age=0' })).body.headers.cookie.split('; ')).to.have.members(['from-api=1', 'from-page=2']);
    expect(await this.browser.evaluate('document.cookie')).to.equal('from-page=2');
    expect((await this.api.get({ status: 302, to: '${other.url}/' })).body.headers.cookie).to.equal(undefined);
    this.defer(() => this.api.get({ last: 1 }));
  }
  async testOddCookies() {
    const ignored = ['a=1; SameSite=None', '__Host-b=1; Path=/', '__Secure-c=1', 'd=' + 'x'.repeat(5000), 'e=1; Domain=example.com', 'f=1; Partitioned', '=g=1'];
    await this.browser.open('/page');
    await this.api.get({ cookie: [...ignored, 'far=1; Expires=Fri, 31 Dec 9999 23:59:59 GMT', 'sid=7'] });
    expect((await this.api.get()).body.headers.cookie.split('; ')).to.have.members(['far=1', 'sid=7']);
  }
  async testPolls() {
    await new Promise((resolve) => { this.api.on('success', () => ++polls === 3 && resolve()); this.api.poll('get', 1); });
  }
  async testHasStoppedPolling() {
    atEnd = polls;
    for (let count = 0; count < 5; count++) await this.api.get();
    expect(polls).to.equal(atEnd);
  }
  testFails() { return this.api.post({ status: 409 }, { password: 'hunter2-secret' }); } // refused
}`;
      const { passed, failed, test, at, read } = await run(
        site({ 'specs/a.spec.js': spec }, { baseUrl: server.url }),
        'selenaut run',
        flags,
      );
      for (const name of ['Cookies', 'OddCookies', 'Polls', 'HasStoppedPolling']) passed(`Api test${name}`);
      failed('Api testFails', `POST ${server.url}/echo?status=409 answered 409`, at('specs/a.spec.js', 'refused'));
      expect(test('Api testCookies').attempts[0].steps.at(-1).title).to.equal(`GET ${server.url}/echo?last=1: 200`);
      expect(read('reports/results.json')).not.to.contain('hunter2');
    });
  }
});
