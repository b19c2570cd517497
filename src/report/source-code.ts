// The user's own lines, as failures and traces show them.
import path from 'node:path';
import { readTextFile } from '../support/text-file.js';

const CODE = /\.[cm]?[jt]sx?$/;
const LARGEST_BYTES = 2 ** 20;
const LINES_AROUND = 2;
const LONGEST_LINE = 160;
const SECRET_WORD =
  /pass(word|wd|phrase)|pwd|secret|token|(api|access|private).?key|credential|auth(?!or\b)|(sign|log).?in/i;
const GIVEN_TEXT = /(\b(?:fill|type|paste|sendKeys)\(|[:=,])(\s*)(['"`])(?:\\.|(?!\3).)*\3/g;
const TEXT = /(['"`])(?:\\.|(?!\1).)*\1/g;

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
export function sourceLines(root: string, file: string): string[] | undefined {
  if (!CODE.test(file)) return undefined;
  try {
    return readTextFile(path.resolve(root, file), file, LARGEST_BYTES).trimEnd().split('\n').map(withoutSecrets);
  } catch {
    return undefined;
  }
}

/** A password in a line that has not run is no known secret yet, so the words before it must tell. */
function withoutSecrets(line: string): string {
  const word = SECRET_WORD.exec(line);
  if (!word) return line;
  const around = [...line.matchAll(TEXT)].find(
    ({ index, 0: text }) => index < word.index && word.index < index + text.length,
  );
  const from = around ? around.index + around[0].length : word.index;
  return line.slice(0, from) + line.slice(from).replace(GIVEN_TEXT, '$1$2$3***$3');
}

/** The lines around a place, with that one marked. */
export function codeFrame(root: string, place: string | undefined): string | undefined {
  const position = positionIn(place);
  const lines = position && sourceLines(root, position.file);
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
