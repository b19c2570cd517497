import path from 'node:path';
import { expect } from 'chai';
import fc from 'fast-check';
import { loadPlan } from '../../src/config/load.js';
import { BUILT_IN_FORMS } from '../../src/selenese/core/forms.js';
import { readRows } from '../../src/selenese/data-files.js';
import { asText, matchesPattern } from '../../src/selenese/patterns.js';
import { readSuites } from '../../src/selenese/read/suites.js';
import { substitute } from '../../src/selenese/variables.js';
import { makeProject } from '../support/project.js';
import { rows, side, suite, table } from './files.js';

const SEEDED = { seed: 7, numRuns: 150 };

function read(files) {
  const root = makeProject(files);
  return readSuites(path.join(root, Object.keys(files)[0]), root).flatMap(({ scripts }) => scripts);
}
const cellsOf = (script) => script.rows.map(({ command, target, value }) => [command, target, value]);

describe('Reading Selenese', () => {
  it('takes JSON for JSON also after a comment', () => {
    const root = makeProject({ 'rows.txt': '// Cities\n[{"city": "Oslo"}]' });
    expect(readRows(path.join(root, 'rows.txt'), 'rows.txt')).to.eql([{ city: 'Oslo' }]);
    expect(read({ 'a.side': `/* Shop */ ${side({ a: [['echo', 'x']] })}` })[0].problem).to.contain(
      'a.side:1 is not valid JSON',
    );
  });

  it('says which code page it has guessed', () => {
    const [script] = read({ 'a.side': Buffer.from(side({ a: [['echo', '\xcf\xf0\xe8\xe2\xe5\xf2']] }), 'latin1') });
    expect(cellsOf(script)).to.eql([['echo', 'Привет', '']]);
    expect(script.warning).to.contain('a.side is not UTF-8').and.contain('Windows-1251');
  });

  it('refuses deep JSON by name, and numbers thousands of tests with one name', () => {
    expect(read({ 'a.side': `{"tests":${'['.repeat(50_000)}${']'.repeat(50_000)}}` })[0].problem).to.contain(
      'nested more than 200 deep',
    );
    const tests = Array.from({ length: 3000 }, (_, id) => ({ id, name: 'a', commands: [{ command: 'close' }] }));
    expect(read({ 'a.side': JSON.stringify({ tests }) }).at(-1).name).to.equal('a (3000)');
  });

  const COMMANDS = [
    ['open', '/café', ''],
    ['type', 'id=q', '5 € – ok'],
  ];
  const clean = table(...COMMANDS);
  const windows1252 = (text) => Buffer.from(text.replace('€', '\x80').replace('–', '\x96'), 'latin1');
  const SAME = {
    'a BOM and CRLF': `\ufeff${clean.replaceAll('\n', '\r\n')}`,
    'UTF-16': Buffer.from(`\ufeff${clean}`, 'utf16le'),
    'an undeclared code page': windows1252(clean),
    'a code page that claims to be UTF-8': windows1252(`<meta charset="UTF-8">${clean}`),
    'XHTML with empty cells': `<?xml version="1.0"?>${clean.replace('<td></td>', '<td/>')}`,
    'rows after the end': `${table(COMMANDS[0])}\n${rows(COMMANDS[1])}`,
    'unclosed tags in capitals': clean.replace(/<\/t[dr]>/g, '').replaceAll('<td>', '<TD>'),
    'comments and empty rows': clean.replace(
      '</tr>',
      `</tr><!-- ${rows(['click', 'x'])} --><tr></tr>${rows([''], ['#', 'note'])}<tr><td colspan="3">Note</td></tr>`,
    ),
    CDATA: clean.replace('id=q', '<![CDATA[id=q]]>'),
    "SideeX's cells": clean.replace(
      'id=q',
      '<datalist data-used-index="1"><option>css=#q</option><option>id=q</option></datalist>',
    ),
    'a datalist, a trailing break and no-break spaces': clean
      .replace('id=q', 'id=q<datalist><option>css=#q</option></datalist><br />')
      .replace('5 €', '5&nbsp;€'),
    'a second table without a title': `${table(COMMANDS[0])}<p>Then</p>${table(COMMANDS[1])}`,
  };
  for (const [name, content] of Object.entries(SAME)) {
    it(`takes ${name} as the clean file`, () => expect(read({ 'case.side': content }).map(cellsOf)).to.eql([COMMANDS]));
  }

  it('refuses UTF-8 with a stray byte, which a code page would garble', () => {
    expect(read({ case: Buffer.concat([Buffer.from(clean), Buffer.from([0xff])]) })[0].problem).to.contain(
      'is not valid UTF-8',
    );
  });

  it('takes a declared code page', () => {
    const bytes = Buffer.from(`<meta charset="windows-1251">${table(['echo', '\xc4\xe0'])}`, 'latin1');
    expect(cellsOf(read({ case: bytes })[0])).to.eql([['echo', 'Да', '']]);
  });

  it('makes a test of each titled table', () => {
    const titled = (title) =>
      `<table><thead><tr><td colspan="3">${title}</td></tr></thead>${rows(['echo', title])}</table>`;
    expect(read({ 'export.html': titled('One') + titled('Two') }).map(({ name }) => name)).to.eql(['One', 'Two']);
  });

  it('follows links with raw or escaped characters, and names a missing member', () => {
    const scripts = read({ 'all.suite': suite('Q&A é.html', 'Q%26A%20%C3%A9.html', 'gone.html'), 'Q&A é.html': clean });
    expect(scripts.map(({ problem }) => problem)).to.eql([
      undefined,
      undefined,
      'all.suite:4: the file gone.html does not exist.',
    ]);
  });

  it('names the file and line of what cannot run', () => {
    const problemOf = (files) => read(files)[0].problem;
    expect(problemOf({ 'a.html': table(['echo'], ['while', 'true']) })).to.equal('a.html:3: "while" is never closed.');
    expect(problemOf({ 'a.html': table(['if', '1'], ['endWhile']) })).to.equal(
      'a.html:3: "endWhile" cannot close the "if" of line 2.',
    );
    expect(problemOf({ 'a.html': table(['gotoIf', '1', 'x']) })).to.equal('a.html:2: there is no label "x".');
    expect(problemOf({ 'a.html': table(['include', 'b.html']), 'b.html': table(['include', 'a.html']) })).to.contain(
      'b.html:2: the files include each other: a.html → b.html → a.html',
    );
    expect(problemOf({ 'a.html': '<p>Nothing</p>' })).to.equal('a.html has no commands.');
    expect(problemOf({ 'a.html': '<div>'.repeat(600) })).to.contain('nested more than 500 deep');
    expect(problemOf({ 'a.html': table(...Array(51).fill(['if', '1'])) })).to.contain('nested more than 50 deep');
    expect(problemOf({ 'a.side': '{\n"tests": [,' })).to.match(/^a\.side:2 is not valid JSON/);
    expect(problemOf({ 'a.side': side({ one: [['//echo']] }) })).to.contain('has no commands');
    expect(problemOf({ 'a.side': side({ one: [['run', 'one']] }) })).to.match(
      /^a\.side:\d+ \(step 1\): the tests run each other/,
    );
  });

  it('gives back any cell, and survives any text', () => {
    const cell = fc.stringMatching(/^[!-~é€]+( [!-~]+)*$/);
    fc.assert(
      fc.property(
        cell,
        cell,
        (target, value) =>
          void expect(cellsOf(read({ t: table(['type', target, value]) })[0])).to.eql([['type', target, value]]),
      ),
      SEEDED,
    );
    const soup = fc.array(
      fc.constantFrom(
        '<table>',
        '</table>',
        '<tr>',
        '<td>',
        '</td>',
        'if',
        'end',
        '<a href="t">',
        '{',
        '"tests":',
        '[',
        '<!--',
        '&',
      ),
      { maxLength: 30 },
    );
    fc.assert(
      fc.property(soup, (parts) =>
        read({ t: parts.join('') }).every((script) => script.problem !== undefined || script.rows.length > 0),
      ),
      SEEDED,
    );
  });
});

