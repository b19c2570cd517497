import { command, type StepHandle } from '../browser/steps/command.js';
import { CommandError } from '../browser/steps/errors.js';
import { noteAssertion } from '../browser/steps/phase.js';
import { InfrastructureError, toError } from '../support/errors.js';
import { Mismatch } from './model.js';

const TYPES_TEXT = /^(type|typeKeys|sendKeys)(AndWait)?$/;

/** A Selenese command as a step of the report. `where` heads its failure, and `site` stands for its call. */
export function seleneseStep<T>(
  cells: string[],
  work: () => Promise<T>,
  { where = '', site }: { where?: string; site?: Error } = {},
): Promise<T> {
  const title = (shown: string[]) =>
    shown
      .join(' | ')
      .replace(/( \| )+$/, '')
      .replace(/\s+/g, ' ')
      .slice(0, 300);
  // What is typed shows only once the field has been seen, so that a password is known as one by then.
  const safe = title(TYPES_TEXT.test(cells[0]!) ? cells.slice(0, 2) : cells);
  const [name = '', subject, wanted] = cells;
  if (/^(assert|verify|waitFor)/.test(name)) noteAssertion({ title: safe, subject, check: name, wanted, site });
  let cause: Error | undefined;
  const run = async (step: StepHandle) => {
    try {
      const result = await work();
      step.title = title(cells);
      return result;
    } catch (error) {
      cause = toError(error);
      throw cause instanceof InfrastructureError ? cause : new CommandError(cause.message.split('\n'));
    }
  };
  const fail = (_: string, lines: string[]) =>
    new (cause instanceof Mismatch ? Mismatch : Error)([`${where && `${where}: `}${safe}`, ...lines].join('\n'));
  return command(safe, run, { fail, site });
}
