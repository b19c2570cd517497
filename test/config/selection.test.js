import { expect } from 'chai';
import { selector } from '../../src/config/selection.js';
import { SetupError } from '../../src/support/errors.js';

describe('selector', () => {
  const tests = [
    { className: 'Cart', name: 'testAdds', title: 'Cart adds a product', tags: ['smoke'] },
    { className: 'Cart', name: 'testPays', title: 'Cart pays', tags: ['@smoke', 'slow'] },
    { className: 'Search', name: 'finds [1]', title: 'Search finds Kettle', tags: [] },
    { className: 'Search', name: 'finds [2]', title: 'Search finds Mug', tags: ['slow', 'android'] },
  ];
  const select = (selection) => selector({ tags: [], include: [], exclude: [], ...selection });

  const cases = [
    [{}, [0, 1, 2, 3]],
    [{ tags: [['@smoke']] }, [0, 1]],
    [{ tags: [['smoke', 'android']] }, [0, 1, 3]],
    [{ tags: [['smoke'], ['slow']] }, [1]],
    [{ tags: [['android or smoke AND not slow']] }, [0, 3]],
    [{ tags: [['!(smoke||android)&&!slow']] }, [2]],
    [{ include: ['Cart'] }, [0, 1]],
    [{ include: ['Car'] }, []],
    [{ include: ['C*.test?a*'] }, [1]],
    [{ include: ['Search.finds'], exclude: ['finds [1]'] }, [3]],
    [{ exclude: ['finds', '*Pays'] }, [0]],
    [{ grep: 'Mug|^Cart\\.testAdds$' }, [0, 3]],
    [{ grep: 'Search\\.finds$' }, [2, 3]],
  ];
  for (const [selection, chosen] of cases) {
    it(`applies ${JSON.stringify(selection)}`, () => {
      expect(tests.filter(select(selection))).to.eql(chosen.map((index) => tests[index]));
    });
  }

  it('says what a bad expression lacks', () => {
    const lacks = {
      '(a': '")" at the end',
      'a b': '"and" or "or" before "b"',
      'or a': 'a tag before "or"',
      '@': 'a tag',
    };
    for (const [expression, wanted] of Object.entries(lacks)) {
      expect(() => select({ tags: [[expression]] })).to.throw(SetupError, `"${expression}": expected ${wanted}`);
    }
    expect(() => select({ tags: [['('.repeat(50000)]] })).to.throw(SetupError, 'nests more than 100 levels');
  });
});
