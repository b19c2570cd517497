import { once } from 'node:events';
import net from 'node:net';
import path from 'node:path';
import { expect } from 'chai';
import { makeProject, ROOT, selenaut, start } from '../support/project.js';

async function shopEnvironment() {
  const server = net.createServer().listen(0, '127.0.0.1');
  await once(server, 'listening');
  const { port } = server.address();
  await once(server.close(), 'close');
  return { SHOP_PORT: String(port), APP_URL: `http://127.0.0.1:${port}` };
}

describe('The example suite', () => {
  it('passes with selenaut run', async () => {
    const { code, output, results } = await selenaut(ROOT, ['run', '--out', makeProject()], await shopEnvironment());
    expect(code, output).to.equal(0);
    expect(results.tests).to.have.length.above(5);
    expect(results.tests.filter(({ status }) => status !== 'passed')).to.eql([]);
  });

  it('passes with plain Mocha', async () => {
    const mocha = path.join(ROOT, 'node_modules/.bin/mocha');
    const { code, output } = await start(ROOT, process.execPath, [mocha], await shopEnvironment()).done;
    expect(code, output).to.equal(0);
    expect(Number(/(\d+) passing/.exec(output)?.[1]), output).to.be.above(5);
    expect(output).not.to.match(/\d+ pending/);
  });
});
