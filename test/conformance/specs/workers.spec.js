import { once } from 'node:events';
import { expect } from 'selenaut';
import { WebSocketServer } from 'ws';
import { failure, show } from '../site.js';

const script = (code) => (_, response) => response.writeHead(200, { 'content-type': 'text/javascript' }).end(code);
const text = (body) => (_, response) => response.writeHead(200, { 'cache-control': 'no-store' }).end(body);
const GET = `(url) => fetch(url).then((answer) => answer.text(), () => 'failed')`;

const SERVICE_WORKER = {
  'sw.js': script(`onactivate = (event) => event.waitUntil(clients.claim());
    onfetch = (event) => event.respondWith(event.request.url.endsWith('own') ? new Response('worker') : fetch(event.request).catch(Response.error));`),
  data: text('server'),
};
const REGISTER = `<script>navigator.serviceWorker.register('sw.js'); navigator.serviceWorker.oncontrollerchange = () => say('ready')</script>`;
const get = (browser, url) => browser.evaluate(`(${GET})('${url}')`);

describe('Workers and sockets @network @workers', () => {
  it('a service worker goes on answering beside routes', async function () {
    await expect((await show(this, REGISTER, SERVICE_WORKER)).out).to.have.text('ready');
    await this.browser.route('**/*.woff2', { abort: true });
    expect(await get(this.browser, 'own')).to.equal('worker');
    if (this.config.channel !== 'cdp') return;
    await this.browser.route('**/data', { body: 'route' });
    expect(await get(this.browser, 'data')).to.equal('route');
  });

  it('offline mode holds for what a service worker fetches @offlineWorkers', async function () {
    await expect((await show(this, REGISTER, SERVICE_WORKER)).out).to.have.text('ready');
    await this.browser.setOffline();
    expect([await get(this.browser, 'own'), await get(this.browser, 'data')]).to.eql(['worker', 'failed']);
    await this.browser.setOffline(false);
    expect(await get(this.browser, 'data')).to.equal('server');
  });

  it('offline mode is refused where it would not hold @noOfflineWorkers', async function () {
    await expect((await show(this, REGISTER, SERVICE_WORKER)).out).to.have.text('ready');
    expect(await failure(() => this.browser.setOffline())).to.contain('offline mode on a page with a service worker');
  });

  it('offline mode holds for dedicated, nested and shared workers @offlineWorkers', async function () {
    const answer = `(port) => (port.onmessage = async () => port.postMessage(await (${GET})('data')))`;
    await show(
      this,
      `<script>const ports = [new Worker('own.js'), new Worker('outer.js'), new SharedWorker('shared.js').port];
       const ask = (port) => new Promise((resolve) => { port.onmessage = ({ data }) => resolve(data); port.postMessage(0) })</script>`,
      {
        'own.js': script(`(${answer})(self)`),
        'outer.js': script(
          `const inner = new Worker('own.js'); onmessage = () => inner.postMessage(0); inner.onmessage = ({ data }) => postMessage(data)`,
        ),
        'shared.js': script(`onconnect = ({ ports }) => (${answer})(ports[0])`),
        data: text('server'),
      },
    );
    const ask = () => this.browser.evaluate('Promise.all(ports.map(ask))');
    expect(await ask()).to.eql(['server', 'server', 'server']);
    await this.browser.setOffline();
    expect(await ask()).to.eql(['failed', 'failed', 'failed']);
    await this.browser.setOffline(false);
    expect(await ask()).to.eql(['server', 'server', 'server']);
  });

  it('offline mode cuts open WebSockets, in pages and workers, and lets no new one open', async function () {
    const server = new WebSocketServer({ host: '127.0.0.1', port: 0 });
    await once(server, 'listening');
    this.defer(() => server.close());
    const heard = [];
    server.on('connection', (socket) => socket.on('message', (data) => heard.push(String(data))));
    const connect = `new WebSocket('ws://127.0.0.1:${server.address().port}')`;
    const { out } = await show(
      this,
      `<script>const [socket, worker] = [${connect}, new Worker('worker.js')];
       socket.onopen = socket.onclose = ({ type }) => say(type); worker.onmessage = ({ data }) => say(data);
       const another = () => new Promise((resolve) => { const next = ${connect}; next.onopen = next.onerror = ({ type }) => resolve(type) })</script>`,
      {
        'worker.js': script(
          `const socket = ${connect}; socket.onopen = socket.onclose = ({ type }) => postMessage(type); onmessage = () => socket.send('worker')`,
        ),
      },
    );
    await expect(out).to.have.text('open open');
    await this.browser.setOffline();
    await this.browser.evaluate(`void [socket.send('page'), worker.postMessage(0)]`);
    await expect(out).to.have.text('open open close close');
    expect(await this.browser.evaluate('another()')).to.equal('error');
    await this.browser.setOffline(false);
    expect(await this.browser.evaluate('another()')).to.equal('open');
    expect(heard).to.eql([]);
  });

  it('a handler can remove its own route and add another, and its answer still counts', async function () {
    const { self } = await show(this, '', { status: '<h1>Up</h1>', data: text('server') });
    const remove = await this.browser.route('**/status', async () => {
      await remove();
      await (
        await this.browser.route('**/other', { abort: true })
      )();
      return { status: 503, body: '<h1>Down</h1>' };
    });
    for (const state of ['Down', 'Up']) {
      await this.browser.open(`${self}/status`);
      await expect(this.browser.find('h1')).to.have.text(state);
    }
    const once = await this.browser.route('**/data', async () => {
      await once();
      return { body: 'route', delay: 50 };
    });
    expect([await get(this.browser, 'data'), await get(this.browser, 'data')]).to.eql(['route', 'server']);
  });
});
