import { findNodeAtLocation, type JSONPath, type ParseError, parseTree, printParseErrorCode } from 'jsonc-parser';
import { SetupError } from '../../support/errors.js';
import { checkJsonDepth } from '../../support/json-depth.js';

export interface JsonFile {
  value: unknown;
  /** The line of each item of a list. Lists must be asked for in the order of the file. */
  linesOf(list: JSONPath): number[];
}

export function parseJson(text: string, name: string): JsonFile {
  checkJsonDepth(text, name);
  let [line, counted] = [1, 0];
  const lineAt = (offset: number) => {
    for (; counted < offset; counted++) if (text[counted] === '\n') line++;
    return line;
  };
  const errors: ParseError[] = [];
  const tree = parseTree(text, errors, { disallowComments: true });
  const linesOf = (list: JSONPath) =>
    findNodeAtLocation(tree!, list)?.children?.map(({ offset }) => lineAt(offset)) ?? [];
  try {
    return { value: JSON.parse(text), linesOf };
  } catch {
    const [first] = errors;
    const [place, cause] = first ? [`:${lineAt(first.offset)}`, ` (${printParseErrorCode(first.error)})`] : ['', ''];
    throw new SetupError(`${name}${place} is not valid JSON${cause}.`);
  }
}

export function asCell(value: unknown): string {
  return typeof value === 'string' ? value : value === undefined || value === null ? '' : JSON.stringify(value);
}

/** The first character after any comments, which tells JSON from HTML and CSV. */
export function firstMark(text: string): string | undefined {
  return text.replace(/^(?:\s*(?:\/\/.*|\/\*[^]*?\*\/)){0,100}/, '').trimStart()[0];
}
