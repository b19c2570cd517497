import { once } from 'node:events';
import { readdirSync, readFileSync } from 'node:fs';
import http from 'node:http';
import path from 'node:path';
import { setTimeout as delay } from 'node:timers/promises';
import { expect } from 'chai';
import { startShop } from '../../demo/shop.js';
import { makeProject, selenaut, start } from '../support/project.js';

const SPEC = `import { expect, TestCase } from 'selenaut';
export class Shop extends TestCase {
  async setUp() {
    await this.browser.open('/sign-in');
    const body = JSON.stringify({ user: 'ada', password: 'secret' });
    await this.browser.evaluate((body) => fetch('/api/session', { method: 'POST', headers: { 'content-type': 'application/json' }, body }).then(() => {}), body);
  }
  async shows(path, locator, text) {
    await this.browser.open(path);
    await expect(this.browser.find(locator)).to.have.text(text, { timeout: 1000 });
  }
  testCart() { return this.shows('/cart', 'h1', 'Cart'); }
  testEditor() { return this.shows('/products/1/edit', 'h1', 'Edit product'); }
  testEditorAgain() { return this.shows('/products/2/edit', 'h1', 'Edit product'); }
  testNew() { return this.shows('/products/new', 'h1', 'New product'); }
}`;

const PLANTED = {
  cartBroken: [2, 3, 4],
  editorBroken: [8, 9, 10],
  flake: [6, 9],
  slow: [7],
};

/** The demo shop, with the faults of `state.night`. */
async function faultyShop(state) {
  const shop = await startShop({ apiDelay: 0 });
  const server = http.createServer(async (request, response) => {
    const { url, method, headers } = request;
    const has = (fault) => PLANTED[fault].includes(state.night);
    const isNew = url === '/products/new';
    const flakes = isNew && has('flake') && state.flakedOn !== state.night;
    if (flakes) state.flakedOn = state.night;
    if (flakes || (url === '/cart' && has('cartBroken')) || (url.endsWith('/edit') && has('editorBroken')))
      return response.writeHead(500, { 'content-type': 'text/html' }).end('<h1>Server error</h1>');
    if (isNew && has('slow')) await delay(5000);
    request.pipe(
      http.request(shop.url + url, { method, headers }, (answer) =>
        answer.pipe(response.writeHead(answer.statusCode, answer.headers)),
      ),
    );
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return {
    url: `http://127.0.0.1:${server.address().port}`,
    close: () => (server.close().closeAllConnections(), shop.close()),
  };
}

describe('Ten nights of the demo shop @extended', () => {
  const state = {};
  const nights = {};
  let shop, project;
  const run = (...flags) => selenaut(project, ['run', '--workers', '1', '--base-url', shop.url, ...flags]);
  const labelsOf = ({ results }) =>
    Object.fromEntries(
      results.tests.flatMap(({ name, status, trend, failingSince, fixed, usualMs }) => {
        const labels = [
          trend,
          failingSince?.build,
          status === 'flaky' && status,
          fixed && 'fixed',
          usualMs && 'slower',
        ];
        return labels.some(Boolean) ? [[name, labels.filter(Boolean).join(' ')]] : [];
      }),
    );

  before(async function () {
    this.timeout(300_000);
    shop = await faultyShop(state);
    project = makeProject({ 'specs/shop.spec.js': SPEC, 'package.json': { type: 'module' } });
    const git = (...args) =>
      start(project, 'git', ['-c', 'user.name=Test', '-c', 'user.email=test@example.com', ...args]).done;
    await git('init');
    await git('commit', '--allow-empty', '-m', 'Start');
    state.commit = (await git('rev-parse', 'HEAD')).output.trim();
    for (state.night = 1; state.night <= 10; state.night++) {
      const retries = PLANTED.flake.includes(state.night) ? ['--retries', '1'] : [];
      const night = await run('--build', `n${state.night}`, ...retries);
      nights[state.night] = { ...night, summary: readFileSync(path.join(night.out, 'summary.md'), 'utf8') };
    }
    state.night = 10;
  });
  after(() => shop?.close());

  const known = { testEditor: 'known n8', testEditorAgain: 'known n8' };
  const WANTED = [
    [0, {}],
    [1, { testCart: 'new' }],
    [1, { testCart: 'known n2' }],
    [1, { testCart: 'known n2' }],
    [0, { testCart: 'fixed' }],
    [0, { testNew: 'flaky' }],
    [0, { testNew: 'slower' }],
    [1, { testEditor: 'new', testEditorAgain: 'new' }],
    [1, { ...known, testNew: 'flaky' }],
    [1, known],
  ];
  WANTED.forEach(([code, labels], at) =>
    it(`night ${at + 1}: ${JSON.stringify(labels)}`, () => {
      expect(labelsOf(nights[at + 1]), nights[at + 1].output).to.eql(labels);
      expect(nights[at + 1].code).to.equal(code);
    }),
  );

  it('says it in summary.md, with failures of one cause together', () => {
    expect(nights[1].summary).to.match(/^## ✅ The build is good: 4 tests passed\n/);
    expect(nights[8].summary).to.match(/^## ❌ The build is not good: 2 new failures\n/);
    expect(nights[8].summary).to.match(
      /### New failures \(2\)\n\n- `GET \/products\/:id\/edit answered 200, and now 500`\n {2}- Shop › testEditor .*\n {2}- Shop › testEditorAgain/,
    );
    expect(nights[4].summary).to.contain('failing since build n2');
    expect(nights[9].summary).to.contain('flaky in 1 of its last 8 runs');
    expect(nights[5].summary).to.contain('### Fixed (1)');
    expect(nights[7].summary).to.match(/### Much slower \(1\)\n\n.*testNew.*usually/);
  });

  it('keeps every attempt of a flaky test, and one file a night with the commit', () => {
    const { attempts } = nights[6].results.tests.find(({ name }) => name === 'testNew');
    expect(attempts.map(({ status }) => status)).to.eql(['failed', 'passed']);
    const folder = path.join(project, '.selenaut/history');
    const files = readdirSync(folder)
      .filter((name) => name !== 'passes')
      .map((name) => JSON.parse(readFileSync(path.join(folder, name), 'utf8')));
    expect(files.map(({ version, build, commit }) => [version, build, commit])).to.eql(
      WANTED.map((_, at) => [1, `n${at + 1}`, state.commit]),
    );
  });

  it('shows the nights in selenaut history', async () => {
    const { code, output } = await selenaut(project, ['history']);
    expect(code, output).to.equal(0);
    expect(output).to.match(/n9 .*1 passed, 2 failed, 1 flaky/);
    expect(output).to.match(/✓✗✗✗✓✓✓✓✓✓ .*testCart/);
    expect(output).to.match(/✓✓✓✓✓✓✓✗✗✗ .*testEditor .*failing since build n8/);
  });

  it('takes only the failures with --last-failed', async () => {
    const { output } = await selenaut(project, ['list', '--last-failed']);
    expect(output.match(/Shop\.\w+/g)).to.eql(['Shop.testEditor', 'Shop.testEditorAgain']);
  });

  it('exits with 1 for a flaky test under --fail-on-flaky, and runs it again under --repeat', async () => {
    state.night = 6;
    const { code, results } = await run('--grep', 'testNew', '--retries', '1', '--fail-on-flaky', '--repeat', '3');
    expect(results.tests.map(({ status, variant }) => `${variant} ${status}`)).to.eql([
      'repeat 1 flaky',
      'repeat 2 passed',
      'repeat 3 passed',
    ]);
    expect(code).to.equal(1);
  });
});
