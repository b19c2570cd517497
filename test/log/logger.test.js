import { setTimeout as delay } from 'node:timers/promises';
import { expect } from 'chai';
import { Appenders, createLog, formatItems } from '../../src/log/logger.js';
import { addSecret } from '../../src/log/secrets.js';
import { entryOf, outputOf } from './output.js';

const SECRET = 'log-s3cret';

describe('logging', () => {
  before(() => addSecret(SECRET));

  function received(...items) {
    const appenders = new Appenders();
    let seen;
    appenders.add({ process: (entry) => (seen = entry.items) });
    appenders.process(entryOf('info', ...items));
    return seen;
  }

  it('stamps entries with level, source and offset', () => {
    const entries = [];
    const log = createLog('Cart', (entry) => entries.push(entry), 1000);
    for (const level of ['debug', 'info', 'warn', 'error']) log[level](level, 1);
    expect(entries.map(({ level }) => level)).to.eql(['debug', 'info', 'warn', 'error']);
    expect(entries[2]).to.deep.include({
      source: 'Cart',
      items: ['warn', 1],
      offset: entries[2].time.getTime() - 1000,
    });
  });

  it('formats any value', () => {
    const circular = {};
    circular.self = circular;
    const throwing = {
      get a() {
        throw new Error('no');
      },
    };
    const { proxy, revoke } = Proxy.revocable({}, {});
    revoke();
    expect(formatItems(['%s', 1n, undefined, circular, throwing, proxy])).to.equal(
      '%s 1n undefined <ref *1> { self: [Circular *1] } { a: [Getter] } <Revoked Proxy>',
    );
    expect(formatItems([new Error(`bad ${SECRET}`)])).to.match(/^Error: bad \*\*\*\n {4}at /);
  });

  it('hides a secret that printing would escape', () => {
    addSecret('two\n"lin\'es`');
    expect(formatItems([{ a: 'two\n"lin\'es`' }])).to.equal("{ a: '***' }");
  });

  it('hands appenders copies without secrets', () => {
    const date = new Date();
    const data = { list: [SECRET, 1], map: new Map([[SECRET, new Set([SECRET])]]), date, [SECRET]: 1 };
    data.self = data;
    const [copy, error, url] = received(data, new TypeError(SECRET, { cause: SECRET }), new URL('http://a:b@c.test'));
    expect(copy).to.deep.include({ list: ['***', 1], map: new Map([['***', new Set(['***'])]]), '***': 1 });
    expect(copy).to.include({ self: copy, date });
    expect(error).to.be.instanceOf(TypeError).and.include({ message: '***', cause: '***' });
    expect(error.stack).not.to.include(SECRET);
    expect(url).to.equal('http://a:***@c.test/');
    expect(data.list[0]).to.equal(SECRET);
  });

  it('hands over other values as they are', () => {
    const items = [{ a: [1] }, new Error('plain'), Buffer.from('x'), 2n, null];
    expect(received(...items)).to.have.ordered.members(items);
  });

  it('copes with a value that has no end', () => {
    const endless = () => ({
      secret: 1,
      get next() {
        return endless();
      },
    });
    expect(received(endless())).to.eql(['{ secret: 1, next: [Getter] }']);
  });

  it('reports each failing appender once, and goes on', async () => {
    const appenders = new Appenders();
    const events = [];
    appenders.add({ process: () => expect.fail(`threw ${SECRET}`), close: () => expect.fail('again') });
    appenders.add({ process: () => Promise.reject(new Error('rejected')) });
    appenders.add({ process: () => delay(5).then(() => events.push('wrote')), close: () => events.push('closed') });
    const { stderr } = await outputOf(async () => {
      appenders.process(entryOf('info'));
      appenders.process(entryOf('info'));
      await appenders.close();
    });
    const start = 'A log appender failed, and its later failures are not shown:';
    expect(stderr).to.equal(`${start} threw ***\n${start} rejected\n`);
    expect(events).to.eql(['wrote', 'wrote', 'closed']);
  });
});
