import { readdirSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { expect } from 'chai';
import { servePages } from '../support/site.js';
import { oldProject, PAGES, selenautMocha } from './suite.js';

describe('selenaut mocha with browsers', () => {
  let site;
  before(async () => (site = await servePages(PAGES)));
  after(() => site.close());

  const run = (fixture, args, files) => selenautMocha(oldProject([fixture], files), args, { SITE: site.url });
  const lineOf = (fixture, mark) => {
    const lines = readFileSync(path.join(import.meta.dirname, 'suites', fixture), 'utf8').split('\n');
    return `test/${fixture}:${lines.findIndex((line) => line.endsWith(`// ${mark}`)) + 1}:`;
  };

  it('keeps a browser for the next driver, cleans it, and ends a forgotten one', async () => {
    const { code, output, verdicts, survivors } = await run('drivers.cjs');
    expect(code, output).to.equal(0);
    expect(Object.values(verdicts)).to.eql(['passed', 'passed', 'passed']);
    expect(survivors()).to.eql([]);
  });

  it('reports steps, evidence and context, and hides passwords', async () => {
    const { code, output, verdicts, test, out } = await run('failures.cjs');
    expect(code, output).to.equal(2);
    expect(verdicts).to.eql({ fails: 'failed', 'meets a page error': 'passed', 'quits by itself': 'failed' });
    const [{ steps, logs, attachments }] = test('fails').attempts;
    expect(steps.find(({ title }) => title === 'type into id=user: "ada"').source).to.contain(
      lineOf('failures.cjs', 'typed'),
    );
    expect(steps.map(({ title }) => title)).to.include('type into id=secret: ***');
    expect(logs.map(({ source, text }) => `${source} ${text}`)).to.include.members([
      'console ***',
      'context Plain note',
    ]);
    expect(attachments.map(({ name }) => name)).to.have.members([
      'screenshot',
      'page source',
      'outline',
      'Dot',
      'failure',
      'trace',
    ]);
    expect(test('quits by itself').attempts[0].url).to.equal(`${site.url}/other`);
    const warning = test('meets a page error').attempts[0].logs.find(({ source }) => source === 'page');
    expect([warning.level, warning.text]).to.match(/^warn,Uncaught ReferenceError: missing/);
    const files = readdirSync(out, { recursive: true, withFileTypes: true }).filter((entry) => entry.isFile());
    for (const { parentPath, name } of files)
      expect(readFileSync(path.join(parentPath, name), 'utf8'), name).not.to.contain('open-sesame');
  });

  it('moves the suite to a Grid and a browser of the configuration, whose page errors then count @extended', async () => {
    const config = { grids: { own: { autoStart: true } }, pageErrors: { action: 'fail' } };
    const { output, verdicts, results, test, survivors } = await run(
      'failures.cjs',
      ['--grid', 'own', '--browser', 'chrome'],
      {
        'config/selenaut.json': config,
      },
    );
    expect(verdicts, output).to.eql({ fails: 'failed', 'meets a page error': 'failed', 'quits by itself': 'failed' });
    expect(test('meets a page error').attempts[0].errors[0].message).to.contain('missing is not defined');
    expect(test('quits by itself').attempts[0].errors[0].message).to.match(/^NoSuchElementError/);
    expect(results.browsers.map(({ grid }) => grid)).to.eql(['own']);
    expect(output).to.match(/^Browser +chrome: .*Grid own$/m);
    expect(survivors()).to.eql([]);
  });

  it('steadies actions with --steady, and says where', async () => {
    const { code, output, results } = await run('steady.cjs', ['--steady'], {
      'config/selenaut.json': { timeout: 4000 },
    });
    expect(code, output).to.equal(0);
    expect(results.warnings[0]).to.contain(lineOf('steady.cjs', 'waited'));
    expect(results.warnings.map((each) => each.replace(/^.*?:\d+:\d+: /, ''))).to.eql([
      'click #late: waited, since it is disabled',
      'click button: found it again, since the page had drawn it anew',
      'click #half: clicked a part of it that is not covered',
      'clear #state: emptied it with an input event',
      'type into #day: set the value, which is written as HTML does and not as this locale types it',
      'click #walled: waited in vain, since it is covered by <div>',
    ]);
  });

  it('gives browserOf a driver, and runs a class spec beside the old file', async () => {
    const spec = `import { expect, TestCase } from 'selenaut';
      export class Fresh extends TestCase {
        async testOpens(): Promise<void> {
          await this.browser.open(process.env.SITE!);
          await expect(this.browser).to.have.title('Home');
        }
      }`;
    const { code, output, verdicts, test } = await run('moving-over.cjs', ['test', 'specs/fresh.spec.ts'], {
      'specs/fresh.spec.ts': spec,
    });
    expect(code, output).to.equal(1);
    expect(verdicts).to.eql({
      'gives the window that the driver is on': 'passed',
      'forgets an await': 'failed',
      'keeps them for the test': 'passed',
      'has ended them': 'passed',
      testOpens: 'passed',
    });
    expect(test('forgets an await').attempts[0].errors[0].message).to.contain('was not awaited');
    expect(test('gives the window that the driver is on').attempts[0].steps.map(({ title }) => title)).to.include(
      'fill Home.user (#user): "ada"',
    );
    expect(test('testOpens').attempts[0].steps[0].title).to.equal(`open ${site.url}`);
  });
});
