import path from 'node:path';
import { expect } from 'chai';
import fc from 'fast-check';
import { rowsFrom } from '../../src/runner/data/rows-from.js';
import { expectShort, run, site } from '../runner/harness.js';
import { makeProject } from '../support/project.js';

const read = (content, options, name = 'users.csv') =>
  rowsFrom(path.join(makeProject({ [name]: content }), name), options);
const ROWS = [
  { name: 'Zoë', note: 'a, b; "c"', sum: '1,50 €' },
  { name: 'Ada', note: '', sum: '007' },
];
const CLEAN = 'name,note,sum\nZoë,"a, b; ""c""","1,50 €"\nAda,,007\n';
const SEMICOLONS = 'name;note;sum\r\nZoë;"a, b; ""c""";1,50 €\r\nAda;;007\r\n';
const windows = Buffer.from(SEMICOLONS.replace('€', '\x80'), 'latin1');

describe('rowsFrom', () => {
  const SAVED = {
    clean: CLEAN,
    semicolons: SEMICOLONS,
    'a BOM': `\ufeff${SEMICOLONS}`,
    'UTF-16 with tabs': Buffer.from('\ufeffname\tnote\tsum\r\nZoë\t"a, b; ""c"""\t1,50 €\r\nAda\t\t007', 'utf16le'),
    'blank rows': `\n${CLEAN.replace('\nAda', '\n,,\n\nAda')},,\n`,
    'a title': `Users, as of March;;\n;;\n${SEMICOLONS}`,
    'a bare title': `Our users\n\n${CLEAN}`,
    'empty columns': CLEAN.replace(/^(.+)$/gm, ',$1,,'),
    "Excel's hint": `sep=;\n${SEMICOLONS}`,
    spaces: CLEAN.replace('name,note,', ' name , note ,').replace('Ada,', 'Ada ,'),
  };
  for (const [name, content] of Object.entries(SAVED))
    it(`reads a file with ${name}`, () => expect(read(content)).to.eql(ROWS));

  it('reads a code page that is named, and asks for one that is not', () => {
    expect(read(windows, { encoding: 'windows-1252' })).to.eql(ROWS);
    expect(() => read(windows)).to.throw(/users.csv:2: This line is not valid UTF-8.*encoding: "windows-1252"/);
  });

  it('reads what an ambiguous file needs to be told', () => {
    expect(read('name\n"Marsh, Ida"\n')).to.eql([{ name: 'Marsh, Ida' }]);
    expect(read('Users\nname,role\nAda,admin\n', { delimiter: ',' })).to.eql([{ name: 'Ada', role: 'admin' }]);
  });

  it("reads pandas' index under the empty header", () => {
    expect(read(',name,role\n0,Ada,admin\n')).to.eql([{ '': '0', name: 'Ada', role: 'admin' }]);
    expect(read(',name\n0,Ada\n1,Bo\n').map(({ name }) => name)).to.eql(['Ada', 'Bo']);
  });

  it('keeps the spaces in cells with trim: false', () => {
    expect(read('name , note\n Ada, \n \n', { trim: false })).to.eql([{ name: ' Ada', note: ' ' }]);
  });

  it('reads JSON, with a BOM and a trailing comma', () => {
    expect(read('\ufeff[{"a": 1}, [2, 3],]', {}, 'a.json')).to.eql([{ a: 1 }, [2, 3]]);
    expect(() => read('{"a": 1}', {}, 'a.json')).to.throw('must hold a list');
    expect(() => read('[\n{a}]', {}, 'a.json')).to.throw('a.json:2: This is not valid JSON');
  });

  const REFUSED = {
    '': 'has no rows',
    'a,b\n,\n': 'has no rows',
    'a,b\n1,2,3\n': ':2: Cell 3 has no header',
    'a,b,c\n1,2\n': ':2: This line has 2 of the 3 cells',
    'a,a\n1,2\n': 'both headed "a"',
    'a,b\n1,"2\n3,4\n': ':2: A quote opens and is never closed',
    'a,b;c\nd,e;f\n': 'could be divided by',
    'sum\n1,5\n2,5\n': 'so it is no header',
    'name\nMarsh, Ida\nQuill, Tom\n': ':1: This line could be a title, or the header of one column',
    'tags\nred\nblue;green\npink;grey\n': ':1: This line could be a title, or the header of one column',
    'Users\n\nname\nAda\n': 'could be the header or a title',
  };
  for (const [content, message] of Object.entries(REFUSED))
    it(`refuses ${JSON.stringify(content)}`, () => expect(() => read(content)).to.throw(message));

  it('gives back any cells that were quoted', () => {
    const cell = fc.string({ unit: fc.constantFrom(...'a ,;|\t"\né'), minLength: 1 });
    fc.assert(
      fc.property(
        fc.array(fc.tuple(cell, cell), { minLength: 1, maxLength: 4 }),
        fc.constantFrom(',', ';', '\t'),
        (rows, delimiter) => {
          const text = [['x', 'y'], ...rows]
            .map((row) => row.map((each) => `"${each.replaceAll('"', '""')}"`).join(delimiter))
            .join('\r\n');
          expect(read(text)).to.eql(rows.map(([x, y]) => ({ x, y })));
        },
      ),
      { seed: 7, numRuns: 100 },
    );
  });

  it('makes a test of each row, and stops the run for none', async () => {
    const spec = `import { rowsFrom, test, TestCase } from 'selenaut'; import { note } from '../notes.mjs';
export class Users extends TestCase { @test({ each: rowsFrom('users.csv') }) signsIn({ user }) { note('user', user); } }`;
    const { notes, output } = await run(
      site({ 'specs/a.spec.ts': spec, 'specs/users.csv': 'user;password\nada;hunter2\ngrace;hunter3' }),
    );
    expect(notes('user')).to.eql(['ada', 'grace']);
    expect(output).not.to.contain('hunter');
    const empty = await run(site({ 'specs/a.spec.ts': spec, 'users.csv': 'user;password\n' }));
    expect(empty.code).to.equal(2);
    expectShort(empty.output, 'users.csv has no rows');
  });
});
