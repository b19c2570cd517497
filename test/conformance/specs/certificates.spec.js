import { expect } from 'selenaut';
import { serveSelfSigned } from '../../support/self-signed.js';
import { failure } from '../site.js';

describe('Certificates @certificates', () => {
  it('are named as the cause, with the mend', async function () {
    const { url, close } = await serveSelfSigned((_, response) => response.end('hello'));
    this.defer(close);
    const api = this.resource({ get: { method: 'GET', url } });
    for (const reach of [() => api.get(), () => this.browser.open(url)])
      expect(await failure(reach)).to.match(/its certificate is not trusted .*"acceptInsecureCerts": true/);
  });
});
