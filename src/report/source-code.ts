// The user's own lines, as failures and traces show them.
import path from 'node:path';
import { readTextFile } from '../support/text-file.js';
import type { Step } from './model.js';
import { TEXT, withoutSecrets } from './source-secrets.js';

const CODE = /\.[cm]?[jt]sx?$/;
const LARGEST_BYTES = 2 ** 20;
const LINES_AROUND = 2;
const LONGEST_LINE = 160;

export interface Position {
  file: string;
  line: number;
  column: number;
}

/** The first `specs/cart.spec.ts:21:30` in a step's source or a stack. */
export function positionIn(text = ''): Position | undefined {
  const [, file, line, column] = /^(?:\s*at (?:.*? \()?)?(.+?):(\d+):(\d+)\)?$/m.exec(text) ?? [];
  return file ? { file, line: Number(line), column: Number(column) } : undefined;
}

/** Nothing for a file that is no code, or cannot be read. */
export function sourceLines(root: string, file: string, steps: readonly Step[]): string[] | undefined {
  if (!CODE.test(file)) return undefined;
  try {
    const source = readTextFile(path.resolve(root, file), file, LARGEST_BYTES).trimEnd();
    return withoutSecrets(source, steps.map(({ title }) => title).join('\n')).split('\n');
  } catch {
    return undefined;
  }
}

/** The lines around a place, with that one marked. */
export function codeFrame(root: string, place: string | undefined, steps: readonly Step[] = []): string | undefined {
  const position = positionIn(place);
  const lines = position && sourceLines(root, position.file, steps);
  if (!lines || position.line > lines.length) return undefined;
  const first = Math.max(1, position.line - LINES_AROUND);
  const shown = lines.slice(first - 1, position.line + LINES_AROUND);
  const width = String(first + shown.length).length;
  return shown
    .map((text, at) => {
      const mark = first + at === position.line ? '>' : ' ';
      return `${mark} ${String(first + at).padStart(width)} | ${shortened(text)}`.trimEnd();
    })
    .join('\n');
}

/** Not inside a string, since half of a secret would no longer be recognised. */
function shortened(line: string): string {
  if (line.length <= LONGEST_LINE) return line;
  const split = [...line.matchAll(TEXT)].find(({ index, 0: text }) => index + text.length > LONGEST_LINE);
  return `${line.slice(0, Math.min(LONGEST_LINE, split?.index ?? Infinity))}…`;
}
