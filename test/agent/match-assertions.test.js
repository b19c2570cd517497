import { expect } from 'chai';
import { differencesOf, unionOf } from '../../src/agent/verify/match-assertions.js';

const TOTAL = { title: '', source: 'a.ts:1:1', field: 'Cart.total', subject: 's', check: 'text', wanted: 'w', size: 1 };
const SHOWN = { ...TOTAL, field: undefined, check: 'visible', wanted: '', size: 0 };
const OTHER = { source: 'a.ts:9:1', field: 'Cart.title', subject: 't' };

describe('an assertion of the last pass', () => {
  const cases = [
    ['has moved', TOTAL, { source: 'b.ts:5:1' }, undefined],
    ['has a mended field', TOTAL, { subject: 't' }, undefined],
    ['has become exact', { ...TOTAL, isLoose: true }, { isLoose: undefined }, undefined],
    ['wants visible for present', { ...SHOWN, check: 'present' }, { check: 'visible' }, undefined],
    ['has a value that differs in every run', TOTAL, { wanted: 'x', varies: true }, undefined],
    ['wants another value', TOTAL, { wanted: 'x' }, 'changed'],
    ['looks elsewhere for its value', TOTAL, OTHER, 'changed'],
    ['has a new raw locator in its line', SHOWN, { subject: 't' }, 'changed'],
    ['now waits for its value', { ...TOTAL, field: undefined, check: 'equal' }, { ...OTHER, check: 'text' }, 'changed'],
    ['wants only a part', TOTAL, { isLoose: true }, 'weakened'],
    ['wants only a part of a value that varies', TOTAL, { isLoose: true, varies: true }, 'weakened'],
    ['wants fewer values', { ...TOTAL, size: 3 }, { wanted: 'x', size: 2 }, 'weakened'],
    ['is negated', TOTAL, { check: 'not text' }, 'weakened'],
    ['rules out less', { ...TOTAL, check: 'not text', isLoose: true }, { isLoose: undefined }, 'weakened'],
    ['wants present for visible', SHOWN, { check: 'present' }, 'weakened'],
    ['is replaced by another', TOTAL, { ...OTHER, wanted: 'x' }, 'lost'],
    ['is of another field', { ...SHOWN, field: 'Cart.total' }, { ...OTHER, source: TOTAL.source }, 'lost'],
  ];
  for (const [what, before, change, kind] of cases)
    it(`is ${kind ?? 'kept'} if it ${what}`, () => {
      const kinds = differencesOf([before], new Set([{ ...before, ...change }])).map((each) => each.kind);
      expect(kinds).to.eql(kind ? [kind] : []);
    });

  it('is lost if it stood twice, and now stands once', () => {
    const twice = [TOTAL, { ...TOTAL, source: 'a.ts:2:1', wanted: 'x' }];
    expect(differencesOf(twice, new Set([twice[1]]))).to.eql([{ kind: 'lost', before: TOTAL }]);
  });

  it('is looked for in all three runs', () => {
    const union = unionOf([[TOTAL], [{ ...TOTAL, wanted: 'x' }], [TOTAL, { ...SHOWN, ...OTHER }]]);
    expect(union.map(({ check, varies }) => [check, varies])).to.eql([
      ['text', true],
      ['visible', false],
    ]);
  });
});
