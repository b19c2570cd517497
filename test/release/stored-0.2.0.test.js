import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { expect } from 'chai';
import { selenaut } from '../support/project.js';
import { servePages } from '../support/site.js';
import { copyOfSample, readJson } from './samples.js';

const LOAD = `import { writeFileSync } from 'node:fs';
import { TestCase } from 'selenaut';
export class Load extends TestCase {
  async testLoads() {
    await this.browser.loadState('state.json');
    await this.browser.open('/');
    writeFileSync('seen.json', JSON.stringify(await this.browser.evaluate('stored()')));
  }
}`;

describe('Saved state of 0.2.0', () => {
  let site;
  after(() => site.close());

  it('loads with its cookie, both storages and its database', async () => {
    const cwd = copyOfSample('0.2.0/state');
    const read = (file) => readFileSync(path.join(cwd, file), 'utf8');
    site = await servePages({ '/': read('public/index.html') });
    expect(readJson(cwd, 'state.json').version).to.equal(2);
    // The site's port cannot last.
    writeFileSync(path.join(cwd, 'state.json'), read('state.json').replaceAll(/http:\/\/127\.0\.0\.1:\d+/g, site.url));
    writeFileSync(path.join(cwd, 'specs/load.spec.ts'), LOAD);
    const { code, output } = await selenaut(cwd, ['run', 'specs/load.spec.ts', '--base-url', site.url]);
    expect(code, output).to.equal(0);
    expect(readJson(cwd, 'seen.json')).to.eql({
      cookie: 'user=ada',
      theme: 'dark',
      step: '2',
      version: 3,
      order: [1, ['Kettle', 'Mug'], 5, '9n', [1, 255], 'text/plain', 'Gift'],
      nextId: 2,
    });
  });
});

describe('The record of a pass of 0.2.0', () => {
  async function changesAfter(change) {
    const cwd = copyOfSample('0.2.0/passes');
    change(path.join(cwd, 'public'));
    const { results, output } = await selenaut(cwd, ['run']);
    expect(results.tests[0].changes?.since.build, output).to.equal('night-1');
    return results.tests[0].changes.lines.join('\n');
  }

  it('still knows the elements that the test used', async () => {
    const rename = (site) => {
      const page = path.join(site, 'index.html');
      writeFileSync(page, readFileSync(page, 'utf8').replace('>Check out<', '>Pay<'));
    };
    expect(await changesAfter(rename)).to.contain('button "Check out" is now button "Pay"');
  });

  it('still knows its requests', async () => {
    const removeTotal = (site) => rmSync(path.join(site, 'total.json'));
    expect(await changesAfter(removeTotal)).to.contain('GET /total.json answered 200, and now 404');
  });
});
