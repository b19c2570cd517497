// The ledger, its journal, the folder's lock and the attempt recorder, without a browser.
import { appendFileSync, readdirSync, readFileSync, utimesSync, writeFileSync } from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { expect } from 'chai';
import { ESLint } from 'eslint';
import { addSecret } from '../../src/log/secrets.js';
import { clearReports } from '../../src/report/clear.js';
import { RunEvents } from '../../src/report/ledger/events.js';
import { keepJournal, readJournal } from '../../src/report/ledger/journal.js';
import { Ledger, plannedResult } from '../../src/report/ledger/ledger.js';
import { lockFolder } from '../../src/report/lock.js';
import { redactAttempt } from '../../src/report/redact.js';
import { exitCode } from '../../src/report/totals.js';
import { AttemptRecorder } from '../../src/runner/attempt/recorder.js';
import { makeProject, ROOT } from '../support/project.js';

const QUARANTINE = { reason: 'Known', expires: '2999-01-01' };

const attempt = (status, more) => ({
  ...{ status, startedAt: '2026-01-01T00:00:00.000Z', durationMs: 1, steps: [], logs: [], attachments: [] },
  errors: status === 'passed' ? [] : [{ message: 'planted', stack: '' }],
  ...more,
});
const ends = (status, more) => ({ type: 'attempt', attempt: attempt(status, more), willRetry: false });
const retries = (status) => ({ ...ends(status), willRetry: true });
const LATE = { type: 'lateError', failure: { message: 'late', stack: '' } };

function play(progress, { quarantine, out } = {}) {
  const events = new RunEvents();
  const close = out && keepJournal(events, out);
  const ledger = new Ledger(events);
  const names = { id: 'a:A.b [c]', file: 'a', className: 'A', name: 'b', title: 'b', suiteTitle: 'A', browser: 'c' };
  events.emit({
    type: 'planned',
    tests: [['key', plannedResult({ ...names, variant: '', tags: [], order: 0, quarantine })]],
  });
  for (const event of progress) events.emit({ ...event, test: 'key' });
  close?.();
  events.emit({ type: 'ended', isInterrupted: false });
  return ledger.result();
}

describe('The ledger', () => {
  const ROWS = {
    'a pass after a lost browser': [[retries('infrastructure'), ends('passed')], 'passed', 0],
    'a pass after a failure': [[retries('failed'), ends('passed')], 'flaky', 0],
    'a browser that was lost twice': [[retries('infrastructure'), ends('infrastructure')], 'failed', 1],
    'a skip on a retry': [[retries('failed'), { type: 'skipped' }], 'failed', 1],
    'a retry that never came': [[retries('failed')], 'failed', 1],
    'a late error': [[ends('passed'), LATE], 'failed', 1],
    'a late error in quarantine': [[ends('passed'), LATE], 'quarantined', 0, QUARANTINE],
    'a quarantine that has ended': [[ends('failed')], 'failed', 1, { ...QUARANTINE, expired: true }],
    'a test that never ran': [[], 'skipped', 2],
  };
  for (const [title, [progress, status, code, quarantine]] of Object.entries(ROWS)) {
    it(`calls ${title} ${status}, and exits with ${code}`, () => {
      const run = play(progress, { quarantine });
      expect([run.tests[0].status, exitCode(run)]).to.eql([status, code]);
    });
  }
});

describe('The journal', () => {
  const journalOf = (progress) => {
    const out = makeProject({ 'A/b/failure.png': 'picture', 'own.txt': 'mine' });
    play(progress, { out });
    return { out, file: path.join(out, '.selenaut-journal.jsonl') };
  };

  it('is read up to a line that was cut off', () => {
    const { out, file } = journalOf([retries('failed'), ends('passed')]);
    appendFileSync(file, '{"type":"lateErr');
    const { run } = readJournal(out);
    expect([run.tests[0].status, exitCode(run)]).to.eql(['flaky', 2]);
  });

  it('is refused by name if it is damaged or newer', () => {
    const { out, file } = journalOf([ends('passed')]);
    const text = readFileSync(file, 'utf8');
    writeFileSync(file, text.replace('"test":"key"', '"test":"other"'));
    expect(() => readJournal(out)).to.throw('is damaged at line 3');
    writeFileSync(file, text.replace('"version":1', '"version":2'));
    expect(() => readJournal(out)).to.throw('has format version 2');
  });

  it('goes with its attachments at the next run', async () => {
    const attachments = [{ name: 'screenshot', contentType: 'image/png', path: 'A/b/failure.png' }];
    const { out } = journalOf([ends('failed', { attachments })]);
    await clearReports(out);
    expect(readdirSync(out)).to.eql(['own.txt']);
  });
});