describe('Selenese patterns and names', () => {
  it('match globs as the equivalent regular expression does', () => {
    const text = (...units) => fc.string({ unit: fc.constantFrom(...units), maxLength: 7 });
    const model = (glob) =>
      new RegExp(`^${glob.replaceAll('.', '\\.').replaceAll('*', '.*').replaceAll('?', '.')}$`, 's');
    fc.assert(
      fc.property(
        text('a', 'b', '.', '*', '?'),
        text('a', 'b', '.', '\n'),
        (glob, actual) => matchesPattern(glob, actual) === model(glob).test(actual),
      ),
      { ...SEEDED, numRuns: 3000 },
    );
    expect(matchesPattern(`${'*a'.repeat(40)}b`, 'a'.repeat(5000))).to.equal(false);
  });

  it('know each kind, and lists', () => {
    expect(['exact:a*', 'regexp:^A', 'regexpi:^A', 'glob:a?'].map((pattern) => matchesPattern(pattern, 'ab'))).to.eql([
      false,
      false,
      true,
      true,
    ]);
    expect(asText(['a,b', 'c\\'])).to.equal('a\\,b,c\\\\');
  });

  it('leave an unknown variable as written', () => {
    expect(substitute('${a} ${b} ${user.name} ${constructor}${space}$&', { a: '$&', user: { name: 'Ada' } })).to.equal(
      '$& ${b} Ada ${constructor} $&',
    );
  });

  it('derive every form', () => {
    for (const name of [
      'clickAndWait',
      'storeText',
      'verifyNotText',
      'waitForElementNotPresent',
      'assertNotVisible',
      'verifySelected',
    ])
      expect(BUILT_IN_FORMS.has(name), name).to.equal(true);
  });

  it('take old launcher names as browsers', () => {
    const launched = (browser) => loadPlan({ browser }, makeProject()).variants[0].settings.browsers[browser];
    expect([launched('*googlechrome').name, launched('*firefox').name]).to.eql(['chrome', 'firefox']);
    expect(launched('*custom /opt/My Apps/chromium --a=1,2 -b')).to.deep.include({
      name: 'chrome',
      binary: '/opt/My Apps/chromium',
      args: ['--a=1,2', '-b'],
    });
    expect(() => launched('*iexplore')).to.throw('has no WebDriver');
    expect(() => launched('*firefx')).to.throw('Did you mean "*firefox"?');
  });
});
