import { inspect } from 'node:util';
import type { Failure, Step } from '../../report/model.js';
import { codeFrame } from '../../report/source-code.js';
import { toError } from '../../support/errors.js';
import { hintFor } from '../../support/hints.js';
import { formatFrames, framesOf } from '../../support/stack.js';

/** The attempt's `failingSource` stands in if the error's stack has no line of the user's, as with those of selenium-webdriver. */
export function toFailure(
  thrown: unknown,
  root: string,
  prefix = '',
  { steps = [], failingSource }: { steps?: readonly Step[]; failingSource?: string } = {},
): Failure {
  const error = toError(thrown) as Error & { showDiff?: boolean; expected?: unknown; actual?: unknown };
  const kind = ['Error', 'AssertionError', 'InfrastructureError'].includes(error.name) ? '' : `${error.name}: `;
  const causes =
    error instanceof AggregateError ? (error.errors as unknown[]) : error.cause === undefined ? [] : [error.cause];
  const message = [
    prefix + kind + error.message,
    ...[hintFor(error.message) ?? []].flat().map((hint) => `  ${hint}`),
    ...causes.map((cause) => `  caused by ${toError(cause).message}`),
  ].join('\n');
  const frames = framesOf(error, root);
  if (frames.length === 0 && failingSource) frames.push({ place: failingSource });
  const code = codeFrame(root, frames[0]?.place, steps);
  const isComparison =
    error.showDiff !== false &&
    typeof error.expected === typeof error.actual &&
    ['string', 'object'].includes(typeof error.actual);
  const show = (value: unknown) =>
    typeof value === 'string' ? value : inspect(value, { depth: 8, compact: false, sorted: true });
  return {
    message,
    stack: formatFrames(frames),
    ...(code && { code }),
    ...(isComparison && { diff: { expected: show(error.expected), actual: show(error.actual) } }),
  };
}
