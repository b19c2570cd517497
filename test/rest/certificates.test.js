import { text } from 'node:stream/consumers';
import { gzipSync } from 'node:zlib';
import { run, site } from '../runner/harness.js';
import { serveSelfSigned } from '../support/self-signed.js';

async function answer(request, response) {
  const { url, headers } = request;
  if (url === '/hang') return;
  if (url === '/empty') return response.writeHead(204).end();
  if (url === '/in')
    return response
      .writeHead(302, { location: '/echo', 'set-cookie': ['a=1; Secure; Partitioned', 'b=2; Priority=High'] })
      .end();
  const echo = { cookie: headers.cookie, type: headers['content-type'], body: await text(request) };
  response
    .writeHead(200, { 'content-type': 'application/json', 'content-encoding': 'gzip' })
    .end(gzipSync(JSON.stringify(echo)));
}

const SPEC = `import { expect, Resource, TestCase } from 'selenaut';
const API = { get: { method: 'GET', url: '/{path}' }, post: { method: 'POST', url: '/echo' } };
export class Staging extends TestCase {
  async testCalls() {
    await this.browser.open('/echo');
    const api = this.resource(API);
    expect((await api.get({ path: 'in' })).body.cookie.split('; ')).to.have.members(['a=1', 'b=2']);
    const kept = (await this.browser.cookies()).map((each) => each.priority ?? each.partitionKey?.topLevelSite);
    expect(kept).to.have.members(['https://127.0.0.1', 'High']);
    expect((await api.get({ path: 'empty' })).status).to.equal(204);
    const form = new FormData();
    form.set('name', 'Ada');
    const { body } = await api.post({}, form);
    expect(body.body).to.contain('Ada').and.contain(body.type.split('boundary=')[1]);
  }
  async testTimeout() { await this.resource(API, { timeout: 200 }).get({ path: 'hang' }); }
  async testUnbound() { await new Resource(API, { baseUrl: this.config.baseUrl }).get({ path: 'echo' }); }
}`;

describe('A resource', () => {
  it("takes any certificate if the test's browser does, and only then", async () => {
    const server = await serveSelfSigned(answer);
    const browsers = { chrome: { acceptInsecureCerts: true } };
    const cwd = site({ 'specs/a.spec.js': SPEC }, { webServer: undefined, baseUrl: server.url, browsers });
    const ran = await run(cwd).finally(server.close);
    ran.passed('Staging testCalls');
    ran.failed('Staging testTimeout', 'timed out after');
    ran.failed('Staging testUnbound', 'its certificate is not trusted', 'NODE_EXTRA_CA_CERTS');
  });
});
