// Replies, redirects, credentials and queues, against stand-ins that need no browser.
import https from 'node:https';
import net from 'node:net';
import { expect } from 'chai';
import { connectAnnounced } from '../../src/channel/socket-url.js';
import { Endpoint } from '../../src/session/endpoint.js';
import { queueForSession } from '../../src/session/grid-queue.js';
import { readGridStatus } from '../../src/session/grid-status.js';
import { createDriver, sendCommand } from '../../src/session/selenium.js';
import { selfSignedPem } from '../support/self-signed.js';
import { hub, w3cError } from './hub.js';
import { closeServers, listen } from './servers.js';

const GRANTED = [200, { value: { sessionId: 's1', capabilities: {} } }];
const DONE = [200, { value: null }];
const CREDENTIALS = { headers: { authorization: 'Basic c2VjcmV0' } };
const failure = (promise) =>
  promise.then(
    () => expect.fail('It did not reject'),
    (error) => error,
  );

async function session(intercept) {
  const { url, seen } = await hub((request) => (request.command === 'POST /session' ? GRANTED : intercept(request)));
  const driver = await createDriver(new Endpoint(url), {});
  return {
    send: (...command) => sendCommand(driver, ...command),
    commands: () => seen.slice(1).map((each) => each.command),
  };
}

