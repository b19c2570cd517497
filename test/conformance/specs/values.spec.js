import { inspect } from 'node:util';
import { expect } from 'selenaut';
import { failure, show } from '../site.js';

describe('Values through evaluate @engine', () => {
  it('arrive as they were, or are refused by name', async function () {
    await show(this, '<script>class URL {}</script>');
    const evaluate = (...args) => this.browser.evaluate(...args);
    const same = {
      coupon: undefined,
      zero: -0,
      list: [undefined, -Infinity],
      pattern: /^\d{4}\/$/iu,
      bytes: new Uint8Array([0, 255]).buffer,
      lookAlikes: [
        { $selenaut: 'date', source: 1 },
        { message: 'm', stack: 's' },
        { nodeType: 1, nodeName: 'P' },
      ],
      odd: JSON.parse('{"__proto__": 1}'),
    };
    expect(await evaluate((given) => given, same)).to.eql(same);

    const error = Object.assign(new RangeError('too many', { cause: new Error('sold out') }), { code: 7 });
    const back = await evaluate((given) => Object.assign(given, { target: document.body }), error);
    expect(back).to.be.instanceOf(RangeError).and.include({ message: 'too many', code: 7 });
    expect(back.cause.message).to.equal('sold out');
    expect((await evaluate(() => new DOMException('late', 'AbortError'))).name).to.equal('AbortError');

    const kinds = [new Map([[1, 2]]), new Set([3]), new Int16Array([-4]), Buffer.from([5]), new URL('http://a.test/')];
    expect(await evaluate((all) => all.map((each) => [each[Symbol.toStringTag], each]), kinds)).to.eql([
      ['Map', [[1, 2]]],
      ['Set', [3]],
      ['Int16Array', [-4]],
      ['Uint8Array', [5]],
      ['URL', 'http://a.test/'],
    ]);
    expect(await failure(() => evaluate(() => 0, [Promise.resolve()]))).to.contain('Promise cannot be sent');
    expect(await failure(() => evaluate(() => 0, new Blob([])))).to.contain('Blob cannot be sent');

    const sealed = await evaluate(() => ({
      Blob: new Blob([]),
      function() {},
      Event: new Event('x'),
      data: document.body.dataset,
    }));
    expect(sealed.data).to.eql({});
    for (const kind of ['Blob', 'function', 'Event'])
      expect(() => sealed[kind].size).to.throw(`The page's ${kind} cannot`);
    expect(inspect(await evaluate(() => fetch(location.href)))).to.equal('[Response in the page]');
  });
});
