import { runInNewContext } from 'node:vm';
import { expect } from 'chai';
import fc from 'fast-check';
import { comment, quote, template } from '../../src/selenese/convert/code.js';
import { translate } from '../../src/selenese/convert/expression.js';
import { ifNative, notNative } from '../../src/selenese/convert/values.js';

const SEEDED = { seed: 11, numRuns: 700 };
const VALUES = { text: '12', word: 'abc', count: 3, flag: true, any: '3' };
const OPERATORS = '+ - * / % < > <= >= == != === !== && ||'.split(' ');

const { sum } = fc.letrec((tie) => ({
  atom: fc.oneof(
    { maxDepth: 2, withCrossShrink: true },
    fc.constantFrom(...Object.keys(VALUES), '3', '12', '"3"', "'abc'", 'true', 'false', 'word.length', 'parseInt(any)'),
    tie('sum').map((each) => `(${each})`),
    fc.tuple(fc.constantFrom('!', '- '), tie('atom')).map((parts) => parts.join('')),
  ),
  sum: fc
    .tuple(tie('atom'), fc.array(fc.tuple(fc.constantFrom(...OPERATORS), tie('atom')), { maxLength: 2 }))
    .map((parts) => parts.flat(2).join(' ')),
}));

describe('Converted code', () => {
  it('gives the value of the expression that it comes from, and says its type', () => {
    const named = (name) => ({ code: name, type: name === 'any' ? 'unknown' : typeof VALUES[name] });
    let translated = 0;
    fc.assert(
      fc.property(sum, (source) => {
        const value = ifNative(() => translate(source, { named, inserted: notNative, quoted: notNative }));
        if (!value) return;
        translated++;
        const [wanted, found] = [source, value.code].map((code) => runInNewContext(code, { ...VALUES }));
        expect(found, value.code).to.eql(wanted);
        expect(value.type).to.be.oneOf([typeof wanted, 'unknown']);
      }),
      SEEDED,
    );
    expect(translated).to.be.above(200);
  });

  it('holds any text as text, and shows every character of it', () => {
    const unit = fc.constantFrom(...'`\'"\\${}a\n\r\0\u0085\u2028\u202e\u2066', '\ud800', '😀');
    fc.assert(
      fc.property(fc.string({ unit }), (text) => {
        const code = [...comment(text), `[${quote(text)}, ${template([text, '1', text])}].join()`].join('\n');
        expect(runInNewContext(code)).to.equal(`${text},${text}1${text}`);
        expect(code.replaceAll('\n', '')).not.to.match(/[\p{Cc}\p{Bidi_Control}\u2028]/u);
      }),
      SEEDED,
    );
  });
});
