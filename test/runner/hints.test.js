import { chmodSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { expect } from 'chai';
import { makeProject, selenaut } from '../support/project.js';
import { run, site } from './harness.js';

const FILES = {
  'public/index.html': `<!doctype html><input id="added"><input id="inline" onkeyup="0"><input id="plain"><p>Nothing</p>
    <button onclick="missing()">Go</button><script>added.addEventListener('keyup', () => {})</script>`,
  'specs/a.spec.js': `import { expect, test, TestCase } from 'selenaut';
export class Hints extends TestCase {
  setUp() { return this.browser.open('/'); }
  @test({ each: ['added', 'inline', 'plain'] }) async searches(id) {
    await this.browser.find('#' + id).fill('mug');
    await expect(this.browser.find('p')).to.have.text('Mug', { timeout: 0 });
  }
  @test() async throws() { await this.browser.find('button').click(); }
}`,
};

describe("A failure's message", () => {
  let ran;
  before(async () => (ran = await run(site(FILES))));

  it('suggests type after a fill of a field with key listeners, and only then', () => {
    for (const id of ['added', 'inline'])
      ran.failed(`Hints searches [${id}]`, `#${id} was filled just before`, 'try type()');
    expect(ran.test('Hints searches [plain]').text).to.contain('Nothing').and.not.contain('type()');
  });

  it('names the step of a page error, and pageErrors.allow', () => {
    ran.failed('Hints throws', 'the step: click button (specs/a.spec.js:8:', 'pageErrors.allow');
  });

  it('has the last words of a browser that dies at its start, and the mend', async () => {
    const cwd = makeProject({
      chrome: '#!/bin/sh\necho "FATAL:zygote_host_impl_linux.cc No usable sandbox!" >&2\nexit 133\n',
      'specs/a.spec.js': FILES['specs/a.spec.js'],
    });
    chmodSync(path.join(cwd, 'chrome'), 0o755);
    writeFileSync(
      path.join(cwd, 'own.json'),
      JSON.stringify({ browsers: { chrome: { binary: path.join(cwd, 'chrome') } } }),
    );
    const { code, output } = await selenaut(cwd, ['run', '--config', 'own.json', '--workers', '1']);
    expect(output).to.contain('No usable sandbox!').and.contain('AppArmor');
    expect(code).to.equal(2);
  });
});