describe('the way to a Grid', () => {
  afterEach(closeServers);

  describe('replies', () => {
    const FROM_GATEWAYS = {
      'a 502 with JSON': [502, { message: 'An invalid response was received from the upstream server' }],
      'a 503 shaped as a success': [503, { value: null }],
      'a 504 page': [504, '<html><title>504 Gateway Time-out</title></html>'],
      'a 500 with a JSON string': [500, '"boom"'],
      'a 500 with the old status 0': [500, { status: 0, value: null }],
      'a 401': [401, { error: 'expired' }],
      'a 429': [429, ''],
      'a 200 with a sign-in page': [200, '<title>Sign in</title>'],
      'a 200 with other JSON': [200, { message: 'maintenance' }],
      'a 302': [302, '', { location: '/wd/hub/session/s1/actions' }],
    };
    for (const [what, reply] of Object.entries(FROM_GATEWAYS)) {
      it(`takes ${what} for an infrastructure failure, and does not send the input again`, async () => {
        const { send, commands } = await session(() => reply);
        const error = await failure(send('POST', '/actions'));
        expect(error.name).to.equal('InfrastructureError');
        expect(error.message).to.contain(`answered POST /actions with HTTP ${reply[0]}`);
        expect(commands()).to.eql(['POST /actions']);
      });
    }

    it('asks again for what it only reads', async () => {
      const replies = [[502], [200, { value: 'Shop' }]];
      expect(await (await session(() => replies.shift())).send('GET', '/title')).to.equal('Shop');
    });

    it("keeps a driver's own results and errors, also in the old form", async () => {
      const replies = [
        [200, { value: { error: 'a result of the page' } }],
        [200, { status: 0, value: 7 }],
        [404, w3cError('no such element', 'none')],
        [200, { status: 7, value: { message: 'none' } }],
        [200, w3cError('no such element', 'none')],
        [404, { status: 0, ...w3cError('no such element', 'none') }],
      ];
      const { send } = await session(() => replies.shift());
      expect([await send('POST', '/execute/sync'), await send('POST', '/x')]).to.eql([
        { error: 'a result of the page' },
        7,
      ]);
      while (replies.length > 0) expect((await failure(send('POST', '/x'))).name).to.equal('NoSuchElementError');
    });

    const ENDINGS = [
      [500, { status: 13, value: { message: 'Session not started or terminated' } }],
      [404, 'This job has already finished, and takes no more commands.'],
      [500, w3cError('unknown error', 'Die Sitzung ist vorbei')],
      [404, { message: 'no Route matched with those values' }],
    ];
    for (const reply of ENDINGS) {
      it(`asks whether the session lives after ${JSON.stringify(reply)}`, async () => {
        const ended = await session(() => reply);
        expect((await failure(ended.send('POST', '/url'))).name).to.equal('InfrastructureError');
        const living = await session(({ command }) => (command === 'POST /url' ? reply : [200, { value: ['w'] }]));
        expect((await failure(living.send('POST', '/url'))).name).to.match(/^(WebDriver|UnknownCommand)Error$/);
        expect(living.commands()).to.eql(['POST /url', 'GET /window/handles']);
      });
    }
  });

  describe('redirects and credentials', () => {
    it('keeps the query, and follows a queued request with its credentials', async () => {
      const replies = [[303, '', { location: 'session/q?ref=1' }], [303, '', { location: '?ref=2' }], GRANTED, DONE];
      const { url, seen } = await hub(() => replies.shift());
      await sendCommand(await createDriver(new Endpoint(`${url}/?token=a%20b`, CREDENTIALS), {}), 'POST', '/url');
      expect(
        seen.map(({ command, session, query, headers }) => [command, session, query, headers.authorization]),
      ).to.eql([
        ['POST /session', undefined, 'token=a%20b', 'Basic c2VjcmV0'],
        ['GET', 'q', 'ref=1&token=a%20b', 'Basic c2VjcmV0'],
        ['GET', 'q', 'ref=2&token=a%20b', 'Basic c2VjcmV0'],
        ['POST /url', 's1', 'token=a%20b', 'Basic c2VjcmV0'],
      ]);
    });

    it('takes no header, query or body to another origin', async () => {
      const other = await hub(() => GRANTED);
      for (const status of [303, 307]) {
        const { url } = await hub(() => [status, '', { location: `${other.url}/session/q?token=abc` }]);
        const created = createDriver(new Endpoint(`${url}?token=abc`, CREDENTIALS), { 'acme:key': 'secret' });
        if (status === 303) await created;
        else
          expect((await failure(created)).message)
            .to.contain(`HTTP 307`)
            .and.not.contain('abc');
      }
      expect(other.seen.map(({ query, body, headers }) => [query, body, headers.authorization])).to.eql([
        [undefined, '', undefined],
      ]);
    });

    it('ends a loop of redirects', async () => {
      const { url } = await hub(() => [303, '', { location: '/wd/hub/session/q' }]);
      expect((await failure(createDriver(new Endpoint(url), {}))).message).to.contain('HTTP 303');
    });

    describe('of an https Grid', () => {
      let clear, upgrades, host, grid;
      beforeEach(async () => {
        [clear, upgrades] = ['', []];
        const pem = selfSignedPem();
        const tls = https.createServer({ key: pem, cert: pem }, (request, response) =>
          response.writeHead(303, { location: `http://${host}/session/q` }).end(),
        );
        tls.on('upgrade', ({ url, headers }, socket) => {
          upgrades.push([url, headers.authorization]);
          socket.end('HTTP/1.1 404 Not Found\r\n\r\n');
        });
        // One port stands for the ports 443 and 80 of a host. A TLS record starts with 22.
        const front = net.createServer((socket) =>
          socket.once('readable', () => {
            const data = socket.read();
            if (data?.[0] === 22) return (socket.unshift(data), tls.emit('connection', socket));
            clear += data ?? '';
            socket.end('HTTP/1.1 404 Not Found\r\n\r\n');
          }),
        );
        ({ host } = new URL(await listen(front)));
        grid = new Endpoint(`https://${host}/wd/hub?token=abc`, CREDENTIALS);
        for (const scheme of ['https', 'wss'])
          (await grid.agentFor(new URL(`${scheme}://${host}`))).options.rejectUnauthorized = false;
      });

      it('tries a socket over TLS first, and sends nothing secret in clear', async () => {
        await failure(connectAnnounced(`ws://ada:secret@${host}/devtools/s1/?token=abc`, { grid }));
        expect(upgrades).to.eql([['/devtools/s1/?token=abc', 'Basic c2VjcmV0']]);
        expect(clear)
          .to.contain('GET /devtools/s1/ ')
          .and.not.match(/authorization|abc/i);
      });

      it('follows no redirect to http', async () => {
        expect((await failure(createDriver(grid, {}))).message).to.contain(`a redirect to http://${host}/session/q`);
        expect(clear).to.equal('');
      });
    });
  });

  describe('the queue', () => {
    const queue = (url, queueTimeout) =>
      queueForSession({ name: 'lab', queueTimeout }, 'chrome', () => createDriver(new Endpoint(url), {}));
    const refusal = (message) => [500, w3cError('session not created', message)];

    it("goes on through a Grid's time-outs and an ingress's errors", async () => {
      const groups = [
        [refusal('New session request timed out'), refusal('Timed out creating session'), [502], [503]],
        [[500, { status: 13, value: { message: 'Request timed out waiting for a node to become available.' } }]],
        [[504, '<title>504</title>'], [504], [504], [429, 'Queue Is Full']],
      ];
      const left = groups.map(async (replies) => {
        await queue((await hub(() => replies.shift() ?? GRANTED)).url, 60_000);
        return replies.length;
      });
      expect(await Promise.all(left)).to.eql([0, 0, 0]);
    });

    it('gives up at queueTimeout with the last answer, and at once on a refusal', async () => {
      const down = await hub(() => [503, 'no healthy upstream']);
      expect((await failure(queue(down.url, 1500))).message).to.match(/"queueTimeout".*\n.*503.*no healthy upstream/);
      expect(down.seen.length).to.be.below(7);
      const refusing = await hub(() => refusal('No such browser version'));
      expect((await failure(queue(refusing.url, 60_000))).message).to.contain('No such browser version');
      expect(refusing.seen).to.have.length(1);
    });

    it('waits a moment for the status behind an ingress', async () => {
      const replies = [[503], [200, { value: { nodes: [] } }]];
      const { url } = await hub(() => replies.shift());
      expect(await readGridStatus({ name: 'lab', url })).to.eql({ nodes: [] });
    });
  });
});
