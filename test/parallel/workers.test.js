import { readFileSync } from 'node:fs';
import path from 'node:path';
import { expect } from 'chai';
import { splitLong } from '../../src/runner/schedule/batches.js';
import { startWebServer } from '../../src/session/web-server.js';
import { HELD, PASS, play, project, spec, stopRuns } from '../faults/scene.js';
import { selenaut } from '../support/project.js';
import { timeless } from './reports.js';

describe('workers', () => {
  afterEach(stopRuns);

  it('keep their browser across files', async () => {
    const notes = `this.attach('session', (await (await this.browser.driver()).getSession()).getId());`;
    const cwd = project({ A: { testIt: notes } }, {}, { 'specs/b.spec.js': spec({ B: { testIt: notes } }) });
    const { code, output, results, out } = await selenaut(cwd, ['run', '--workers', '1']);
    expect(code, output).to.equal(0);
    const [first, second] = results.tests.map(({ attempts }) =>
      readFileSync(path.join(out, attempts[0].attachments[0].path), 'utf8'),
    );
    expect(first)
      .to.match(/^\w{32}$/)
      .and.equal(second);
  });

  it('share the classes of one file as they come free', async () => {
    const run = play(project({ A: { testIt: `await gate('slow');` }, B: { testIt: HELD }, C: { testIt: HELD } }), [
      'run',
      '--workers',
      '2',
    ]);
    run.open(1);
    const [slow, first, second] = [await run.arrival(1, 'slow'), await run.arrival(1), await run.arrival(2)];
    expect(first).to.equal(second).and.not.equal(slow);
    run.open(2);
    run.open(1, 'slow');
    expect((await run.ended).code).to.equal(0);
  });

  it('share the tests of one class under splitClasses', async () => {
    const cwd = project({ A: { testOne: HELD, testTwo: HELD } }, { splitClasses: true });
    const run = play(cwd, ['run', '--workers', '2']);
    expect(await run.arrival(1)).not.to.equal(await run.arrival(2));
    run.open(1);
    run.open(2);
    expect((await run.ended).code).to.equal(0);
  });
});

describe('splitClasses', () => {
  const batch = (size, standsAlone = true) =>
    Array.from({ length: size }, () => ({ variant: 0, weight: 1, standsAlone }));
  const sizes = (batches, workers, splitClasses) =>
    splitLong(batches, workers, { variants: [{ settings: { splitClasses } }] }).map(({ length }) => length);

  it('splits only a long class whose tests stand alone, and only for several workers', () => {
    const batches = [batch(4), batch(2), batch(10, false)];
    expect(sizes(batches, 2, true)).to.eql([1, 1, 1, 1, 2, 10]);
    expect(sizes(batches, 1, true)).to.eql([4, 2, 10]);
    expect(sizes(batches, 2, false)).to.eql([4, 2, 10]);
  });
});

describe('a divided run', () => {
  const attaches = (text) => `${PASS} this.attach('note', '${text}');`;
  let cwd, serial, site;
  after(() => site?.stop());
  before(async () => {
    const classes = {
      A: { testOne: attaches('a'), testFails: `${PASS} expect(1).to.equal(2);` },
      B: { testOne: attaches('b') },
    };
    // A second class named A, whose attachments must not land on those of the first.
    const other = spec({ A: { testOne: attaches('c'), testTwo: PASS, testThree: PASS } });
    // One server for every run, since its address is in the reports.
    site = await startWebServer({ static: path.join(project({}), 'public') });
    cwd = project(
      classes,
      { retries: 1, history: false, webServer: undefined, baseUrl: site.url },
      { 'specs/b.spec.js': other },
    );
    serial = await selenaut(cwd, ['run', '--workers', '1', '--out', 'serial']);
    expect([serial.code, serial.results.tests.length], serial.output).to.eql([1, 6]);
    expect(timeless(serial.out).texts).to.include.members(['a', 'b', 'c']);
  });

  it('reports from three workers what one reports @extended', async () => {
    const parallel = await selenaut(cwd, ['run', '--workers', '3', '--out', 'parallel']);
    expect(parallel.code).to.equal(1);
    expect(timeless(parallel.out)).to.eql(timeless(serial.out));
  });

  for (const [total, sizes] of [
    [2, [3, 3]],
    [4, [3, 2, 1, 0]],
  ]) {
    it(`runs each test once in ${total} shards, which merge into the whole${total === 2 ? '' : ' @extended'}`, async () => {
      const shards = await Promise.all(
        sizes.map((_, index) =>
          selenaut(cwd, [
            'run',
            '--workers',
            '1',
            '--shard',
            `${index + 1}/${total}`,
            '--out',
            `shard-${index + 1}-${total}`,
          ]),
        ),
      );
      const ids = ({ results }) => results.tests.map(({ id }) => id);
      expect(shards.map((shard) => ids(shard).length)).to.eql(sizes);
      expect(shards.flatMap(ids)).to.have.members(ids(serial));
      expect(shards.map(({ code }) => code)).to.eql(sizes.map((_, index) => (index === 1 ? 1 : 0)));

      const merged = await selenaut(cwd, ['merge', ...shards.map(({ out }) => out), '--out', `merged-${total}`]);
      expect(merged.code, merged.output).to.equal(1);
      expect(timeless(merged.out)).to.eql(timeless(serial.out));
    });
  }
});
