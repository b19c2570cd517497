import { EventEmitter, once } from 'node:events';
import { PassThrough } from 'node:stream';
import { expect, TestCase } from 'selenaut';
import { failure, show } from '../site.js';

const mark = (request, response) =>
  response.writeHead(200, { 'content-type': 'text/html' }).end(`<p>[${request.headers['x-mark'] ?? ''}]</p>`);
const MARK = `fetch('mark').then((answer) => answer.text())`;
const CHAT = `<script>
  function chat(path) {
    const socket = new WebSocket(location.href.replace(/^http/, 'ws').replace(/index$/, path), ['v2', 'v1']);
    socket.binaryType = 'arraybuffer';
    socket.onmessage = ({ data }) => say(typeof data === 'string' ? data : new Uint8Array(data).join('+'));
    socket.onopen = () => { socket.send(new Blob([new Uint8Array([1, 255])])); socket.send('ping'); };
    socket.addEventListener('close', ({ code, reason }) => say(code + reason));
    return (window.socket = socket) instanceof WebSocket;
  }
</script>`;

describe('Network requests @network', () => {
  it('get headers for one origin, and not past a redirect to another', async function () {
    const hop = (_, response) => response.writeHead(302, { location: `${other}/mark` }).end();
    const { self, other, find } = await show(this, '', {
      mark,
      hop,
      origin: (request, response) => response.end(request.headers.origin),
    });
    await this.browser.setHeaders({ 'X-Mark': 'mine' }, { origin: self });
    expect(await this.browser.evaluate(MARK)).to.contain('[mine]');
    expect(await this.browser.evaluate(`fetch('origin', { method: 'POST' }).then((answer) => answer.text())`)).to.equal(
      new URL(self).origin,
    );
    for (const [url, text] of [
      [`${other}/mark`, '[]'],
      [`${self}/hop`, '[]'],
      [`${self}/mark`, '[mine]'],
    ]) {
      await this.browser.open(url);
      expect(await find('p').text(), url).to.equal(text);
    }
    await this.browser.setHeaders({}, { origin: self });
    expect(await this.browser.evaluate(MARK)).to.contain('[]');
    await this.browser.setHeaders({ 'x-mark': 'all' }, { origin: '*' });
    expect(await this.browser.evaluate(MARK)).to.contain('[all]');
    expect(await failure(() => this.browser.setHeaders({ a: '1' }))).to.contain('there is no baseUrl');
    expect(await failure(() => this.browser.setHeaders({}, { orign: '*' }))).to.contain('Did you mean "origin"?');
  });

  it('are waited for, with their bodies', async function () {
    const send = `fetch('mark', { method: 'POST', body: '[7]' })`;
    const { find } = await show(this, `<button onclick="${send}">Go</button>`, { mark });
    const click = () => find('button').click();
    expect((await this.browser.waitForRequest('POST **/mark', click)).json()).to.eql([7]);
    const [request] = await Promise.all([this.browser.waitForRequest(({ body }) => body === '[7]'), click()]);
    expect(request.method).to.equal('POST');
    const sendAndWait = () => this.browser.evaluate(`${send}.then(() => {})`);
    expect(await failure(() => this.browser.waitForRequest('GET **/mark', sendAndWait, { timeout: 100 }))).to.match(
      /no request fits; the last were:\s+POST .*mark/,
    );
  });
});

