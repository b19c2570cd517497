// Follows docs/site.md from top to bottom, on the demo shop.
import { readFileSync } from 'node:fs';
import path from 'node:path';
import { expect } from 'chai';
import { startShop } from '../../demo/shop.js';
import { CLI, makeProject, ROOT, start } from '../support/project.js';

describe('The commands of docs/site.md @extended', () => {
  it('work as they are written', async () => {
    const page = readFileSync(path.join(ROOT, 'docs/site.md'), 'utf8');
    const commands = [...page.matchAll(/^```sh\n([^]*?)^```/gm)].map(([, lines]) => lines);
    const shop = await startShop({ apiDelay: 0 });
    const cwd = makeProject({
      'config/selenaut.json': { baseUrl: shop.url },
      'sign-in.ts': /\/\/ sign-in\.ts\n([^]*?)^```/m.exec(page)[1],
    });
    const script = `set -e; selenaut() { "$NODE" "$CLI" "$@"; }\n${commands.join('')}`;
    const { code, output } = await start(cwd, 'sh', ['-c', script], {
      NODE: process.execPath,
      CLI,
      SHOP_PASSWORD: 'secret',
    }).done.finally(() => shop.close());
    expect(code, output).to.equal(0);
    expect(output).to.contain('9 pages, 0 broken').and.contain('0 changes since').and.contain('wrote corners.json');
  });
});
