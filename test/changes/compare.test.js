// What is, and is not, named as a change, on made-up attempts.
import { expect } from 'chai';
import { compare } from '../../src/report/changes/compare.js';
import { joinCauses } from '../../src/report/changes/join.js';
import { passOf } from '../../src/report/changes/pass.js';
import { headingOf } from '../../src/report/cause.js';
import { attempt, failedResult, result } from '../report/samples.js';

const failedAttempt = (fields) =>
  attempt({ status: 'failed', errors: [{ message: 'It failed', stack: '' }], ...fields });
const seeing = (name, text) => ({ page: '/', count: 1, element: { role: 'button', name, text, place: name } });
const click = (name, more) => ({ title: 'click button', locator: 'button', match: seeing(name), ...more });
const get = (path, startMs, status = 200) => ({ method: 'GET', path, kind: 'data', startMs, durationMs: 1, status });
/** One after another, 10 ms each. */
const inTurn = (steps) => steps.map((step, at) => ({ depth: 0, startMs: 10 * at, durationMs: 10, ...step }));
const linesOf = (failures, pass) => compare([failures].flat(), passOf(pass))?.lines;

describe('A failure, held against a pass', () => {
  const SAVED = [{ title: 'sign in once as ada' }];
  const SIGNING_IN = [
    { title: 'sign in once as ada', durationMs: 3000 },
    { title: 'open /login', depth: 1 },
    click('Sign in', { depth: 1 }),
  ];
  const OF_SIGN_IN = [get('/login', 11), get('/api/me', 12, 401), get('/api/news', 32)];
  const rest = (last) => [{ title: 'open /' }, { title: 'reload' }, click('Create', last)];

  it('misses no request of a sign-in that it has skipped, and still misses its own', () => {
    const pass = attempt({ steps: inTurn([...SIGNING_IN, ...rest()]), requests: [...OF_SIGN_IN, get('/api/own', 41)] });
    const steps = inTurn([...SAVED, ...rest({ failed: true })]);
    expect(linesOf(failedAttempt({ steps, requests: [get('/api/own', 21)] }), pass)).to.equal(undefined);
    expect(linesOf(failedAttempt({ steps, requests: [get('/', 11)] }), pass)).to.eql([
      'GET /api/own answered 200, and now is missing',
    ]);
  });

  it('names nothing of a sign-in that the pass has skipped', () => {
    const pass = attempt({ steps: inTurn([...SAVED, ...rest()]), requests: [get('/api/me', 21)] });
    const failure = failedAttempt({
      steps: inTurn([...SIGNING_IN, ...rest({ failed: true })]),
      requests: [...OF_SIGN_IN, get('/api/me', 41)],
      logs: [{ atMs: 13, level: 'error', source: 'console', text: 'Nobody is signed in' }],
    });
    expect(linesOf(failure, pass)).to.equal(undefined);
  });

  it("takes for slowness neither a trace's time, nor a cold start, nor what only one attempt met", () => {
    const taking = (step, more) => failedAttempt({ steps: inTurn([{ title: 'Fill the cart', ...step }]), ...more });
    const pass = { ...taking({ durationMs: 419 }), status: 'passed' };
    const slow = taking({ durationMs: 2100 });
    expect(linesOf([slow, slow], pass)).to.eql(['Fill the cart took 419 ms, and now 2.1 s']);
    expect(linesOf(taking({ durationMs: 2100, tracingMs: 1600 }), pass)).to.equal(undefined);
    expect(linesOf([taking({ durationMs: 430 }), slow], pass)).to.equal(undefined);
    expect(linesOf(slow, { ...pass, warm: true })).to.equal(undefined);
  });

  it('names nothing that an assertion with another wish has seen while it waited', () => {
    const wishing = (wish, text, failed) =>
      inTurn([{ title: `expect p to have text "${wish}"`, locator: 'p', match: seeing('p', text), failed }]);
    const pass = attempt({ steps: wishing('Added', 'Added') });
    expect(linesOf(failedAttempt({ steps: wishing('Planted', '', true) }), pass)).to.equal(undefined);
    expect(linesOf(failedAttempt({ steps: wishing('Added', '', true) }), pass)).to.eql(['p had "Added", and now ""']);
  });
});

describe('Causes', () => {
  const headings = (tests) => (joinCauses(tests), tests.filter(({ status }) => status === 'failed').map(headingOf));

  it('are joined by a value, a cell or an amount that they share, and by nothing less', () => {
    const changed = (locator, before, now, where) => {
      const steps = (text, failed) =>
        inTurn([{ title: `expect ${locator}`, locator, match: { ...seeing('x', text), ...where }, failed }]);
      const changes = compare([failedAttempt({ steps: steps(now, true) })], passOf(attempt({ steps: steps(before) })));
      return failedResult(locator, {}, { changes });
    };
    const mug = 'Price of "Mug" had "$8.50", and now "$9.00"';
    expect(
      headings([
        changed('#total', '$47.50', '$48.00'),
        changed('td', '$8.50', '$9.00', { row: 'Mug', column: 'Price' }),
        changed('.price', '$8.50', '$9.00', { row: 'Mug', page: '/shop' }),
        changed('#tax', '$4.00', '$4.70'),
        changed('#fee', '$1.00', '$1.50', { page: '/fees' }),
      ]),
    ).to.eql([mug, mug, mug, '#tax had "$4.00", and now "$4.70"', '#fee had "$1.00", and now "$1.50"']);
  });

  it('are one if requests to many addresses get a 500, unless passing tests get it too', () => {
    const meeting = (path) =>
      failedResult(path, {
        url: 'http://shop.test/',
        errors: [{ message: `No ${path}`, stack: '' }],
        requests: [get(path, 0, 500)],
      });
    const paths = ['/api/a', '/api/b', '/api/c'];
    expect(new Set(headings(paths.map(meeting)))).to.eql(new Set(['the application at http://shop.test answers 500']));
    const passing = result('passes', { attempts: [attempt({ requests: [get('/api/a', 0, 500)] })] });
    expect(headings([...paths.map(meeting), passing])).to.eql(paths.map((path) => `No ${path}`));
  });
});
