import { setTimeout as pause } from 'node:timers/promises';
import vm from 'node:vm';
import { expect } from 'chai';
import { withCertificateCheck } from '../../src/channel/webdriver/certificate-check.js';
import { serveSelfSigned } from '../support/self-signed.js';

const WEBKIT = { name: 'webkit', capabilities: {} };

/** A window whose answers come late, as on a busy machine. */
function slowWindow() {
  let page;
  const show = (href) => {
    const born = performance.now();
    page = vm.createContext({ location: new URL(href), performance: { now: () => performance.now() - born } });
    vm.runInContext('window = globalThis', page);
  };
  show('http://127.0.0.1/');
  return { show, run: (script) => pause(50, vm.runInContext(script, page)) };
}

describe("WebKit's silence about a bad certificate", () => {
  let server;
  before(async () => (server = await serveSelfSigned((_, response) => response.end())));
  after(() => server.close());

  const errorOf = (frame, load) =>
    withCertificateCheck(new URL(server.url), frame, WEBKIT, load).catch((error) => error.message);

  it('is an error, however new the page that stays and however late the driver answers', async () => {
    expect(await errorOf(slowWindow(), async () => {})).to.match(/CERT/);
  });

  it('is an error if a new blank page has come in its place', async () => {
    const frame = slowWindow();
    expect(await errorOf(frame, async () => frame.show('about:blank'))).to.match(/CERT/);
  });

  it('is none if the browser has gone on to another site, so trusts what Node does not', async () => {
    const frame = slowWindow();
    expect(await errorOf(frame, async () => frame.show('https://sign-in.invalid'))).to.equal(undefined);
  });
});
