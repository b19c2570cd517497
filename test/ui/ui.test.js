import { readdirSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { expect } from 'chai';
import { site } from '../runner/harness.js';
import { startGrid } from '../support/grid.js';
import { eventually, makeProject, selenaut } from '../support/project.js';
import { ask, startUi, stateOf } from './running-ui.js';
import { SUBJECT } from './subject.js';

async function expectSpecsToPass({ url, cwd }, tags, count) {
  const args = ['run', '--config', 'selenaut.json', '--workers', '1', '--tag', tags, '--out', makeProject()];
  const { code, output, results } = await selenaut(import.meta.dirname, args, { UI: url, SUBJECT: cwd });
  expect([code, results?.tests.length], output).to.eql([0, count]);
}

describe('selenaut ui', function () {
  this.timeout(400_000);
  const stored = (cwd) => [
    readdirSync(path.join(cwd, '.selenaut/history')),
    readFileSync(path.join(cwd, 'reports/results.json')),
  ];
  const statusOf = async (url, request) => (await ask(url, request)).resume().statusCode;
  const run = (id) => ({ rest: 'command', body: JSON.stringify({ type: 'run', ids: [id] }) });
  let ui, lastNight;

  before(async () => {
    const cwd = site(SUBJECT, { pages: { store: true } });
    expect((await selenaut(cwd, ['run', '--tag', 'not slow'])).code).to.equal(1);
    lastNight = stored(cwd);
    ui = await startUi(cwd);
  });
  after(() => ui?.stop());

  it('lists, runs, shows and debugs tests @extended', () => expectSpecsToPass(ui, 'not repair', 5));

  it('checks and repairs page objects @extended', () => expectSpecsToPass(ui, 'repair', 1));

  it('answers only its own page, and serves only traces', async () => {
    const id = 'specs/cart.spec.js:Cart.testTotal [chrome]';
    const { origin } = new URL(ui.url);
    expect(await statusOf(`${origin}/`)).to.equal(403);
    expect(await statusOf(`${origin}/${'a'.repeat(32)}/`, run(id))).to.equal(403);
    expect(await statusOf(ui.url, { ...run(id), headers: { origin: 'http://shop.test' } })).to.equal(403);
    expect(await statusOf(ui.url, { headers: { host: 'shop.test' } })).to.equal(403);
    expect(await statusOf(ui.url, { rest: 'command', body: '{"type":"unknown"}' })).to.equal(400);

    await eventually(async () => (await stateOf(ui.url)).activity === 'idle', 'the list');
    const earlier = (await stateOf(ui.url)).progress[id]?.traces[0];
    expect(await statusOf(ui.url, { ...run(id), headers: { origin } })).to.equal(204);
    const trace = await eventually(async () => {
      const [latest] = (await stateOf(ui.url)).progress[id]?.traces ?? [];
      return latest !== earlier && latest?.endsWith('?ended') && latest.slice(2);
    }, 'the trace');
    expect(await statusOf(ui.url, { rest: trace })).to.equal(200);
    for (const name of ['page.html', '../../results.json', `${'..%2F'.repeat(12)}${ui.cwd.slice(1)}/package.json`])
      expect(await statusOf(ui.url, { rest: trace.replace(/trace.html.*/, name) }), name).to.equal(404);
  });

  it('refuses a file that is not there', async () => {
    const { code, output } = await selenaut(ui.cwd, ['ui', '--no-open', 'specs/card.spec.js']);
    expect([code, output]).to.match(/^2,.*specs\/card.spec.js/);
  });

  it('refuses a port that is taken', async () => {
    const { port } = new URL(ui.url);
    const { code, output } = await selenaut(ui.cwd, ['ui', '--no-open', '--port', port]);
    expect([code, output.trim()]).to.eql([2, `--port: Port ${port} is already in use.`]);
  });

  it('leaves the history and the reports as they were, and nothing else at Ctrl-C during a test', async () => {
    const id = 'specs/cart.spec.js:Cart.waits [chrome]';
    await statusOf(ui.url, run(id));
    await eventually(async () => (await stateOf(ui.url)).progress[id]?.picture, 'a picture');
    expect((await ui.stop()).code).to.equal(130);
    await eventually(() => ui.survivors().length === 0, 'its processes to end');
    expect(readdirSync(ui.scratch).filter((name) => name.startsWith('selenaut-ui-'))).to.eql([]);
    expect(stored(ui.cwd)).to.eql(lastNight);
  });
});

describe('selenaut ui on a Grid @extended', function () {
  this.timeout(300_000);
  let grid, ui;
  after(async () => {
    await ui?.stop();
    await grid?.stop();
  });

  it('shows a headless browser live', async () => {
    grid = await startGrid({ nodes: 1, slots: 1 });
    ui = await startUi(site(SUBJECT), ['--grid', grid.url]);
    await expectSpecsToPass(ui, 'live', 1);
  });
});
