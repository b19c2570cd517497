import path from 'node:path';
import { redact } from '../log/secrets.js';
import { lineDiff } from './diff.js';
import type { Attempt, Failure, TestResult } from './model.js';
import { redactAttempt } from './redact.js';
import { indent, printable } from './text.js';
import { markLabel } from './verdict.js';

export interface Folders {
  /** The report folder. */
  out: string;
  /** Paths are shown relative to this folder. */
  root: string;
}

/** For text that is stored in the report folder, and must stay true when the folder moves. */
export const FROM_REPORT_FOLDER: Folders = { out: '.', root: '.' };

const LABEL_WIDTH = 'screenshot'.length;

/** Every error of an attempt, redacted and printable. The page, screenshot and source come with the first. */
export function formatAttempt(attempt: Attempt, folders: Folders): string {
  const safe = redactAttempt(attempt);
  const blocks = safe.errors.map((error, index) => formatFailure(error, index === 0 ? evidence(safe, folders) : []));
  return printable(blocks.join('\n\n'));
}

/** Empty if nothing is known to have changed. */
export function formatChanges({ changes, attempts }: TestResult): string {
  if (!changes) return '';
  const { since, lines } = changes;
  const heading = since
    ? `since ${markLabel(since)}, when it passed`
    : `against attempt ${attempts.length}, which passed`;
  return printable(redact(`${heading}\n${indent(lines.join('\n'), 2)}`));
}

/** A file of the report: relative to the root when it is inside, and absolute when it is not. */
export function displayPath(file: string, { out, root }: Folders): string {
  const absolute = path.resolve(root, out, file);
  const relative = path.relative(root, absolute).split(path.sep);
  return relative[0] === '..' ? absolute : relative.join('/');
}

function formatFailure({ message, stack, code, diff }: Failure, evidenceLines: string[]): string {
  const lines = [message.trimEnd(), ...evidenceLines];
  if (stack.trim() !== '') lines.push(stack.trimEnd());
  if (code) lines.push('', indent(code, 4));
  if (diff && diff.actual !== diff.expected) lines.push('', '  + expected  - actual', indent(lineDiff(diff), 2));
  return lines.join('\n');
}

function evidence(attempt: Attempt, folders: Folders): string[] {
  const attached = (name: string): string | undefined => {
    // A test may attach its own "screenshot" earlier; the one taken at the failure is the last.
    const file = attempt.attachments.findLast((attachment) => attachment.name === name);
    return file && displayPath(file.path, folders);
  };
  return Object.entries({
    page: attempt.url,
    screenshot: attached('screenshot'),
    source: attached('page source'),
    trace: attached('trace'),
    'as text': attached('failure'),
  })
    .filter(([, value]) => value)
    .map(([label, value]) => `  ${label.padEnd(LABEL_WIDTH)}  ${value}`);
}
