import type { LogLine, Step } from './model.js';
import { duration, indent, oneLine, printable } from './text.js';

/** One line a step: how long it took, a mark if it failed, and its title, indented by depth. */
export function formatSteps(steps: Step[]): string {
  return steps
    .map(({ title, depth, durationMs, failed, source }) => {
      const line = `${duration(durationMs).padStart(7)} ${failed ? '✗' : ' '} ${'  '.repeat(depth)}${oneLine(title)}`;
      return source ? `${line}  (${oneLine(source)})` : line;
    })
    .join('\n');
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
