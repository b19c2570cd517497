import { readdirSync, readFileSync, rmSync } from 'node:fs';
import path from 'node:path';
import { expect } from 'chai';
import { selenaut } from '../support/project.js';
import { copyOfSample, readJson, withoutAdditions } from './samples.js';

async function outputOf(cwd, ...args) {
  const { code, output } = await selenaut(cwd, args);
  expect(code, output).to.equal(0);
  return output;
}

describe('A configuration of 0.1.0', () => {
  for (const sample of ['init', 'settings']) {
    it(`resolves to the same settings: ${sample}`, async () => {
      const cwd = copyOfSample(`0.1.0/${sample}`);
      // What the release's own `selenaut config` printed.
      const files = readdirSync(path.join(cwd, 'resolved'));
      expect(files).to.include('no-job.json');
      for (const file of files) {
        const flags = file === 'no-job.json' ? [] : ['--job', path.basename(file, '.json')];
        const resolved = JSON.parse((await outputOf(cwd, 'config', ...flags)).replaceAll(cwd, '<root>'));
        const stored = readJson(cwd, 'resolved', file);
        // These come from flags alone, so they are no part of the format.
        for (const { settings } of stored.variants) delete settings.debug;
        expect(withoutAdditions(resolved, stored), file).to.eql(stored);
      }
    });
  }
});

describe('A history of 0.1.0', () => {
  const RUNS = [
    '2026-12-21 04:56 UTC  night-1  11111111  2 passed, 0 failed, 1 flaky in 11.0 s',
    '2026-12-21 04:56 UTC  night-2  22222222  1 passed, 1 failed, 1 flaky in 11.6 s',
  ];

  it('shows its whole run, and the one in two shards', async () => {
    const output = await outputOf(copyOfSample('0.1.0/nightly'), 'history');
    for (const run of RUNS) expect(output).to.contain(run);
  });

  it('shows each outcome, time and first failure', async () => {
    expect(await outputOf(copyOfSample('0.1.0/nightly'), 'history', 'shop.spec'))
      .to.contain('✓✓  specs/shop.spec.ts:Cart.testAdds [chrome], usually 447 ms')
      .and.contain('✓✗  specs/shop.spec.ts:Cart.testTotal [chrome], failing since build night-2, usually 231 ms')
      .and.contain('~~  specs/shop.spec.ts:Order.testPays [chrome]')
      .and.contain('!!  specs/shop.spec.ts:Order.testRefund [chrome], failing since build night-1');
  });

  it("is about the same tests as today's specs", async () => {
    const output = await outputOf(copyOfSample('0.1.0/nightly'), 'list', '--last-failed');
    expect(output.match(/\w+\.test\w+/g)).to.eql(['Cart.testTotal', 'Order.testRefund']);
  });
});

describe('The results of two shards of 0.1.0', () => {
  const SHARDS = ['shard-1', 'shard-2'];
  let cwd, merged, shards;

  before(async () => {
    cwd = copyOfSample('0.1.0/nightly');
    rmSync(path.join(cwd, 'history'), { recursive: true });
    shards = SHARDS.map((folder) => readJson(cwd, folder, 'results.json'));
    merged = await selenaut(cwd, ['merge', ...SHARDS]);
    expect(merged.results, merged.output).to.be.an('object');
  });

  it('merge with every field of every test, and fail as the run did', () => {
    const { build, commit, browsers, baseUrls, earlierRuns, startedAt } = shards[0];
    const tests = shards.flatMap((shard) => shard.tests);
    const stored = { build, commit, browsers, baseUrls, earlierRuns, startedAt, tests };
    expect(tests.map(({ status }) => status)).to.eql(['passed', 'failed', 'skipped', 'flaky', 'quarantined']);
    expect(withoutAdditions(merged.results, stored)).to.eql(stored);
    expect(merged.code, merged.output).to.equal(1);
  });

  it('bring their attachments', () => {
    for (const [index, { tests }] of shards.entries()) {
      const files = tests.flatMap((test) => test.attempts).flatMap((attempt) => attempt.attachments);
      expect(files).not.to.have.length(0);
      for (const { path: file } of files)
        expect(readFileSync(path.join(merged.out, file)), file).to.eql(
          readFileSync(path.join(cwd, SHARDS[index], file)),
        );
    }
  });

  it('enter the history as one run', async () => {
    expect(await outputOf(cwd, 'history')).to.contain('night-2  22222222  1 passed, 1 failed, 1 flaky');
  });
});
