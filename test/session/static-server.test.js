import { once } from 'node:events';
import http from 'node:http';
import { expect } from 'chai';
import { serveFolder } from '../../src/session/static-server.js';
import { makeProject } from '../support/project.js';

describe('the static server', () => {
  it('serves no dotfile, however it is spelled, apart from .well-known', async () => {
    const files = ['.env', '.git/config', 'a/.npmrc', '.well-known/.env', '.well-known/security.txt', 'a/b.min.js'];
    const { url, stop } = await serveFolder(makeProject(Object.fromEntries(files.map((file) => [file, 'text']))));
    const spellings = ['%2eenv', '%2Eenv?x', 'a/../.env', '.well-known/../.env', 'a%2f.npmrc', '/.env', '.env#%'];
    const served = [];
    for (const each of [...files, ...spellings, 'a/b.min.js?from=/.env']) {
      const [response] = await once(http.get(url, { path: `/${each}` }), 'response');
      if (response.resume().statusCode !== 404) served.push(each);
    }
    await stop();
    expect(served).to.eql(['.well-known/security.txt', 'a/b.min.js', 'a/b.min.js?from=/.env']);
  });
});
