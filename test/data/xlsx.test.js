import path from 'node:path';
import { expect } from 'chai';
import { zipSync } from 'fflate';
import { rowsFrom } from '../../dist/index.js';
import { makeProject } from '../support/project.js';

const FORMATS = [0, 14, 10, 164, 165, 166, 20];
const text = (value) => `<c t="inlineStr"><is><t>${value}</t></is></c>`;
const number = (value, format = 0) => `<c s="${FORMATS.indexOf(format)}"><v>${value}</v></c>`;
const rows = (...lines) => lines.map((cells) => `<row>${cells.join('')}</row>`).join('');
const column = (...cells) => rows([text('value')], ...cells.map((cell) => [cell]));

/** `sheets` has each sheet's rows by its name. One whose name starts with a dot is hidden. */
function workbook(sheets, properties = '') {
  const names = Object.keys(sheets);
  const relation = (id, type, target) => `<Relationship Id="${id}" Type="r/${type}" Target="${target}"/>`;
  const parts = {
    '_rels/.rels': relation('a', 'officeDocument', 'xl/workbook.xml'),
    'xl/workbook.xml': `<x:workbookPr ${properties}/>${names.map((name, at) => `<x:sheet name="${name}" r:id="s${at}" state="${name[0] === '.' ? 'hidden' : 'visible'}"/>`).join('')}`,
    'xl/_rels/workbook.xml.rels': [
      ...names.map((_, at) => relation(`s${at}`, 'worksheet', `/xl/${at}.xml`)),
      relation('t', 'sharedStrings', 'strings.xml'),
      relation('u', 'styles', 'styles.xml'),
    ].join(''),
    'xl/strings.xml': '<si><r><t>Zoë &amp; </t></r><r><t>Ann_x000D_\nLee</t></r><rPh><t>aid</t></rPh></si>',
    'xl/styles.xml': `<numFmts><numFmt numFmtId="164" formatCode="00000"/><numFmt numFmtId="165" formatCode="dd\\.mm\\.yyyy"/>
      <numFmt numFmtId="166" formatCode="#,##0.00\\ &quot;€&quot;"/></numFmts>
      <cellStyleXfs><xf numFmtId="9"/></cellStyleXfs><cellXfs>${FORMATS.map((id) => `<xf numFmtId="${id}"/>`).join('')}</cellXfs>`,
    ...Object.fromEntries(names.map((name, at) => [`xl/${at}.xml`, sheets[name]])),
  };
  const files = Object.entries(parts).map(([name, xml]) => [name, Buffer.from(`<root>${xml}</root>`)]);
  return Buffer.from(zipSync(Object.fromEntries(files)));
}

const read = (bytes, options) => rowsFrom(path.join(makeProject({ 'a.xlsx': bytes }), 'a.xlsx'), options);

describe('rowsFrom, for .xlsx', () => {
  it('gives values as the sheet shows them', () => {
    const cells = {
      'Zoë & Ann\nLee': '<c t="s"><v>0</v></c>',
      '01234': number(1234, 164),
      '3/1/2024': number(45352, 14),
      '01.03.2024': number(45352, 165),
      '13:30': number(0.5625, 20),
      '12.50%': number(0.125, 10),
      '1,234.50 €': number(1234.5, 166),
      0.3: number('0.30000000000000004'),
      4006381333931: number(4006381333931),
      TRUE: '<c t="b"><v>1</v></c>',
      sum: '<c t="str"><f>A1</f><v>sum</v></c>',
    };
    const found = read(workbook({ One: column(...Object.values(cells)) }));
    expect(found.map(({ value }) => value)).to.eql(Object.keys(cells));
    expect(read(workbook({ One: column(number(43890, 165)) }, 'date1904="1"'))).to.eql([{ value: '01.03.2024' }]);
  });

  it('takes the first sheet that shows or the named one, with its title and gaps', () => {
    const gaps = rows([text('Users')], [], ['a', 'b', 'c'].map(text), ['<c r="B4"><v>2</v></c>']);
    const bytes = workbook({ '.Lists': column(text('hidden')), Users: gaps, Prices: column(number(7)) });
    expect(read(bytes)).to.eql([{ a: '', b: '2', c: '' }]);
    expect(read(bytes, { sheet: 'Prices' })).to.eql([{ value: '7' }]);
    expect(() => read(bytes, { sheet: 'Price' })).to.throw('Unknown sheet "Price". Did you mean "Prices"?');
  });

  for (const [bytes, message] of [
    [workbook({ One: column('<c r="A2" t="e"><v>#REF!</v></c>') }), 'a.xlsx:2: Cell A2 shows the error #REF!'],
    [workbook({ One: column('<c r="A2"><f>1+1</f></c>') }), 'Cell A2 has a formula that was never worked out'],
    [workbook({ One: column() }), 'has no rows'],
    [workbook({ One: column(number(1)) }).subarray(0, 400), 'is damaged, or is no Excel workbook'],
    [Buffer.from('d0cf11e0a1b11ae1', 'hex'), 'is an old .xls workbook, or has a password'],
    [Buffer.from('a,b\n1,2'), 'is no Excel workbook'],
  ])
    it(`refuses a file with: ${message}`, () => void expect(() => read(bytes)).to.throw(message));
});
