import path from 'node:path';
import { expect } from 'chai';
import { freePort } from '../../src/session/ports.js';
import { extendedIf } from '../support/extended.js';
import { startGrid } from '../support/grid.js';
import { makeProject, ROOT, selenaut, start } from '../support/project.js';

async function shopEnvironment() {
  const port = await freePort();
  return { SHOP_PORT: String(port), APP_URL: `http://127.0.0.1:${port}` };
}

describe('The example suite', () => {
  async function passes(...flags) {
    const { code, output, results } = await selenaut(
      ROOT,
      ['run', '--out', makeProject(), ...flags],
      await shopEnvironment(),
    );
    expect(code, output).to.equal(0);
    expect(results.tests).to.have.length.above(5);
    expect(results.tests.filter(({ status }) => status !== 'passed')).to.eql([]);
    return results.browsers;
  }

  for (const [alias, name] of Object.entries({ chrome: /chrome/, firefox: /firefox/, webkit: /MiniBrowser/ })) {
    it(`passes on ${alias}${extendedIf(alias !== 'chrome')}`, async () => {
      const browsers = await passes('--browser', alias);
      expect(browsers.find((browser) => browser.alias === alias).name).to.match(name);
    });
  }

  it(`passes on a Grid with a hub and two nodes${extendedIf(true)}`, async () => {
    const grid = await startGrid();
    const browsers = await passes('--grid', grid.url).finally(() => grid.stop());
    expect(browsers.map((browser) => browser.grid)).to.eql([grid.url, grid.url]);
  });

  it('passes with plain Mocha @extended', async () => {
    const mocha = path.join(ROOT, 'node_modules/.bin/mocha');
    const { code, output } = await start(ROOT, process.execPath, [mocha], await shopEnvironment()).done;
    expect(code, output).to.equal(0);
    expect(Number(/(\d+) passing/.exec(output)?.[1]), output).to.be.above(5);
    expect(output).not.to.match(/\d+ pending/);
  });
});
