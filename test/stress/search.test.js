// The search, on made-up trials whose causes are known.
import { expect } from 'chai';
import fc from 'fast-check';
import { causeLine } from '../../src/runner/stress/advice.js';
import { ordersOf, shrink } from '../../src/runner/stress/orders.js';
import { Search } from '../../src/runner/stress/search.js';

const subject = (name, className = 'A') => ({
  id: className + name,
  file: 'a.js',
  className,
  name,
  lane: '',
  follows: [],
  waitMs: 5000,
});
const RATE = { method: 'GET', path: '/rate', kind: 'data', startMs: 0 };

/** `rules` gives, by name, whether a test fails: true, or the message. */
async function search(rules, budgetMs = 60_000, seed = '1') {
  const tests = Object.keys(rules).map((name) => subject(name));
  const stresses = [];
  let globals = {};
  const run = async (order, stress, isClean) => {
    if (isClean) globals = {};
    stresses.push(stress);
    const attemptOf = (test, at) => {
      const own = stress.test === `a.js:A.${test.name}` ? stress : {};
      const message = rules[test.name]({ ...own, globals, before: order.slice(0, at).map(({ name }) => name) });
      return {
        status: message ? 'failed' : 'passed',
        errors: [{ message: String(message) }],
        steps: [],
        requests: [RATE, RATE],
      };
    };
    return new Map(order.map((test, at) => [test, attemptOf(test, at)]));
  };
  const notices = [];
  const trials = { run, abilities: () => ({ canDelay: true, canSlow: true }) };
  const running = new Search(trials, tests, {
    seed,
    budgetMs,
    progress() {},
    notice: (text) => notices.push(text),
  });
  await running.run();
  return { causes: [...running.findings.values()].map(causeLine).sort(), notices, stresses, ...running.tally };
}

describe('The search for flakes', () => {
  it('finds the smallest cause of each kind', async () => {
    const { causes } = await search({
      a: ({ late }) => late?.ms >= 400,
      b: ({ late }) => late?.nth === 2 && late.ms > 0,
      c: ({ cpu }) => cpu >= 3,
      d: ({ before }) => before.includes('g'),
      e: ({ before }) => !(before.includes('a') && before.includes('c')),
      f: () => true,
      g: () => false,
    });
    expect(causes).to.eql([
      'A.a fails when GET /rate is 450 ms late',
      'A.b fails when GET /rate (request 2 of that name) is 50 ms late',
      'A.c fails when the processor is 4 times slower',
      'A.d fails when A.g runs before it',
      'A.e fails unless A.a and A.c run before it',
      'A.f fails without stress',
    ]);
  });

  it('blames no stress for a failure that comes once, or also without it, or from the time that it takes', async () => {
    let [once, runs] = [true, 0];
    const { causes, notices } = await search({
      once: ({ late }) => late && once && !(once = false),
      worn: () => ++runs > 2,
      long: ({ late, cpu }) => (late || cpu) && 'The test timed out after 1.0 s',
    });
    expect(causes).to.eql(['A.worn fails without stress']);
    expect(notices).to.eql(['A.once failed under stress, but not again, so no cause is named.']);
  });

  it('finds, with every seed, what needs data that stays in the server, and what cannot run twice', async () => {
    for (const seed of '123456') {
      let [orders, hasAccount] = [1, false];
      const rules = {
        creates: () => void (orders = 1),
        cancels: () => orders === 0 || void (orders = 0),
        registers: () => hasAccount || void (hasAccount = true),
      };
      expect((await search(rules, 60_000, seed)).causes, seed).to.eql([
        'A.cancels fails unless A.creates runs before it',
        'A.registers fails when it has run before',
      ]);
    }
  });

  it('finds, with every seed, what another test has left in a global', async () => {
    const rules = { reads: ({ globals }) => globals.isSet, sets: ({ globals }) => void (globals.isSet = true) };
    for (const seed of '123456')
      expect((await search(rules, 60_000, seed)).causes, seed).to.eql(['A.reads fails when A.sets runs before it']);
  });

  it('holds nothing back for more than a second, and says when its time ran out', async () => {
    const whole = await search({ a: () => false });
    expect([Math.max(...whole.stresses.map(({ late }) => late?.ms ?? 0)), whole.isCutShort]).to.eql([1000, false]);
    expect(await search({ a: () => true }, 0)).to.include({ isCutShort: true, examined: 0 });
  });

  it('tries the same orders for a seed, and keeps tests that share a browser as they are', () => {
    const shared = [subject('x', 'B'), subject('y', 'B')];
    shared[1].follows = [shared[0]];
    const names = (seed) =>
      ordersOf([...[...'abcdef'].map((name) => subject(name)), ...shared], seed).map((order) =>
        order.map(({ name }) => name).join(''),
      );
    expect(names('1')).to.eql(names('1')).and.not.eql(names('2'));
    expect(names('1').slice(0, 2)).to.eql(['abcdefxy', 'xyfedcba']);
    for (const order of names('1')) expect(order).to.contain('xy');
  });

  it('shrinks an order to just the tests that matter', () => {
    const all = Array.from({ length: 30 }, (_, at) => at);
    const property = fc.asyncProperty(fc.subarray(all, { minLength: 1, maxLength: 4 }), async (needed) => {
      expect(await shrink(all, async (part) => needed.every((each) => part.includes(each)))).to.eql(needed);
    });
    return fc.assert(property, { seed: 17 });
  });
});
