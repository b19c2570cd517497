// One plain-text file for each failed attempt, to hand to a colleague or a coding agent.
import { readFile } from 'node:fs/promises';
import path from 'node:path';
import { redact } from '../log/secrets.js';
import { writeAtomically } from '../support/atomic-file.js';
import { digest } from '../support/digest.js';
import { ignore } from '../support/errors.js';
import { ATTACHMENT_KINDS, attachmentOf } from './attachments.js';
import { runCommand } from './commands.js';
import { formatAttempt, formatChanges, formatRepair, FROM_REPORT_FOLDER } from './failure-text.js';
import { browserLabel, testLabel } from './labels.js';
import type { RunCommand } from './ledger/events.js';
import type { Attempt, Call, RunResult, TestResult } from './model.js';
import { redactAttempt, redactTest } from './redact.js';
import { duration, printable } from './text.js';
import { formatLogs, formatSteps } from './timeline.js';
import { markLabel, remarksOn } from './verdict.js';

/** A file that cannot be written is left out. */
export async function writeFailureFiles(run: RunResult, out: string, startedBy: RunCommand): Promise<void> {
  for (const test of run.tests) {
    for (const [index, attempt] of test.attempts.entries()) {
      if (attempt.status === 'passed' || attempt.expectedFailure !== undefined) continue;
      const { attachments } = attempt;
      const [trace, outline] = [attachmentOf(attachments, 'trace'), attachmentOf(attachments, 'outline')];
      const { name, fileName } = ATTACHMENT_KINDS.failureText;
      const folder = trace ? path.posix.dirname(trace.path) : `lost/${digest(test.id, 8)}-${index + 1}`;
      const isTaken = attachments.some((each) => each.path.toLowerCase() === `${folder}/${fileName}`.toLowerCase());
      const file = `${folder}/${isTaken ? 'failure-in-full.txt' : fileName}`;
      const outlineText = outline && (await readFile(path.join(out, outline.path), 'utf8').catch(ignore));
      const text = failureText(run, test, attempt, runCommand(startedBy, run, test), outlineText);
      const add = () => attachments.splice(trace ? -1 : 0, 0, { name, contentType: 'text/plain', path: file });
      await writeAtomically(path.join(out, file), text).then(add, ignore);
    }
  }
}

function failureText(run: RunResult, result: TestResult, failed: Attempt, command?: string, outline = ''): string {
  const [test, attempt] = [redactTest(result), redactAttempt(failed)];
  const browser = run.browsers.find(({ alias }) => alias === test.browser);
  const facts = Object.entries({
    File: test.file,
    Run: [markLabel(run), run.build && run.commit && `commit ${run.commit}`].filter(Boolean).join(', '),
    Attempt: [`${result.attempts.indexOf(failed) + 1} of ${result.attempts.length}`, ...remarksOn(test)].join(', '),
    Browser: browser && redact(browserLabel(browser)),
    'Run it': command,
  }).flatMap(([name, value]) => (value ? `${name.padEnd(7)}  ${value}` : []));
  const isCompared = failed === result.attempts.findLast(({ status }) => status !== 'passed');
  const sections = Object.entries({
    'Failure (paths of attachments start at the report folder)': formatAttempt(attempt, FROM_REPORT_FOLDER),
    'What changed': isCompared && formatChanges(test),
    Repair: isCompared && formatRepair(test, run),
    Steps: formatSteps(attempt.steps),
    Requests: attempt.requests?.map(requestLine).join('\n'),
    Log: formatLogs(attempt.logs),
    'The page at the failure': redact(outline),
  }).flatMap(([title, text]) => (text ? `## ${title}\n\n${text}` : []));
  return `${printable([`# ${testLabel(test)}`, facts.join('\n'), ...sections].join('\n\n'))}\n`;
}

function requestLine({ method, path, startMs, durationMs = 0, status }: Call): string {
  const outcome = status === undefined ? 'no answer' : `${status || 'failed'} in ${duration(durationMs)}`;
  return `${(startMs / 1000).toFixed(3).padStart(7)}  ${method} ${path}  ${outcome}`;
}
