import { createRequire } from 'node:module';
import type * as Jsonc from 'jsonc-parser';
import { SetupError } from '../support/errors.js';
import { type Scalar, type Tree, objectTree } from './tree.js';

const CAUSES: Record<string, string> = {
  InvalidNumberFormat: 'This number is malformed.',
  UnexpectedEndOfNumber: 'This number is malformed.',
  PropertyNameExpected: 'Expected a key in double quotes.',
  ValueExpected: 'Expected a value.',
  ColonExpected: 'Expected a colon after the key.',
  CommaExpected: 'A comma is missing before this.',
  CloseBraceExpected: 'A closing "}" is missing.',
  CloseBracketExpected: 'A closing "]" is missing.',
  EndOfFileExpected: 'There is more text after the last closing bracket.',
  UnexpectedEndOfComment: 'This comment has no closing "*/".',
  UnexpectedEndOfString: 'This string has no closing quote.',
  InvalidUnicode: 'A backslash in a string must be doubled. Paths may use "/" on Windows too.',
  InvalidEscapeCharacter: 'A backslash in a string must be doubled. Paths may use "/" on Windows too.',
  InvalidCharacter: 'A string cannot hold a raw tab or control character.',
};
const DEEPEST = 100;

/** Parses JSON with comments and trailing commas. A text with no value in it is an empty object. */
export function parseJsonc(text: string, file: string): Tree {
  // Loaded only when there is a file; and `import` would scan its CommonJS source for exports first.
  const jsonc = createRequire(import.meta.url)('jsonc-parser') as typeof Jsonc;
  const top: Tree[] = [];
  const open: Tree[] = [{ at: file, value: top }];
  let key = { name: '', at: file };
  const place = (line: number): string => `${file}:${line + 1}`;

  function add(value: Tree['value'], line: number): Tree {
    const parent = open.at(-1)?.value;
    const tree = { at: parent instanceof Map ? key.at : place(line), value };
    if (parent instanceof Map) parent.set(key.name, tree);
    else if (Array.isArray(parent)) parent.push(tree);
    return tree;
  }

  function begin(value: Tree['value'], line: number): void {
    if (open.push(add(value, line)) > DEEPEST) {
      throw new SetupError(`${place(line)}: Values nest more than ${DEEPEST} levels.`);
    }
  }

  const visitor: Jsonc.JSONVisitor = {
    onObjectBegin: (_offset, _length, line) => begin(new Map(), line),
    onArrayBegin: (_offset, _length, line) => begin([], line),
    onObjectEnd: () => void open.pop(),
    onArrayEnd: () => void open.pop(),
    onLiteralValue: (value: Scalar, _offset, _length, line) => void add(value, line),
    onObjectProperty(name, _offset, _length, line) {
      key = { name, at: place(line) };
      if (name === '__proto__') throw new SetupError(`${key.at}: "__proto__" cannot be a key.`);
      const siblings = open.at(-1)?.value;
      const first = siblings instanceof Map ? siblings.get(name) : undefined;
      if (first) throw new SetupError(`${key.at}: Duplicate key ${JSON.stringify(name)}, first set at ${first.at}.`);
    },
    onError(code, offset, _length, line) {
      throw new SetupError(`${place(line)}: ${CAUSES[jsonc.printParseErrorCode(code)] ?? unexpected(text, offset)}`);
    },
  };
  jsonc.visit(withPlainSpaces(text), visitor, { allowTrailingComma: true, allowEmptyContent: true });
  return top[0] ?? objectTree(`${file}:1`);
}

// Text pasted from a web page is often indented with no-break spaces.
function withPlainSpaces(text: string): string {
  return text.replace(/"(?:[^"\\\n]|\\.)*"?|\/\/.*|\/\*[^]*?(?:\*\/|$)|([^\S\n]|\u200b)/g, (token, space?: string) =>
    space ? ' ' : token,
  );
}

// Shows one character only, since the rest may be a password that lacks its quotes.
function unexpected(text: string, offset: number): string {
  const character = String.fromCodePoint(text.codePointAt(offset) ?? 0);
  const advice = character === '#' ? 'Comments start with //.' : 'Keys and text need straight double quotes.';
  return `Unexpected ${JSON.stringify(character)}. ${advice}`;
}
