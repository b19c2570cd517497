import { readdirSync, readFileSync, readlinkSync } from 'node:fs';
import { expect } from 'chai';
import { freePort } from '../../src/session/ports.js';
import { expectNothingLeft, HELD, PASS, play, project, stopRuns } from '../faults/scene.js';
import { eventually, selenaut } from '../support/project.js';

// 127.0.0.1, ::1 and ::ffff:127.0.0.1, as /proc spells them.
const LOOPBACK = /^(0100007F|0{24}01000000|0{16}FFFF00000100007F):/;

function listeningAddresses(pid) {
  const links = readdirSync(`/proc/${pid}/fd`).flatMap((fd) => {
    try {
      return readlinkSync(`/proc/${pid}/fd/${fd}`);
    } catch {
      return [];
    }
  });
  return ['tcp', 'tcp6']
    .flatMap((table) => readFileSync(`/proc/${pid}/net/${table}`, 'utf8').split('\n'))
    .map((line) => line.trim().split(/\s+/))
    .filter((fields) => fields[3] === '0A' && links.includes(`socket:[${fields[9]}]`))
    .map((fields) => fields[1]);
}

describe('a Grid that Selenaut starts', () => {
  afterEach(stopRuns);

  const local = (body, settings) =>
    project({ A: { testIt: body } }, { grid: 'local', grids: { local: { autoStart: true, ...settings } } });

  it('listens on loopback only, and goes with the run', async () => {
    const run = play(local(HELD));
    await run.arrival();
    const addresses = listeningAddresses(run.survivors().find(({ command }) => command.includes(' standalone ')).pid);
    expect(addresses).not.to.have.length(0);
    expect(addresses.filter((address) => !LOOPBACK.test(address))).to.eql([]);
    run.open();
    const { code, output, results } = await run.ended;
    expect(code, output).to.equal(0);
    expect(results.browsers[0]).to.include({ grid: 'local', channel: 'cdp' });
    await expectNothingLeft(run);
  });

  it('serves runs after grid start, keeps none of their browsers, and stops at Ctrl-C', async () => {
    const port = String(await freePort());
    const cwd = project({ A: { testIt: PASS } });
    const server = play(cwd, ['grid', 'start', '--port', port, '--slots', '1']);
    await eventually(() => server.output().includes('Ready.'), 'the Grid to start', 90_000);
    expect(server.output()).to.match(/chrome.*: 1 slot, 0 busy/);
    const ran = await selenaut(cwd, ['run', '--grid', `http://127.0.0.1:${port}`]);
    expect(ran.code, ran.output).to.equal(0);
    const browsers = () => server.survivors().filter(({ command }) => command.includes('--remote-debugging-port'));
    await eventually(() => browsers().length === 0, 'the browser to end', 10_000);

    const second = await selenaut(cwd, ['grid', 'start', '--port', port]);
    expect([second.code, second.output]).to.eql([2, `Grid "local" cannot start: port ${port} is already in use.\n`]);
    server.child.kill('SIGINT');
    expect((await server.ended).code).to.equal(130);
    await expectNothingLeft(server);
  });

  it('names a missing jar', async () => {
    const { code, output } = await selenaut(local(PASS, { jar: 'none.jar' }), ['run']);
    expect(output).to.match(/^The Selenium server jar \S+none\.jar does not exist\.\n$/);
    expect(code).to.equal(2);
  });

  it('says how to get Java, in a run and in doctor', async () => {
    const cwd = local(PASS);
    for (const command of ['run', 'doctor']) {
      const { code, output } = await selenaut(cwd, [command], { PATH: cwd, JAVA_HOME: '' });
      expect(output).to.contain('needs Java 11 or later').and.contain('apt-get install default-jre-headless');
      expect(code).to.equal(2);
    }
  });
});
