import { readdirSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { expect } from 'chai';
import { around, expectOnlyVictim, HELD, PASS, play, project, stopRuns, verdicts } from '../faults/scene.js';
import { startGrid } from '../support/grid.js';
import { eventually, selenaut } from '../support/project.js';
import { takeSlot } from './outsider.js';
import { closeServers, gateway, proxy } from './servers.js';

const ONE = { A: { testIt: PASS } };

describe('a Grid at a URL', () => {
  let grid;
  // The shortest timeout that Grid accepts.
  before(async () => (grid = await startGrid({ nodes: 1, slots: 3, nodeArgs: ['--session-timeout', '10'] })));
  after(() => grid?.stop());
  afterEach(() => stopRuns().then(closeServers));

  const onGrid = (classes, lab = {}, config = {}) =>
    project(classes, { grid: 'lab', grids: { lab: { url: grid.url, ...lab } }, ...config });
  const channels = ({ results }) => results.browsers.map(({ channel }) => channel);

  it('sends credentials and headers with requests and the socket, and shows them nowhere', async () => {
    const secrets = ['pa55-w0rd', 'team-7f3a9', Buffer.from('ada:pa55-w0rd').toString('base64'), 's1gn3d'];
    const admits = (headers, route) =>
      headers.authorization === `Basic ${secrets[2]}` &&
      headers['x-team'] === secrets[1] &&
      route.endsWith('?sig=s1gn3d');
    const { url, seen } = await gateway(grid.url, { admits });
    const tells = `${PASS} this.log.info(JSON.stringify(this.config)); throw new Error(JSON.stringify(this.config));`;
    const cwd = onGrid(
      { A: { testIt: PASS, testTells: tells } },
      { url: `${url.replace('//', '//ada:pa55-w0rd@')}?sig=s1gn3d`, headers: { 'X-Team': secrets[1] } },
    );
    const ran = await selenaut(cwd, ['run']);
    expect(verdicts(ran.results), ran.output).to.eql(['testIt passed: passed', 'testTells failed: failed']);
    expect(channels(ran)).to.eql(['cdp']);

    const status = await selenaut(cwd, ['grid', 'status']);
    expect(status.code, status.output).to.equal(0);
    expect([...new Set(seen)]).to.eql(['http admitted', 'socket admitted']);
    const files = readdirSync(ran.out, { recursive: true, withFileTypes: true }).filter((entry) => entry.isFile());
    const texts = [
      ran.output,
      status.output,
      ...files.map((file) => readFileSync(path.join(file.parentPath, file.name), 'utf8')),
    ];
    expect(secrets.filter((secret) => texts.some((text) => text.includes(secret)))).to.eql([]);
  });

  it('says so when the credentials are refused', async () => {
    const { url } = await gateway(grid.url, { admits: () => false });
    const { code, output } = await selenaut(onGrid(ONE, { url, username: 'ada', password: 'wr0ng-one' }), ['run']);
    expect(output).to.contain('Grid "lab": it refused the credentials (HTTP 401)').and.not.contain('wr0ng-one');
    expect(code).to.equal(2);
  });

  it('sends requests and the socket through a proxy', async () => {
    const { url, seen } = await proxy(grid.url);
    const ran = await selenaut(onGrid(ONE, { proxy: url }), ['run']);
    expect([ran.code, ...channels(ran)], ran.output).to.eql([0, 'cdp']);
    expect(seen).to.include.members([
      `GET ${grid.url}/status`,
      `POST ${grid.url}/session`,
      `CONNECT ${new URL(grid.url).host}`,
    ]);
  });

  it('falls back to webdriver when a gateway refuses sockets, and says so once', async () => {
    const { url } = await gateway(grid.url, { sockets: false });
    const ran = await selenaut(onGrid({ ...ONE, B: { testIt: PASS } }, { url }), ['run', '--workers', '2']);
    expect([ran.code, ...channels(ran)], ran.output).to.eql([0, 'webdriver']);
    expect(ran.output.match(/has no cdp socket .*so it uses the webdriver channel/g)).to.have.length(1);
  });

  it('passes vendor capabilities on, and names a session for each test', async () => {
    const lab = { sessionPerTest: true, capabilities: { 'acme:build': 'nightly-41' } };
    const run = play(onGrid({ A: { testOne: HELD, testTwo: HELD } }, lab));
    for (const [index, name] of ['A.testOne', 'A.testTwo'].entries()) {
      await run.arrival(index + 1);
      const named = async () => (await grid.sessions()).find(({ capabilities }) => capabilities['se:name'] === name);
      expect((await eventually(named, `a session named ${name}`, 5000)).capabilities).to.include(lab.capabilities);
      run.open(index + 1);
    }
    expect((await run.ended).code).to.equal(0);
  });

  it('takes as many workers as there are slots, and names each session after its first test', async () => {
    const run = play(onGrid(Object.fromEntries([...'ABCD'].map((name) => [name, { testIt: HELD }]))), ['run']);
    await run.arrival(3);
    const names = (await grid.sessions()).map(({ capabilities }) => capabilities['se:name']);
    expect(names).to.have.members(['A.testIt', 'B.testIt', 'C.testIt']);
    for (const turn of [1, 2, 3, 4]) run.open(turn);
    const { code, output } = await run.ended;
    expect(output).to.contain('3 workers');
    expect(code, output).to.equal(0);
  });

  it('refuses capabilities that no node offers, and lists what is offered', async () => {
    const began = Date.now();
    const { code, output } = await selenaut(onGrid(ONE, {}, { browser: 'firefox' }), ['run']);
    expect(Date.now() - began).to.be.below(15_000);
    expect(output).to.match(
      /no node for browser "firefox" \(browserName="firefox"\)\. It offers:\n {2}chrome.*: 3 slots/,
    );
    expect(code).to.equal(2);
  });

  it('is described by grid status and doctor', async () => {
    const cwd = onGrid(ONE);
    const [status, doctor] = await Promise.all([
      selenaut(cwd, ['grid', 'status', grid.url]),
      selenaut(cwd, ['doctor']),
    ]);
    expect(status.output).to.contain(`${grid.url}: 1 node\n  ${grid.nodes[0].uri}  UP\n    chrome`);
    expect(doctor.output)
      .to.match(/✓ Grid lab: .*\n +chrome.*: 3 slots/)
      .and.contain('✓ Java');
    expect([status.code, doctor.code]).to.eql([0, 0]);
  });

  it('keeps an idle browser for longer than the session timeout @extended', async () => {
    const run = play(onGrid(around(HELD), {}, { testTimeout: 110_000 }));
    await run.arrival();
    // A younger session that nobody keeps alive shows when the timeout has struck.
    const silent = await takeSlot(grid);
    const isGone = async () => !(await grid.sessions()).some(({ sessionId }) => sessionId === silent);
    await eventually(isGone, 'the Grid to end a silent session', 90_000);
    expect(await grid.sessions()).to.have.length(1);
    run.open();
    expectOnlyVictim(await run.ended, 'passed: passed');
  });
});
