import { symlinkSync } from 'node:fs';
import { expect } from 'chai';
import { TestReport } from 'mochawesome-report-generator/bin/types.js';
import { addSecret } from '../../src/log/secrets.js';
import { redactTest } from '../../src/report/redact.js';
import { clearReports, preloadReporters, writeReports } from '../../src/report/write.js';
import { SetupError } from '../../src/support/errors.js';
import { attachment, CHROME, failedResult, oneOfEachKind, result, run, useFolder } from './samples.js';

const FILES = ['index.html', 'junit.xml', 'mochawesome.html', 'mochawesome.json', 'results.json', 'summary.md'];

describe('writeReports', () => {
  const folder = useFolder();

  it('writes its files and no others, with the tests in order', async () => {
    await preloadReporters();
    await writeReports(run(oneOfEachKind().reverse()), folder.at('new/out'));
    expect(folder.list('new/out')).to.eql(FILES);
    expect(JSON.parse(folder.read('new/out/results.json'))).to.eql(run(oneOfEachKind()));
  });

  it("writes a mochawesome.json that passes mochawesome's own check", async () => {
    await writeReports(run(oneOfEachKind(), { interrupted: true }), folder.at('out'));
    const { stats } = TestReport(JSON.parse(folder.read('out/mochawesome.json')));
    expect(stats).to.include({ testsRegistered: 8, passes: 3, failures: 2, pending: 2, skipped: 1, other: 1 });
  });

  it('says which file it cannot write', async () => {
    folder.write('out');
    const error = await writeReports(run([]), folder.at('out')).catch((thrown) => thrown);
    expect(error).to.be.instanceOf(SetupError);
    expect(error.message).to.contain(`Cannot write the report ${folder.at('out/results.json')}`);
  });

  it('lets no password into any file', async () => {
    const word = 'hunter2hunter2';
    addSecret(word);
    const url = 'http://ada:hunter3@127.0.0.1/';
    const attempt = {
      errors: [{ message: word, stack: word, diff: { expected: word, actual: `${word}!` } }],
      steps: [{ title: word, depth: 0, startMs: 0, durationMs: 1 }],
      logs: [{ atMs: 0, level: 'info', source: 'test', text: word }],
      attachments: [attachment(word, 'a.txt')],
      url,
    };
    const test = failedResult('signsIn', attempt, { title: `signs in [${word}, [1]]`, skipReason: word });
    const facts = { baseUrls: [url], error: word, browsers: [{ ...CHROME, grid: url }] };
    await writeReports(run([test], facts), folder.at('out'));
    for (const file of FILES)
      expect(folder.read(`out/${file}`), file)
        .to.contain('***')
        .and.not.contain('hunter');
  });
});

describe('redactTest', () => {
  it('leaves names and paths alone when a password is part of them', () => {
    addSecret('wombat');
    const attachments = [attachment('screenshot', 'wombat/failure.png')];
    const test = failedResult('wombat', { attachments }, { className: 'wombat', file: 'wombat.js' });
    expect(redactTest(test)).to.eql(test);
    expect(redactTest(result('a', { title: 'feeds a wombat [wombat]' })).title).to.equal('feeds a wombat [***]');
  });
});

describe('clearReports', () => {
  const folder = useFolder();
  const listing = (...files) => run([failedResult('a', { attachments: files.map((file) => attachment('x', file)) })]);

  it("removes the reports, their attachments and emptied folders, and keeps the user's files", async () => {
    await writeReports(listing('Cart/a/1.png', 'Shop/b/2.png', 'gone.png'), folder.at('out'));
    for (const file of ['Cart/a/1.png', 'Shop/b/2.png', 'Shop/notes.txt', 'mine.png']) folder.write(`out/${file}`);
    await clearReports(folder.at('out'));
    expect(folder.list('out')).to.eql(['Shop', 'Shop/notes.txt', 'mine.png']);
  });

  it('removes nothing outside the folder, and no folder with files in it', async () => {
    folder.write('outside/keep.txt');
    folder.write('out/mine/keep.txt');
    symlinkSync(folder.at('outside'), folder.at('out/link'));
    const paths = ['../outside/keep.txt', folder.at('outside/keep.txt'), 'link/keep.txt', 'mine', '.', ''];
    folder.write('out/results.json', JSON.stringify(listing(...paths)));
    await clearReports(folder.at('out'));
    expect(folder.list('outside')).to.eql(['keep.txt']);
    expect(folder.list('out/mine')).to.eql(['keep.txt']);
  });

  it('copes with a damaged results.json and with no folder', async () => {
    folder.write('out/results.json', '{"tests": [');
    await clearReports(folder.at('out'));
    await clearReports(folder.at('missing'));
    expect(folder.list('.')).to.eql(['out']);
  });
});
