import { cpSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { expect } from 'chai';
import { addChanges } from '../../src/report/changes/add-changes.js';
import { normalizePath, normalizeText } from '../../src/report/changes/normalize.js';
import { formatChanges } from '../../src/report/failure-text.js';
import { History } from '../../src/report/history/history.js';
import { mergeReports } from '../../src/report/merge.js';
import { codeFrame } from '../../src/report/source-code.js';
import { writeReports } from '../../src/report/write.js';
import { makeProject } from '../support/project.js';

function attempt(status, text, call = {}) {
  const match = { page: '/', count: 1, element: { role: 'p', text, place: 'a' } };
  return {
    status,
    startedAt: new Date(0).toISOString(),
    durationMs: 30,
    errors: status === 'passed' ? [] : [{ message: 'expected another rate', stack: '' }],
    steps: [{ title: 'read the text of #rate', locator: '#rate', depth: 0, startMs: 20, durationMs: 5, match }],
    requests: [{ method: 'GET', path: '/api/rates/7', kind: 'data', startMs: 0, durationMs: 5, status: 200, ...call }],
    logs: [],
    attachments: [],
  };
}

function run(night, attemptsByName, shard) {
  const tests = Object.entries(attemptsByName).map(([name, attempts], order) => ({
    ...{ id: name, title: name, name, className: 'A', suiteTitle: 'A', file: 'a.js', browser: 'chrome', variant: '' },
    ...{ tags: [], order, durationMs: 30, attempts, status: attempts.length > 1 ? 'flaky' : attempts[0].status },
  }));
  const mark = {
    id: `run-${night}-${shard?.index}`,
    build: `${night}`,
    startedAt: new Date(night * 86_400_000).toISOString(),
  };
  return { version: 1, ...mark, durationMs: 1, baseUrls: [], browsers: [], shard, tests };
}

const passing = (...names) => Object.fromEntries(names.map((name) => [name, [attempt('passed', '1.25')]]));
const historyIn = (folder, limit = 100) => new History({ folder, limit });
const passFiles = (folder) => readdirSync(path.join(folder, 'passes')).map((name) => path.join(folder, 'passes', name));

function explained(folder, name, attempts = [attempt('failed', '…')]) {
  const failing = run(99, { [name]: attempts });
  addChanges(failing, historyIn(folder));
  return formatChanges(failing.tests[0]);
}

describe('Records of passes', () => {
  it('keep the last pass of a test for as long as it fails, in few files', async () => {
    const folder = makeProject();
    await historyIn(folder, 2).add(run(1, passing('a', 'b', 'c', 'removed')));
    for (let night = 2; night < 8; night++)
      await historyIn(folder, 2).add(run(night, { ...passing('b', 'c'), a: [attempt('failed', '…')] }));
    expect(explained(folder, 'a')).to.equal('since build 1, when it passed\n  #rate had "1.25", and now "…"');
    expect(explained(folder, 'b')).to.contain('since build 7');
    expect(passFiles(folder)).to.have.length(1);
    expect(readFileSync(passFiles(folder)[0], 'utf8')).not.to.contain('removed');
  });

  it('survive shards, whether their folders are copied together or their reports merged', async () => {
    const [copied, merged, ...parts] = Array.from({ length: 4 }, () => makeProject());
    for (const [at, name] of ['a', 'b'].entries()) {
      const [own, shard] = [makeProject(), run(1, passing(name), { index: at + 1, total: 2, digest: 'd' })];
      await historyIn(own).add(shard);
      cpSync(own, copied, { recursive: true });
      await writeReports(shard, parts[at]);
    }
    await mergeReports(parts, makeProject(), historyIn(merged));
    for (const folder of [copied, merged])
      for (const name of ['a', 'b']) expect(explained(folder, name)).to.contain('since build 1, when it passed');
  });

  it('are skipped with a warning, and kept, if they are damaged or newer', async () => {
    for (const [content, cause] of [
      ['{"version":1,"runs":[', 'it is damaged'],
      [
        '{"version":1,"runs":[],"matches":[],"tests":[{"key":"a","run":3,"steps":[],"calls":[],"errors":[]}]}',
        'it is damaged',
      ],
      ['{"version":2}', 'it has format version 2'],
    ]) {
      const folder = makeProject({ 'passes/odd.json': content });
      expect(await historyIn(folder).add(run(1, passing('a')))).to.contain(`odd.json was skipped: ${cause}`);
      expect(passFiles(folder)).to.have.length(2);
      expect(explained(folder, 'a')).to.contain('since build 1');
    }
  });

  it('read as an editor may have saved them', async () => {
    const folder = makeProject();
    await historyIn(folder).add(run(1, passing('a')));
    const [file] = passFiles(folder);
    writeFileSync(
      file,
      `\ufeff${JSON.stringify(JSON.parse(readFileSync(file, 'utf8')), null, 2).replaceAll('\n', '\r\n')}`,
      'utf16le',
    );
    expect(explained(folder, 'a')).to.contain('since build 1');
  });

  it("hold a flaky test's failure against its own pass", () => {
    const early = attempt('failed', '…', { path: '/api/rates/8', status: undefined, durationMs: undefined });
    expect(explained(makeProject(), 'a', [early, attempt('passed', '1.25')]).split('\n')).to.eql([
      'against attempt 2, which passed',
      '  #rate had "1.25", and now "…"',
      '  GET /api/rates/:id answered 200, and now had no answer yet',
    ]);
  });

  it('take generated ids and times for no change, and amounts and words for one', () => {
    const alike = [
      ['Order 48213 at 9:05 pm', 'Order 50977 at 11:59 am'],
      ['Saved 2027-01-05T10:00:00Z, 3 minutes ago', 'Saved 2027-02-11T08:30:12Z, an hour ago'],
      ['Due 5 March 2027, ref a81f3c9e77', 'Due 12 April 2027, ref 0b44d21ce3'],
    ];
    const unlike = [
      ['$1200.00', '$1300.00'],
      ['3 items', '4 items'],
      ['Decade added', 'Facade added'],
    ];
    for (const [a, b] of alike) expect(normalizeText(a)).to.equal(normalizeText(b));
    for (const [a, b] of unlike) expect(normalizeText(a)).not.to.equal(normalizeText(b));
    const paths = [
      '/api/v2/orders/17/lines',
      '/u/6f1c2d3e-1111-4222-8333-444455556666',
      '/assets/index-B3kx9Qf_.js',
      '/js/checkout.js',
    ];
    expect(paths.map(normalizePath)).to.eql([
      '/api/v2/orders/:id/lines',
      '/u/:id',
      '/assets/index-:id.js',
      '/js/checkout.js',
    ]);
  });
});

describe("A failure's lines", () => {
  it('are marked, and show no password that the test has yet to type', () => {
    const lines = [
      'one();',
      'two();',
      'fails();',
      `await find('label=Password').fill('hunter2');`,
      `const apiKey = "k-123";`,
      'six();',
    ];
    const root = makeProject({ 'a (1).ts': `\ufeff${lines.join('\r\n')}`, 'a.html': lines.join('\n') });
    expect(codeFrame(root, 'a (1).ts:3:1').split('\n')).to.eql([
      '  1 | one();',
      '  2 | two();',
      '> 3 | fails();',
      "  4 | await find('label=Password').fill('***');",
      '  5 | const apiKey = "***";',
    ]);
    for (const place of ['a.html:3:1', 'gone.ts:1:1', 'a (1).ts:70:1'])
      expect(codeFrame(root, place)).to.equal(undefined);
  });

  it('show a word that another test types, if a page is to show it or it is a search', () => {
    const lines = [
      `a.fill('Greet'); find('placeholder=Search').fill('green tea');`,
      `expect(list).to.have.text(['Start', 'Greet']); pick('green tea');`,
      `b.fill('hunter2'); expect(page).not.to.contain.text('hunter2');`,
      `password.fill('swordfish');`,
      `expect(hint).to.have.text('swordfish');`,
    ];
    const frame = codeFrame(makeProject({ 'a.ts': lines.join('\n') }), 'a.ts:3:1');
    expect(frame)
      .to.contain(lines[0])
      .and.contain(lines[1])
      .and.not.match(/hunter2|swordfish/);
  });

  it('show text for a field only if a step has shown it', () => {
    const root = makeProject({
      'a.ts': `a.fill('Kettle');\nb.fill('hunter2'); log('was hunter2');\nselenium.type('id=c', 'Mug');`,
    });
    expect(
      codeFrame(root, 'a.ts:1:1', [{ title: 'fill a: "Kettle"' }, { title: 'type | id=c | Mug' }]).split('\n'),
    ).to.eql([
      "> 1 | a.fill('Kettle');",
      "  2 | b.fill('***'); log('was ***');",
      "  3 | selenium.type('id=c', 'Mug');",
    ]);
  });
});
