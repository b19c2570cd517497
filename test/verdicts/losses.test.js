// Full disks, killed processes and second runs lose no result, and leave no secret.
import { existsSync, mkdirSync, readdirSync, readFileSync, statSync } from 'node:fs';
import path from 'node:path';
import { expect } from 'chai';
import { eventually, selenaut, startSelenaut } from '../support/project.js';
import { outcomeOf, RUNNERS, specProject, statusesOf } from './runners.js';

const PASSWORD = 'Pw7Qx9z-planted';
const HELD = `export class A extends TestCase {
  @test() async fails() { await this.browser.open('data:text/html,Hi'); throw new Error('No entry with ' + process.env.APP_PASSWORD); }
  @test() passes() {}
  @test() async waits() { fs.writeFileSync('waiting', ''); await new Promise(() => {}); }
}`;

const filesIn = (folder) =>
  readdirSync(folder, { recursive: true })
    .map((name) => path.join(folder, name))
    .filter((file) => statSync(file, { throwIfNoEntry: false })?.isFile());
const holdingPassword = (files) => files.filter((file) => readFileSync(file, 'latin1').includes(PASSWORD));

for (const [runner, args] of [
  ['selenaut run', ['run', '--workers', '1']],
  ['selenaut mocha', ['mocha', 'specs/a.spec.ts']],
]) {
  describe(`Under ${runner}`, () => {
    it('evidence that cannot be written is a warning', async () => {
      const spec = HELD.replace(/@test\(\) async waits.*/, '');
      const cwd = specProject(spec, {}, { 'reports/A': 'A file is where the folder should go.' });
      const { code, output, results, statuses } = await outcomeOf(cwd, RUNNERS[runner](cwd));
      expect([code, statuses], output).to.eql([1, { fails: 'failed', passes: 'passed' }]);
      expect(results.warnings).to.have.length(1);
      expect(output).to.contain('Some attachments could not be written').and.contain('No entry with');
      const [{ logs, attachments }] = results.tests[0].attempts;
      expect(logs.map(({ text }) => text).join()).to.contain('A/fails/failure.png could not be written');
      expect(attachments.filter((file) => !existsSync(path.join(cwd, 'reports', file.path)))).to.eql([]);
    });

    it('a second run is refused, and a killed one keeps its results and no secret', async () => {
      const cwd = specProject(HELD, {}, { '.env': `APP_PASSWORD=${PASSWORD}` });
      const [temporary, out] = [path.join(cwd, 'tmp'), path.join(cwd, 'reports')];
      mkdirSync(temporary);
      const running = startSelenaut(cwd, [...args, '--build', 'first'], { TMPDIR: temporary, APP_PASSWORD: PASSWORD });
      try {
        const journal = path.join(out, '.selenaut-journal.jsonl');
        const hasBoth = () =>
          existsSync(journal) && readFileSync(journal, 'utf8').match(/"type":"attempt"/g)?.length === 2;
        await eventually(hasBoth, 'two results on disk', 60_000);
        const second = await selenaut(cwd, args);
        expect(second.output)
          .to.contain(`is in use by another run (process ${running.child.pid})`)
          .and.contain('--out');
        expect([second.code, second.results]).to.eql([2, undefined]);
        const ofMocha = filesIn(temporary).filter((file) => file.includes('selenaut-mocha-'));
        expect(ofMocha).to.have.length(runner === 'selenaut mocha' ? 2 : 0);
        expect(holdingPassword([...ofMocha, ...filesIn(out)])).to.eql([]);
      } finally {
        running.child.kill('SIGKILL');
      }
      await running.done;
      await eventually(
        () => !readdirSync(temporary).some((name) => name.startsWith('selenaut-')),
        'the temporary folders to go',
      );

      const { code, output, results } = await selenaut(cwd, ['report'], { BROWSER: 'true' });
      expect([code, statusesOf(results)], output).to.eql([2, { fails: 'failed', passes: 'passed', waits: 'not run' }]);
      expect(results).to.include({
        build: 'first',
        error: 'The run broke off: its process ended before it could write the reports.',
      });
      expect(results.tests[0].attempts[0].errors[0].message).to.equal('No entry with ***');
      expect(results.tests[0].attempts[0].attachments.map(({ name }) => name)).to.include.members([
        'screenshot',
        'failure',
      ]);
      expect(readFileSync(path.join(out, 'summary.md'), 'utf8')).to.contain('The run did not finish');
      expect(readdirSync(out).filter((name) => name.startsWith('.'))).to.eql([]);
    });
  });
}
