import { expect } from 'chai';
import { urlMatcher } from '../../src/browser/network/routes.js';
import { run, site } from '../runner/harness.js';

describe('A route', () => {
  it('fails its test if its handler throws, on the line that threw', async () => {
    const spec = `it('routes', async function () {
  await this.browser.open('/');
  await this.browser.route('/api', () => { throw new Error('No such fixture'); }); // threw
  await this.browser.evaluate(() => fetch('/api').catch(() => {}));
});`;
    const { failed, at } = await run(site({ 'specs/a.spec.js': spec }));
    failed('specs/a.spec.js routes', 'No such fixture', at('specs/a.spec.js', 'threw'));
  });
});

describe('Streams, routed sockets and headers', () => {
  it('fail their test if their code throws, and keep a secret from the reports', async () => {
    const spec = `it('streams', async function () {
  await this.browser.route('/api', { async *stream() { throw new Error('No events'); } }); // first
  await this.browser.open('/');
  await this.browser.evaluate(() => fetch('/api').then((answer) => answer.text()).catch(() => {}));
  await new Promise(() => {});
});
it('chats', async function () {
  await this.browser.routeSocket('/chat', (socket) => socket.onMessage(() => { throw new Error('No reply'); })); // second
  await this.browser.open('/');
  await this.browser.evaluate(() => void (new WebSocket('/chat').onopen = ({ target }) => target.send('Hi')));
  await new Promise(() => {});
});
it('signs', async function () {
  await this.browser.setHeaders({ Authorization: 'Bearer ' + ['s3cr', '3t'].join('') });
  const { headers } = await this.browser.waitForRequest('/', () => this.browser.open('/'));
  throw new Error('Sent ' + headers.authorization.slice(7)); // third
});`;
    const { failed, at } = await run(site({ 'specs/a.spec.js': spec }));
    failed('specs/a.spec.js streams', 'No events', at('specs/a.spec.js', 'first'));
    failed('specs/a.spec.js chats', 'No reply', at('specs/a.spec.js', 'second'));
    failed('specs/a.spec.js signs', 'Sent ***', at('specs/a.spec.js', 'third'));
  });
});

describe('A URL pattern', () => {
  const CASES = [
    ['/api/*', 'http://a.test/app/', ['http://a.test/api/x?y=/z'], ['http://a.test/api/x/y', 'http://b.test/api/x']],
    ['api/**', 'http://u:p@a.test/app', ['http://a.test/app/api/x/y'], ['http://a.test/api/x']],
    ['/api/x', undefined, ['https://b.test:8/api/x'], ['https://b.test/v1/api/x']],
    ['*.png', undefined, ['http://a.test/b/c.png?d'], ['http://a.test/cxpng']],
    ['**/ü?a=(*)', undefined, ['http://a.test/%C3%BC?a=(1)'], ['http://a.test/%C3%BC']],
  ];
  for (const [pattern, baseUrl, fitting, others] of CASES) {
    it(`${pattern} fits what it should`, () => {
      expect([...fitting, ...others].filter((url) => urlMatcher(pattern, baseUrl)({ url, method: 'GET' }))).to.eql(
        fitting,
      );
    });
  }
});
