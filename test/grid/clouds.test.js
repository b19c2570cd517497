// Whole runs on the real chromedriver, behind stand-ins for gateways and clouds.
import { expect } from 'chai';
import { CLICK, OPEN, PASS, project, verdicts } from '../faults/scene.js';
import { selenaut } from '../support/project.js';
import { hub, startChromedriver } from './hub.js';
import { closeServers } from './servers.js';

describe('behind a gateway or on a cloud', () => {
  let driver;
  before(async () => (driver = await startChromedriver()));
  after(() => driver?.stop());
  afterEach(closeServers);

  async function run(methods, intercept, lab = {}, config = {}) {
    const { url, seen } = await hub(intercept, driver);
    const browsers = { chrome: { binary: driver.binary, channel: 'webdriver' } };
    const cwd = project({ A: methods }, { grid: 'lab', grids: { lab: { url, ...lab } }, browsers, ...config });
    const ran = await selenaut(cwd, ['run', '--workers', '1']);
    return { ...ran, seen, verdicts: ran.results ? verdicts(ran.results) : ran.output };
  }

  it('fails a test whose input a gateway has lost, and passes one whose session has ended in other words', async () => {
    let [isLosing, ended] = [true];
    const ran = await run(
      {
        testLost: `${OPEN} await this.browser.find('#count').click();`,
        testEnded: `await this.browser.open('/?last'); ${CLICK}`,
      },
      ({ command, session, body }) => {
        if (body.url?.endsWith('?last')) [isLosing, ended] = [false, ended ?? session];
        if (command === 'POST /actions' && isLosing) return [502, { message: 'Upstream went away' }];
        // A gateway may refuse what is not in the standard.
        if (command.includes('/se/log')) return [403, 'Forbidden'];
        if (session && session === ended && command !== 'DELETE')
          return [500, { status: 13, value: { message: 'Your time is up' } }];
      },
    );
    expect(ran.verdicts, ran.output).to.eql([
      'testLost failed: infrastructure infrastructure',
      'testEnded passed: infrastructure passed',
    ]);
    expect(ran.output).to.match(/answered POST \/actions with HTTP 502.*Upstream went away/);
    const inputs = ran.seen.filter(({ command }) => command === 'POST /actions').map(({ session }) => session);
    expect(inputs)
      .to.have.length(3)
      .and.eql([...new Set(inputs)]);
  });

  const told = ({ seen }, pattern) => {
    const sessions = [...new Set(seen.flatMap(({ session }) => session ?? []))];
    return sessions.map((id) =>
      seen.flatMap(({ session, body }) => (session === id && pattern.test(body.script) ? body.script : [])),
    );
  };
  const takingOut =
    (pattern) =>
    ({ body }) =>
      pattern.test(body.script) ? [200, { value: null }] : undefined;

  it('tells Sauce Labs each name and verdict, and ends a session with its first failure', async () => {
    const ran = await run({ testOne: PASS, testTwo: `throw new Error('No');`, testThree: '' }, takingOut(/^sauce:/), {
      capabilities: { 'sauce:options': {} },
    });
    const lines = (name, status) => [
      `sauce:job-result=${status}`,
      `sauce:job-name=A.${name}`,
      `sauce:context=A.${name} ${status}`,
    ];
    expect(told(ran, /^sauce:/), ran.output).to.eql([
      [...lines('testOne', 'passed'), ...lines('testTwo', 'failed')],
      lines('testThree', 'passed'),
    ]);
  });

  it("tells BrowserStack the reason without secrets, and keeps a failure and the team's name in a shared session", async () => {
    const ran = await run(
      { testOne: `throw new Error('Key "k3y-of-ours" is\\nwrong');`, testTwo: '' },
      takingOut(/^browserstack_executor/),
      { capabilities: { 'bstack:options': { sessionName: 'Nightly', accessKey: 'k3y-of-ours' } } },
      { isolation: 'class' },
    );
    const status = { action: 'setSessionStatus', arguments: { status: 'failed', reason: 'Key "***" is wrong' } };
    const note = (data) => ({ action: 'annotate', arguments: { data, level: 'info' } });
    const [scripts] = told(ran, /^browserstack_executor: /);
    expect(scripts.map((script) => JSON.parse(script.replace(/^\w+: /, '')))).to.eql([
      status,
      note('A.testOne failed'),
      status,
      note('A.testTwo passed'),
    ]);
  });

  it('tells LambdaTest, and renews a session that could not last another test', async () => {
    const lab = { capabilities: { 'LT:Options': {} }, maxSessionAge: 60_000 };
    const ran = await run({ testOne: '', testTwo: '' }, takingOut(/^lambda-/), lab, { testTimeout: 55_000 });
    expect(told(ran, /^lambda-/), ran.output).to.eql([
      ['lambda-status=passed', 'lambda-name=A.testOne'],
      ['lambda-status=passed', 'lambda-name=A.testTwo'],
    ]);
  });

  it("follows Sauce Labs' maxDuration, and runs no name as a script where no cloud takes it out", async () => {
    const lab = { capabilities: { 'sauce:options': { maxDuration: 60 } } };
    const ran = await run({ testOne: '', testTwo: '' }, () => undefined, lab, { testTimeout: 55_000 });
    expect(told(ran, /^sauce:/), ran.output).to.eql([['sauce:job-result=passed'], ['sauce:job-result=passed']]);
    expect(ran.code).to.equal(0);
  });
});
