import { existsSync } from 'node:fs';
import path from 'node:path';
import { expect } from 'chai';
import { freePort } from '../../src/session/ports.js';
import { oldProject } from '../adapter/suite.js';
import { extendedIf } from '../support/extended.js';
import { CLI, eventually, makeProject, ROOT, selenaut, start, startSelenaut } from '../support/project.js';
import { servePages } from '../support/site.js';
import { boardProject } from './board.js';

/** Each finding as `[cause, advice, command]`. */
const findingsIn = (output) =>
  [...output.matchAll(/^(\S.* fails .*)\n {2}(.*)\n {2}(npx .*)$/gm)].map((match) => match.slice(1));
const repeat = (cwd, command, env) =>
  start(cwd, 'sh', ['-c', command.replace('npx selenaut', `node ${CLI}`)], env).done;

function expectFindings(output, wanted) {
  const findings = findingsIn(output);
  expect(findings, output).to.have.length(wanted.length);
  wanted.forEach((patterns, at) =>
    patterns.forEach((pattern, line) => expect(findings[at][line], output).to.match(pattern)),
  );
  return findings;
}

describe('selenaut stress', function () {
  this.timeout(720_000);
  let cwd;
  before(async () => (cwd = boardProject(await freePort())));

  it('names the late response and the line, spares the sound test, and gives a command that repeats it', async () => {
    const { code, output, survivors } = await selenaut(cwd, ['stress', 'specs/reads.spec.js', '--seed', '1']);
    const [[, , command]] = expectFindings(output, [
      [
        /^Reads.testRate fails when GET \/api\/rate is (450|700|1000) ms late$/,
        /^specs\/reads.spec.js:11 reads #rate once; use expect\(…\).to.have.text\(…\)$/,
      ],
    ]);
    expect(output).to.contain('2/2 Reads.').and.contain('1 test found (2 of 2 tests');
    expect([code, survivors()]).to.eql([1, []]);
    expect(['.selenaut/history', 'reports'].filter((name) => existsSync(path.join(cwd, name)))).to.eql([]);
    const repeated = await repeat(cwd, command.replace(/\d+'$/, "1000'"));
    expect(repeated.output).to.contain("expected '…' to equal '1.25'");
    expect(repeated.code).to.equal(1);
  });

  it(`finds what depends on the order, through the server or a global, and what fails anyway${extendedIf(true)}`, async () => {
    const { output } = await selenaut(cwd, ['stress', 'specs/orders.spec.js', 'specs/units.spec.js']);
    const findings = expectFindings(output, [
      [/^Orders.testCancels fails unless Orders.testCreates runs before it$/, /^specs\/orders.spec.js:17 expected '0'/],
      [/^Units.testIsMetric fails when Units.testSwitches runs before it$/],
      [/^Units.testIsBroken fails without stress$/],
    ]);
    for (const [, , command] of findings) expect((await repeat(cwd, command)).code, command).to.equal(1);
  });

  it(`finds eight more kinds${extendedIf(true)}`, async () => {
    const { output } = await selenaut(cwd, ['stress', 'specs/more.spec.js', '--budget', '700']);
    expectFindings(output, [
      [/testCounts fails when GET \/api\/items is/, /reads li once; use expect\(…\).to.have.count/],
      [/testSeesTheOffer fails when GET \/api\/offer is/, /reads #offer once; use expect\(…\).to.be.visible/],
      [/testLikes fails when GET \/like.js is/, /goes on to click #like before that answer/],
      [/testSearches fails when GET \/api\/search is/],
      [/testRenames fails when GET \/api\/profile is/, /goes on to fill #nick/],
      [/testSaves fails when POST \/api\/note is/, /goes on to reload before that answer/],
      [/testGoesOn fails when GET \/api\/next is/, /waits only 0.4 s/],
      [/testAddsUp fails when the processor is \d times slower/, /reads #sum once/],
    ]);
  });

  // The whole example suite takes ten minutes of trials.
  it(`blames nothing in a test of the example${extendedIf(true)}`, async () => {
    const args = ['stress', 'specs/sign-in.spec.ts', '--grep', 'greetsTheUser', '--budget', '380'];
    const { code, output } = await selenaut(ROOT, args, { SHOP_PORT: `${await freePort()}` });
    expect(output).to.contain('Nothing found').and.not.contain('time ran out');
    expect(code).to.equal(0);
  });

  it(`serves a suite of selenaut mocha${extendedIf(true)}`, async () => {
    const site = await servePages({
      '/': '<p id="rate">…</p><script>fetch("/api/rate").then(() => (rate.textContent = "1.25"))</script>',
      '/api/rate': '',
    });
    const project = oldProject(['flaky.cjs']);
    const env = { SITE: site.url, SE_OFFLINE: 'true', SE_AVOID_STATS: 'true' };
    try {
      const { output } = await selenaut(project, ['stress', '--mocha', '--', '--timeout', '30000'], env);
      const findings = expectFindings(output, [
        [
          /^Board.reads the rate fails when GET \/api\/rate is \d+ ms late$/,
          /^test\/flaky.cjs:\d+ reads id=rate once; use driver.wait/,
        ],
        [/^Board.uses the rate fails unless Board.waits for the rate runs before it$/],
      ]);
      expect((await repeat(project, findings[1][2], env)).code).to.equal(1);
    } finally {
      site.close();
    }
  });

  it('leaves nothing running after Ctrl-C', async () => {
    const running = startSelenaut(cwd, ['stress', 'specs/more.spec.js']);
    await eventually(() => running.survivors().some(({ command }) => command.includes('server.js')), 'the first trial');
    running.child.kill('SIGINT');
    expect((await running.done).code, running.output()).to.equal(130);
    expect(running.survivors()).to.eql([]);
  });

  it('refuses what it cannot repeat', async () => {
    const refusals = [
      [makeProject(), ['--late', 'soon', '--test', 'A.b'], 'a method, a path and milliseconds'],
      [makeProject(), ['--cpu', '4'], '--late and --cpu need --test'],
      [cwd, ['--test', 'Reads.testRat'], 'Reads.testRate'],
      [
        cwd,
        ['--test', 'Reads.testRateSoundly', '--late', 'GET /api/rat 100'],
        'made no such request. It made: GET /rate, GET /api/rate',
      ],
    ];
    for (const [folder, args, message] of refusals) {
      const { code, output } = await selenaut(folder, ['stress', ...args]);
      expect(output).to.contain(message);
      expect(code).to.equal(2);
    }
  });
});
