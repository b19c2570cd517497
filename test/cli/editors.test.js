import { existsSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { expect } from 'chai';
import { site, startMocha } from '../runner/harness.js';
import { selenaut, startSelenaut } from '../support/project.js';

const SPEC = `import { test, TestCase } from 'selenaut';
console.log('Loading');
export class Cart extends TestCase {
  @test({ tags: ['smoke'] })
  pays() { throw new Error('No'); }
  testNew() {}
}
describe('Search', () => {
  it.skip('finds', () => {});
});`;

describe('For editors', () => {
  it('selenaut list --json has lines, tags and last statuses, and nothing else is on standard output', async () => {
    const cwd = site({ 'specs/a.spec.ts': SPEC });
    await selenaut(cwd, ['run', '--tag', 'smoke']);
    const { child, done } = startSelenaut(cwd, ['list', '--json']);
    let json = '';
    child.stdout.on('data', (text) => (json += text));
    expect((await done).code).to.equal(0);
    const { version, tests } = JSON.parse(json);
    const facts = tests.map(({ file, line, name, tags, skipped, lastStatus }) => [
      file,
      line,
      name,
      tags,
      skipped,
      lastStatus,
    ]);
    expect(version).to.equal(1);
    expect(facts).to.have.deep.members([
      ['specs/a.spec.ts', 4, 'pays', ['smoke'], false, 'failed'],
      ['specs/a.spec.ts', 6, 'testNew', [], false, undefined],
      ['specs/a.spec.ts', 9, 'finds', [], true, undefined],
    ]);
  });

  it('plain Mocha starts the web server only if a test is to run', async () => {
    const cwd = site(
      { 'specs/a.spec.ts': SPEC },
      { webServer: { command: 'node server.cjs', url: 'http://127.0.0.1:9' } },
    );
    writeFileSync(path.join(cwd, 'server.cjs'), `require('fs').writeFileSync('started', ''); process.exit(1);`);
    const started = async (...flags) => {
      await startMocha(cwd, ['specs/a.spec.ts', ...flags]).done;
      return existsSync(path.join(cwd, 'started'));
    };
    expect([await started('--dry-run'), await started('--grep', '^$'), await started()]).to.eql([false, false, true]);
  });
});
