// A run's events on disk, one to a line, so that its results outlast a killed process. The reports replace it.
import { appendFileSync, closeSync, openSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { redact } from '../../log/secrets.js';
import { messageOf, SetupError } from '../../support/errors.js';
import { JOURNAL_FILE } from '../folder.js';
import type { RunResult, TestResult } from '../model.js';
import { redactAttempt, redactBrowser, redactFailure, redactTest } from '../redact.js';
import { type RunCommand, type RunEvent, RunEvents } from './events.js';
import { Ledger } from './ledger.js';

const JOURNAL_VERSION = 1;
const BROKEN_OFF = 'The run broke off: its process ended before it could write the reports.';

/** Gives the function that closes the file. Subscribe it before the ledger, which changes the planned results. */
export function keepJournal(events: RunEvents, out: string): () => void {
  let file: number | undefined;
  const close = () => {
    if (file !== undefined) closeSync(file);
    file = undefined;
  };
  const orWarn = (write: () => void) => {
    try {
      write();
    } catch (error) {
      close();
      const text = `Cannot write ${path.join(out, JOURNAL_FILE)}, so a killed run would leave no results: ${messageOf(error)}`;
      events.emit({ type: 'notice', text });
    }
  };
  orWarn(() => {
    file = openSync(path.join(out, JOURNAL_FILE), 'w');
    writeFileSync(file, `${JSON.stringify({ version: JOURNAL_VERSION })}\n`);
  });
  events.subscribe((event) => {
    const entry = file !== undefined && entryFor(event);
    if (entry) orWarn(() => appendFileSync(file!, `${JSON.stringify(entry)}\n`));
  });
  return close;
}

export function removeJournal(out: string): void {
  try {
    rmSync(path.join(out, JOURNAL_FILE), { force: true });
  } catch {
    // The next run writes over it.
  }
}

/** The run that left its journal in this folder, if one did. Its fields have not been checked. */
export function readJournal(out: string): { run: RunResult; startedBy: RunCommand } | undefined {
  const file = path.join(out, JOURNAL_FILE);
  const lastWritten = statSync(file, { throwIfNoEntry: false })?.mtimeMs;
  if (lastWritten === undefined) return undefined;
  const events = new RunEvents();
  const ledger = new Ledger(events);
  let [number, hasEnded] = [0, false];
  try {
    for (const line of wholeLines(readFileSync(file))) {
      if (++number === 1) {
        checkVersion(JSON.parse(line) as { version?: unknown }, file);
        continue;
      }
      const event = JSON.parse(line) as RunEvent;
      hasEnded ||= event.type === 'ended';
      events.emit(event);
    }
  } catch (error) {
    throw error instanceof SetupError ? error : new SetupError(`${file} is damaged at line ${number}.`);
  }
  if (!hasEnded) {
    events.emit({ type: 'problem', text: BROKEN_OFF });
    events.emit({ type: 'ended', isInterrupted: false });
  }
  return { run: ledger.result(Math.round(lastWritten)), startedBy: ledger.startedBy };
}

/** A last line without its end was being written when the process died. */
function* wholeLines(bytes: Buffer): Generator<string> {
  for (let start = 0, end; (end = bytes.indexOf('\n', start)) >= 0; start = end + 1)
    yield bytes.toString('utf8', start, end);
}

function checkVersion({ version }: { version?: unknown }, file: string): void {
  if (typeof version !== 'number') throw new Error('It has no version.');
  if (version > JOURNAL_VERSION)
    throw new SetupError(
      `${file} has format version ${version}, and this Selenaut reads version ${JOURNAL_VERSION}. Update Selenaut.`,
    );
}

/** Redacted. Nothing for an event that the results do not need. */
function entryFor(event: RunEvent): RunEvent | undefined {
  switch (event.type) {
    case 'facts': {
      const { baseUrls, mochaArgs } = event.facts;
      const texts = { baseUrls: baseUrls?.map(redact), mochaArgs: mochaArgs?.map(redact) };
      return { ...event, facts: { ...event.facts, ...texts } };
    }
    case 'planned':
      return { ...event, tests: event.tests.map(([key, result]): [string, TestResult] => [key, redactTest(result)]) };
    case 'attempt':
    case 'hookFailed':
      return { ...event, attempt: redactAttempt(event.attempt) };
    case 'lateError':
      return { ...event, failure: redactFailure(event.failure) };
    case 'skipped':
      return { ...event, reason: event.reason && redact(event.reason) };
    case 'abandoned':
      return { ...event, reason: redact(event.reason) };
    case 'browser':
      return { ...event, info: redactBrowser(event.info) };
    case 'warning':
    case 'problem':
      return { ...event, text: redact(event.text) };
    case 'renamed':
    case 'ended':
      return event;
    default:
      return undefined;
  }
}
