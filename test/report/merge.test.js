import { symlinkSync } from 'node:fs';
import path from 'node:path';
import { expect } from 'chai';
import { mergeReports } from '../../src/report/merge.js';
import { writeReports } from '../../src/report/write.js';
import { SetupError } from '../../src/support/errors.js';
import { attachment, failedResult, oneOfEachKind, result, run, useFolder } from './samples.js';

describe('mergeReports', () => {
  const folder = useFolder();
  const save = (name, data) => folder.write(`${name}/results.json`, JSON.stringify(data));
  const shard = (index, total, tests = [], digest = 'same') => run(tests, { shard: { index, total, digest } });
  const merge = (names, out = 'out') => mergeReports(names.map(folder.at), folder.at(out));
  const withFile = (name, file) => failedResult(name, { attachments: [attachment('screenshot', file)] });
  const files = (merged) => merged.tests.flatMap((test) => test.attempts[0].attachments.map(({ path }) => path));

  async function refusal(...names) {
    const error = await merge(names).catch((thrown) => thrown);
    expect(error).to.be.instanceOf(SetupError);
    return error.message.replaceAll(`${folder.at('.')}/`, '');
  }

  it('gives the reports of the undivided run', async () => {
    const tests = oneOfEachKind();
    for (const index of [1, 2])
      save(
        `s${index}`,
        shard(
          index,
          2,
          tests.filter(({ order }) => order % 2 === index - 1),
        ),
      );
    const whole = run(tests, { flags: { out: path.relative('.', folder.at('out')) } });
    expect(await merge(['s2', 's1'])).to.eql(whole);
    await writeReports(whole, folder.at('whole'));
    for (const file of ['junit.xml', 'mochawesome.json']) {
      expect(folder.read(`out/${file}`)).to.equal(folder.read(`whole/${file}`));
    }
  });

  it('spans the time of all parts, and keeps their errors and interruptions', async () => {
    save('a', run([result('a')], { error: 'No Grid' }));
    save('b', run([result('b')], { startedAt: '2025-03-01T10:00:01.000Z', interrupted: true }));
    const merged = await merge(['a', 'b']);
    expect(merged).to.include({ durationMs: 5200, error: 'No Grid', interrupted: true });
    expect(merged.tests.map(({ order }) => order)).to.eql([0, 1]);
  });

  for (const out of ['out', 'a']) {
    it(`copies attachments into ${out === 'a' ? 'one of its inputs' : 'a new folder'} without overwriting`, async () => {
      for (const name of ['a', 'b']) {
        save(name, run([withFile(name, 'Cart/1.png')]));
        folder.write(`${name}/Cart/1.png`);
      }
      const merged = await merge(['a', 'b'], out);
      expect(files(merged).map((file) => folder.read(`${out}/${file}`))).to.eql(['a/Cart/1.png', 'b/Cart/1.png']);
    });
  }

  it('replaces an earlier merge', async () => {
    save('a', run([withFile('a', 'Cart/1.png')]));
    folder.write('a/Cart/1.png');
    await merge(['a']);
    await merge(['a']);
    expect(folder.list('out/Cart')).to.eql(['1.png']);
  });

  it('notes an attachment that is missing or is a link to the outside', async () => {
    save('a', run([withFile('a', 'gone.png'), withFile('b', 'link.png')]));
    folder.write('private.png');
    symlinkSync(folder.at('private.png'), folder.at('a/link.png'));
    const merged = await merge(['a']);
    expect(files(merged)).to.eql([]);
    expect(merged.tests[1].attempts[0].logs[0].text).to.contain('link.png was not in its report folder');
  });

  it('refuses paths that leave the folders', async () => {
    save('a', run([withFile('a', '../private.png')]));
    expect(await refusal('a')).to.contain('a/results.json is damaged at tests.0.attempts.0.attachments.0.path');

    save('b', run([withFile('b', 'Cart/new/1.png')]));
    for (const file of ['b/Cart/new/1.png', 'outside/keep', 'out/keep']) folder.write(file);
    symlinkSync(folder.at('outside'), folder.at('out/Cart'));
    expect(await refusal('b')).to.contain('leads outside out');
    expect(folder.list('outside')).to.eql(['keep']);
  });

  it('refuses parts that do not make one run', async () => {
    save('s1', shard(1, 3));
    save('twin', shard(1, 3));
    save('other', shard(2, 3, [], 'other'));
    save('half', shard(2, 2));
    save('a', run([result('adds')]));
    save('b', run([result('adds')]));
    expect(await refusal('s1')).to.equal('Cannot merge: shards 2/3, 3/3 are missing.');
    expect(await refusal('s1', 'twin')).to.equal('Shard 1/3 is given twice: in s1 and in twin.');
    expect(await refusal('s1', 'other')).to.contain('they divide different lists of tests');
    expect(await refusal('s1', 'half')).to.contain('one is from 3 shards and the other from 2');
    expect(await refusal('s1', 'a')).to.contain('s1 is a shard, but a is a whole run');
    expect(await refusal('a', 'b')).to.equal('The test "Cart.adds" is given twice: in a and in b.');
    expect(await refusal()).to.equal('Name the report folders to merge.');
  });

  it('names a file that is missing, damaged or newer', async () => {
    folder.write('cut/results.json', '{"version": 1, "te');
    save('odd', run([result('a', { status: 'fine' })]));
    save('new', { version: 2 });
    expect(await refusal('none')).to.equal('none/results.json does not exist.');
    expect(await refusal('cut')).to.match(/^cut\/results.json is damaged: /);
    expect(await refusal('odd')).to.match(/^odd\/results.json is damaged at tests.0.status: /);
    expect(await refusal('new')).to.match(/^new\/results.json has format version 2, .* Update Selenaut.$/);
  });

  it('reads a file that a Windows shell saved as UTF-16', async () => {
    folder.write('a/results.json', Buffer.from(`\ufeff${JSON.stringify(run([result('é')]))}`, 'utf16le'));
    expect((await merge(['a'])).tests[0].title).to.equal('é');
  });
});