describe('The lock of a report folder', () => {
  const lockedBy = (holder, ageSeconds = 0) => {
    const out = makeProject({ '.selenaut-lock': holder });
    const time = Date.now() / 1000 - ageSeconds;
    utimesSync(path.join(out, '.selenaut-lock'), time, time);
    return () => lockFolder(out)();
  };
  const living = { pid: process.ppid, host: os.hostname() };

  it('holds for a living process, here or on another machine', () => {
    expect(lockedBy(living)).to.throw(`in use by another run (process ${process.ppid})`);
    expect(lockedBy({ pid: 7, host: 'agent-2' })).to.throw('process 7 on agent-2');
  });

  it('is taken over once it is no longer renewed, or was left half written', () => {
    expect(lockedBy(living, 60)).not.to.throw();
    expect(lockedBy({ pid: 7, host: 'agent-2' }, 60)).not.to.throw();
    expect(lockedBy('{"pi', 5)).not.to.throw();
  });
});

describe('The attempt recorder', () => {
  function recorderWith(more) {
    const sent = [];
    const settings = { root: ROOT, debug: {} };
    const host = {
      settings,
      out: makeProject(),
      folder: () => 'A',
      isTraced: () => false,
      lastTarget: () => undefined,
      emit: (event) => sent.push(event),
    };
    return { sent, recorder: new AttemptRecorder({ ...host, ...more }) };
  }

  it('makes no step event unless someone listens', () => {
    const { sent, recorder } = recorderWith({ sendsSteps: false });
    recorder.beginStep({ title: 'click', depth: 0, site: new Error() }).end('click', false);
    recorder.log('info', 'test', 'Paid');
    expect([sent, recorder.steps.length]).to.eql([[], 1]);
  });

  it('keeps the failure when its evidence cannot be collected', async () => {
    const { sent, recorder } = recorderWith({ collectEvidence: () => Promise.reject(new Error('No window')) });
    recorder.errors.push({ message: 'planted', stack: '' });
    await recorder.failed();
    expect(sent).to.eql([{ type: 'warning', text: 'Evidence could not be collected: No window' }]);
    expect(recorder.finish('failed', { suiteTitle: 'A', title: 'b' }).errors[0].message).to.equal('planted');
  });

  it('has a field that nobody declared safe redacted', () => {
    addSecret('Zq81-planted');
    const safe = redactAttempt(attempt('failed', { video: { captions: ['typed Zq81-planted'] } }));
    expect(safe.video).to.eql({ captions: ['typed ***'] });
  });
});

describe('The linter', () => {
  it('refuses the timers and clocks that a spec can fake', async () => {
    const lines = [
      'setTimeout(f);',
      'Date.now();',
      'new Date();',
      'performance.now();',
      "import 'node:timers/promises';",
    ];
    const { rules } = await new ESLint({ cwd: ROOT }).calculateConfigForFile('src/runner/run.ts');
    const ours = Object.fromEntries(
      ['no-restricted-globals', 'no-restricted-syntax'].map((name) => [name, rules[name]]),
    );
    const eslint = new ESLint({ overrideConfigFile: true, overrideConfig: { rules: ours } });
    const [{ messages }] = await eslint.lintText([...lines, 'new Date(5);'].join('\n'));
    expect(messages.map(({ line }) => line)).to.eql([1, 2, 3, 4, 5]);
  });
});
