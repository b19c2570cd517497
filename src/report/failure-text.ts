import { createRequire } from 'node:module';
import path from 'node:path';
import { redact } from '../log/secrets.js';
import { captioned } from './attachments.js';
import { repairCommand } from './commands.js';
import type { Attempt, Failure, RunResult, TestResult } from './model.js';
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

const require = createRequire(import.meta.url);
const LABEL_WIDTH = 10;
const CONTEXT_LINES = 3;
// Past this, aligning the lines costs more than it helps, and the two sides are shown one after the other.
const MOST_ALIGNED_EDITS = 2000;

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

/** Empty unless a locator that has failed can most likely be repaired. */
export function formatRepair({ status, attempts }: TestResult, run: RunResult): string {
  const { locator, field = 'The locator' } = attempts.at(-1)?.diagnosis ?? {};
  if (status !== 'failed' || locator === undefined) return '';
  return printable(
    redact(`A repair is likely: ${field} could be ${locator}\n  To try that, and get a patch: ${repairCommand(run)}`),
  );
}

/** A file of the report: relative to the root when it is inside, and absolute when it is not. */
export function displayPath(file: string, { out, root }: Folders): string {
  const absolute = path.resolve(root, out, file);
  const relative = path.relative(root, absolute).split(path.sep);
  return relative[0] === '..' ? absolute : relative.join('/');
}

function formatFailure({ message, stack, code, diff, failedRequests = [] }: Failure, evidenceLines: string[]): string {
  const lines = [message.trimEnd(), ...failedRequests.map((line) => labelled('request', line)), ...evidenceLines];
  if (stack.trim() !== '') lines.push(stack.trimEnd());
  if (code) lines.push('', indent(code, 4));
  if (diff && diff.actual !== diff.expected) lines.push('', '  + expected  - actual', indent(lineDiff(diff), 2));
  return lines.join('\n');
}

function evidence(attempt: Attempt, folders: Folders): string[] {
  const files = captioned(attempt.attachments, 'label').map(([label, file]) => [
    label,
    displayPath(file.path, folders),
  ]);
  const rows = attempt.url ? [['page', attempt.url], ...files] : files;
  return rows.map(([label = '', value = '']) => labelled(label, value));
}

function labelled(label: string, value: string): string {
  return `  ${label.padEnd(LABEL_WIDTH)}  ${value}`;
}

/** In Mocha's convention: `-` is what was found, and `+` is what was expected. */
export function lineDiff({ actual, expected }: NonNullable<Failure['diff']>): string {
  const { structuredPatch } = require('diff') as typeof import('diff');
  const options = { context: CONTEXT_LINES, maxEditLength: MOST_ALIGNED_EDITS };
  const patch = structuredPatch('', '', `${actual}\n`, `${expected}\n`, '', '', options);
  if (!patch) return `${actual.replace(/^/gm, '- ')}\n${expected.replace(/^/gm, '+ ')}`;
  const lines = patch.hunks.flatMap((hunk) => [
    ...(hunk.oldStart > 1 ? ['  …'] : []),
    ...hunk.lines.map((line) => `${line[0]} ${line.slice(1)}`),
  ]);
  const last = patch.hunks.at(-1);
  if (last && last.oldStart + last.oldLines <= actual.split('\n').length) lines.push('  …');
  return lines.join('\n');
}
