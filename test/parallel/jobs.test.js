import { readFileSync } from 'node:fs';
import path from 'node:path';
import { expect } from 'chai';
import { OPEN, project } from '../faults/scene.js';
import { selenaut } from '../support/project.js';

describe('jobs on the command line', () => {
  const notes = `${OPEN} this.attach('seen', await this.browser.evaluate(() => navigator.language + ' ' + new Date(0).getHours()));`;
  const cwd = project(
    { A: { testIt: notes }, B: { testLeftOut: '' } },
    {
      grids: {
        lab: {
          url: 'http://127.0.0.1:1',
          username: 'ada',
          password: '${LAB_PASSWORD:-}',
          headers: { 'x-team': 'team-7f3a9' },
        },
      },
      jobs: {
        world: {
          description: 'Every market',
          include: ['A.*'],
          variants: { locale: ['de-DE', 'fr-FR'], timeZone: ['UTC', 'Asia/Tokyo'] },
        },
        remote: { grid: 'lab', retries: 4 },
      },
    },
  );

  it('runs every combination of variants into one report that tells them apart', async () => {
    const { code, output, results, out } = await selenaut(cwd, ['run', '--job', 'world', '--workers', '2']);
    expect(code, output).to.equal(0);
    const read = (file) => readFileSync(path.join(out, file), 'utf8');
    expect(results.tests.map(({ variant, attempts }) => `${variant}: ${read(attempts[0].attachments[0].path)}`)).to.eql(
      [
        'locale=de-DE, timeZone=UTC: de-DE 0',
        'locale=de-DE, timeZone=Asia/Tokyo: de-DE 9',
        'locale=fr-FR, timeZone=UTC: fr-FR 0',
        'locale=fr-FR, timeZone=Asia/Tokyo: fr-FR 9',
      ],
    );
    const cases = read('junit.xml')
      .match(/<testcase [^>]*>/g)
      .map((tag) => tag.replace(/ time="[^"]*"/, ''));
    expect(new Set(cases).size).to.equal(4);
  });

  it('lists the jobs, and the tests of one', async () => {
    const { code, output } = await selenaut(cwd, ['list', '--job', 'world']);
    expect(output)
      .to.match(/world +Every market/)
      .and.contain('4 tests')
      .and.not.contain('testLeftOut');
    expect(output.match(/A\.testIt .*locale=/g)).to.have.length(4);
    expect(code).to.equal(0);
  });

  it('prints the settings of a job without its secrets', async () => {
    const { code, output } = await selenaut(cwd, ['config', '--job', 'remote'], { LAB_PASSWORD: 'pa55-w0rd' });
    expect(output).to.contain('"retries": 4').and.contain('x-team');
    for (const secret of ['pa55-w0rd', 'team-7f3a9', btoa('ada:pa55-w0rd')]) expect(output).not.to.contain(secret);
    expect(code).to.equal(0);
  });
});
