import { once } from 'node:events';
import http from 'node:http';
import { expect } from 'chai';
import { expectShort, run, site, startMocha } from '../runner/harness.js';
import { eventually, readResults, startSelenaut } from '../support/project.js';

const SERVER = `import http from 'node:http';
http.createServer((_, response) => response.end('<!doctype html><title>Started</title>')).listen(process.env.PORT, '127.0.0.1');`;

async function listen() {
  const server = http.createServer((_, response) => response.end('<!doctype html><title>Already there</title>'));
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return { port: server.address().port, close: () => server.close().closeAllConnections() };
}

async function project(body, webServer = {}, port = undefined) {
  if (!port) {
    const free = await listen();
    free.close();
    port = free.port;
  }
  const spec = `import { TestCase, expect } from 'selenaut';
    export class A extends TestCase { async testIt() { await this.browser.open('/'); ${body} } testNext() {} }`;
  return site(
    { 'server.js': SERVER, 'specs/a.spec.js': spec },
    { webServer: { command: 'node server.js', url: `http://127.0.0.1:${port}`, env: { PORT: port }, ...webServer } },
  );
}

const allEnded = ({ survivors }) => eventually(() => survivors().length === 0, 'every process to end', 10_000);

describe('the processes of a run', () => {
  it('starts the web server, and leaves nothing after a pass', async () => {
    const ran = await run(await project(`await expect(this.browser).to.have.title('Started');`));
    expect(ran.code, ran.output).to.equal(0);
    expect(ran.survivors()).to.eql([]);
  });

  it('shows the last words of a server that ends early', async () => {
    const ran = await run(await project('', { command: 'echo no database; exit 3' }));
    expectShort(ran.output, 'ended (exit code 3) before it was ready.\n  no database');
    expect([ran.code, ran.survivors()]).to.eql([2, []]);
  });

  it('refuses a busy port, unless told to reuse it', async () => {
    const { port, close } = await listen();
    try {
      const refused = await run(await project('', {}, port));
      expectShort(refused.output, `port ${port} is already in use`, '"reuse": true');
      expect(refused.code).to.equal(2);
      const reused = await run(
        await project(`await expect(this.browser).to.have.title('Already there');`, { reuse: true }, port),
      );
      expect(reused.code, reused.output).to.equal(0);
    } finally {
      close();
    }
  });

  it('fails a test that calls process.exit, and goes on @extended', async () => {
    const ran = await run(await project('process.exit(0);'));
    ran.failed('A testIt', 'The worker process ended (exit code 0).');
    ran.passed('A testNext');
    expect(ran.code).to.equal(1);
    await allEnded(ran);
  });

  const WAITS = `console.log('waiting'); await new Promise(() => {});`;
  const interrupt = async (running) => {
    await eventually(() => running.output().includes('waiting'), 'the test to begin');
    running.child.kill('SIGINT');
    return running.done;
  };

  it('reports what it has at Ctrl-C', async () => {
    const cwd = await project(WAITS);
    const running = startSelenaut(cwd, ['run']);
    expect((await interrupt(running)).code).to.equal(130);
    expect(running.survivors()).to.eql([]);
    const { interrupted, tests } = readResults(`${cwd}/reports`);
    expect([interrupted, ...tests.map(({ status }) => status)]).to.eql([true, 'skipped', 'skipped']);
  });

  it('leaves nothing at Ctrl-C under mocha', async () => {
    const running = startMocha(await project(WAITS), ['specs/a.spec.js']);
    const { code, signal } = await interrupt(running);
    expect(signal ?? code).to.be.oneOf(['SIGINT', 130]);
    await allEnded(running);
  });
});
