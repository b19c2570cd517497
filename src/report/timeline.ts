import type { LogLine, Step } from './model.js';
import { duration, indent, oneLine, printable } from './text.js';

/** One line a step: how long it took, a mark if it failed, and its title, indented by depth. Its error follows. */
export function formatSteps(steps: Step[]): string {
  return steps
    .flatMap((step) => {
      const { title, depth, durationMs, source } = step;
      const start = `${duration(durationMs).padStart(7)} ${failureMark(step) ?? ' '} ${'  '.repeat(depth)}`;
      const line = `${start}${oneLine(title)}${source ? `  (${oneLine(source)})` : ''}`;
      const error = errorLabel(step);
      return error ? [line, `${' '.repeat(start.length)}  ${error}`] : line;
    })
    .join('\n');
}

export function failureMark({ failed, caught }: Step): string | undefined {
  return failed && (caught ? '!' : '✗');
}

export function errorLabel({ error, caught }: Step): string | undefined {
  return error === undefined ? undefined : `${caught ? 'caught: ' : ''}${oneLine(error)}`;
}

/** One entry a line, from its time in the attempt. Further lines of an entry align under its text. */
export function formatLogs(logs: LogLine[]): string {
  return logs
    .map(({ atMs, level, source, text }) => {
      const prefix = `${(atMs / 1000).toFixed(3).padStart(7)}  ${level.padEnd(5)}  ${oneLine(source).padEnd(8)}  `;
      return prefix + indent(printable(text), prefix.length).trimStart();
    })
    .join('\n');
}
