import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';

const START = '2025-03-01T10:00:00.000Z';

export const HOSTILE =
  '</script></body><img src=x onerror="window.hacked=1"> \'"& $& $` ]]> <a href="javascript:window.hacked=1">';
export const MESSAGE = 'Cannot click ShopPage.checkout after 5.0 s\n  it is covered by <div id="consent-wall">';
export const STACK = '    at Cart.testPays (specs/cart.spec.ts:21:30)';

export function attempt(fields) {
  const lists = { errors: [], steps: [], logs: [], attachments: [] };
  return { status: 'passed', startedAt: START, durationMs: 120, ...lists, ...fields };
}

export function failedAttempt(fields) {
  return attempt({ status: 'failed', errors: [{ message: MESSAGE, stack: STACK }], ...fields });
}

export function lostAttempt() {
  return attempt({ status: 'infrastructure', errors: [{ message: 'The browser was lost.', stack: '' }] });
}

export function attachment(name, file) {
  return { name, contentType: file.endsWith('.png') ? 'image/png' : 'text/plain', path: file };
}

export function result(name, fields) {
  const names = { id: `Cart.${name}`, title: name, name, className: 'Cart', suiteTitle: 'Cart' };
  const place = { file: 'specs/cart.spec.ts', browser: 'chrome', variant: '', tags: [], order: 0 };
  return { ...names, ...place, status: 'passed', durationMs: 120, attempts: [attempt()], ...fields };
}

export function failedResult(name, attemptFields, fields) {
  return result(name, { status: 'failed', attempts: [failedAttempt(attemptFields)], ...fields });
}

export function oneOfEachKind() {
  return [
    result('passes'),
    failedResult('fails'),
    result('wavers', { status: 'flaky', attempts: [failedAttempt(), attempt()] }),
    result('recovers', { attempts: [lostAttempt(), attempt()] }),
    result('isLost', { status: 'failed', attempts: [lostAttempt(), lostAttempt()] }),
    result('waits', { status: 'skipped', attempts: [], skipReason: 'no phone' }),
    result('limps', { status: 'quarantined', attempts: [failedAttempt()] }),
    result('comesLast', { status: 'skipped', attempts: [], notRun: true }),
  ].map((test, order) => ({ ...test, order }));
}

export const CHROME = {
  alias: 'chrome',
  name: 'chrome',
  version: '156.0',
  channel: 'cdp',
  platform: 'linux',
  userAgent: 'Mozilla/5.0 Chrome/156',
};

export function run(tests, fields) {
  const facts = { baseUrls: ['http://127.0.0.1:3000'], browsers: [CHROME] };
  return { version: 1, startedAt: START, durationMs: 4200, ...facts, tests, ...fields };
}

/** An empty folder for each test of the calling suite. */
export function useFolder() {
  let root;
  beforeEach(() => (root = mkdtempSync(path.join(tmpdir(), 'report-test-'))));
  afterEach(() => rmSync(root, { recursive: true }));
  const at = (file) => path.join(root, file);
  return {
    at,
    read: (file) => readFileSync(at(file), 'utf8'),
    list: (folder) => readdirSync(at(folder), { recursive: true }).sort(),
    write(file, content = file) {
      mkdirSync(path.dirname(at(file)), { recursive: true });
      writeFileSync(at(file), content);
    },
  };
}

/** What the tests of a trace have logged, but for the snapshot frame's refusal of the testing Selenaut's own engine. */
export function viewerLogs(results) {
  const logs = results.tests.flatMap(({ attempts }) => attempts[0].logs);
  return logs.filter(({ text }) => !text.startsWith('Blocked script execution'));
}
