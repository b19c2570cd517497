import { lineDiff } from '../report/failure-text.js';
import type { Failure } from '../report/model.js';
import { quotedLines } from './answer-text.js';

/** A failure in short, with the innermost and the outermost of the user's lines. */
export function failureText({ message, stack, diff, failedRequests = [] }: Failure): string {
  const frames = stack.split('\n').filter((line) => /\.\w+:\d+/.test(line));
  const isLong = diff !== undefined && diff.actual !== diff.expected && `${diff.actual}${diff.expected}`.includes('\n');
  return [
    message.trimEnd(),
    ...failedRequests.map((line) => `  request ${JSON.stringify(line)}`),
    ...new Set([...frames.slice(0, 1), ...frames.slice(-1)]),
    ...(isLong ? ['+ expected  - actual', quotedLines(lineDiff(diff))] : []),
  ].join('\n');
}