describe('Routes that stay open @network', () => {
  it('stream server-sent events as the test writes them, and again after the end', async function () {
    const events = new PassThrough();
    const resumed = async function* ({ headers }) {
      yield `data: after ${headers['last-event-id']}\n\n`;
      await new Promise(() => {});
    };
    await this.browser.route('**/events', { stream: (request) => (events.writableEnded ? resumed(request) : events) });
    const { out } = await show(
      this,
      `<script>
        const source = new EventSource('{other}/events');
        source.onmessage = ({ data }) => say(data);
        source.addEventListener('price', ({ data }) => say('€' + data));
      </script>`,
    );
    events.write('retry: 10\r\n: a comment\r\ndata: Grüße\r\n\r\nevent: pri');
    await expect(out).to.have.text('Grüße');
    events.end('ce\nid: 4\ndata: 1\ndata: 2\n\n');
    await expect(out).to.have.text('Grüße €1 2 after 4');
  });

  it('stream to fetch until it cancels, and give XMLHttpRequest the whole', async function () {
    await show(this, '');
    const parts = new PassThrough();
    const closed = once(parts, 'close');
    await this.browser.route('POST **/talk', { status: 201, stream: ({ body }) => (parts.write(body), parts) });
    const first = await this.browser.evaluate(async () => {
      const answer = await fetch('talk', { method: 'POST', body: 'one' });
      window.reader = answer.body.getReader();
      return [answer.status, new TextDecoder().decode((await window.reader.read()).value)];
    });
    expect(first).to.eql([201, 'one']);
    await this.browser.evaluate(() => window.reader.cancel());
    await closed;

    const stream = async function* () {
      yield* ['a', new Uint8Array([98])];
    };
    await this.browser.route('**/whole', { stream });
    const text = await this.browser.evaluateAsync((done) => {
      const request = Object.assign(new XMLHttpRequest(), { onloadend: () => done(request.responseText) });
      request.open('GET', 'whole');
      request.send();
    });
    expect(text).to.equal('ab');
    expect(await failure(() => this.browser.route('**', { stream: stream() }))).to.contain('stream is a function');
  });

  it('reach a frame and a pop-up of another site, once each', async function () {
    let opened = 0;
    await this.browser.routeSocket('**/chat', (socket) => socket.send(`number ${++opened}`));
    const { find, other } = await show(
      this,
      '<iframe src="{other}/inner"></iframe><a href="{other}/first" target="_blank">Tab</a>',
      {
        first: '',
        inner: `<script>new WebSocket('chat').onmessage = ({ data }) => document.body.append(data)</script>`,
      },
    );
    await expect(this.browser.frame('iframe').find('body')).to.have.text('number 1');
    const tab = await this.browser.popup(() => find('a').click());
    // Chromium's BiDi may reach a pop-up only after its first page has begun.
    await tab.open(`${other}/inner`);
    await expect(tab.find('body')).to.have.text('number 2');
  });

  it("play a WebSocket's server, and leave other sockets alone", async function () {
    const heard = new EventEmitter();
    await this.browser.routeSocket('**/chat', (socket) => {
      socket.send(socket.protocols.join());
      socket.onMessage((data) => socket.send(data === 'ping' ? 'pong' : data.reverse()));
      socket.onClose((...why) => heard.emit('close', ...why));
      heard.emit('open', socket);
    });
    const { out } = await show(this, CHAT);
    const [[server], isSocket] = await Promise.all([once(heard, 'open'), this.browser.evaluate(`chat('chat')`)]);
    expect(isSocket).to.equal(true);
    await expect(out).to.have.text('v2,v1 255+1 pong');
    server.close(4001, 'bye');
    await expect(out).to.contain.text('pong 4001bye');
    await this.browser.evaluate(`chat('other')`);
    await expect(out).to.contain.text('4001bye 1006');
    const [why] = await Promise.all([
      once(heard, 'close'),
      this.browser.evaluate(`chat('chat'), socket.close(4002, 'off')`),
    ]);
    expect(why).to.eql([4002, 'off']);
    expect(await failure(() => this.browser.routeSocket('**', {}))).to.contain('the handler is a function');
  });
});

export class SocketRoutesEndWithTheTest extends TestCase {
  static options = { isolation: 'class', tags: ['network'] };

  async testRoutes() {
    const { out, self } = await show(this, CHAT, { mark });
    await this.browser.setHeaders({ 'x-mark': 'mine' }, { origin: self });
    await this.browser.routeSocket(/^ws:.*chat$/, (socket) => socket.send('hello'));
    await this.browser.evaluate(`chat('chat')`);
    await expect(out).to.have.text('hello');
  }

  async testFindsNone() {
    await this.browser.evaluate(`chat('chat')`);
    await expect(this.browser.find('#out')).to.have.text('hello 1001 1006');
    expect(await this.browser.evaluate(MARK)).to.contain('[]');
  }
}

describe('Headers, requests and sockets are refused by name @noNetwork', () => {
  it('on plain WebDriver', async function () {
    for (const action of [
      () => this.browser.setHeaders({ a: '1' }, { origin: '*' }),
      () => this.browser.waitForRequest('**'),
      () => this.browser.routeSocket('**', () => {}),
    ])
      expect(await failure(action)).to.contain('The webdriver channel does not support network control');
  });
});
