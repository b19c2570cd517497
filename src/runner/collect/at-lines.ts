// FILE:LINE. A line in a test means that test, and any other line of a class or describe block means all of its tests.
import path from 'node:path';
import type Mocha from 'mocha';
import { SetupError } from '../../support/errors.js';
import { userFrames } from '../../support/stack.js';
import { readTextFile } from '../../support/text-file.js';
import { definitions } from './interface.js';
import { closingOf, type Word, wordsOf } from './source-words.js';

type Span = [first: number, last: number];

interface ClassSpans {
  name: string;
  whole: Span;
  methods: Map<string, Span>;
}

const stacks = new WeakMap<object, string | undefined>();

/** Notes where each `it` and `describe` under this suite is called. */
export function notePlaces(suite: Mocha.Suite): void {
  const note = (added: object) => {
    const { stackTraceLimit } = Error;
    Error.stackTraceLimit = 40;
    stacks.set(added, new Error().stack);
    Error.stackTraceLimit = stackTraceLimit;
  };
  suite.on('test', note).on('suite', (child) => {
    note(child);
    notePlaces(child);
  });
}

/** A test that its class inherits from another file has the line of that class. */
export function firstLinesOf(tests: Mocha.Test[], file: string, root: string): (number | undefined)[] {
  const sizeOf = ([first, last]: Span) => last - first;
  return [...spansIn(tests, file, root).values()].map((spans) => spans.sort((a, b) => sizeOf(a) - sizeOf(b))[0]?.[0]);
}

function isScript(file: string): boolean {
  return /\.[cm]?[jt]sx?$/.test(file);
}

function spansIn(tests: Mocha.Test[], file: string, root: string): Map<Mocha.Test, Span[]> {
  const words = isScript(file) ? wordsOf(readTextFile(path.resolve(root, file), file)) : [];
  const classes = classesIn(words);
  const callOf = (node: Mocha.Test | Mocha.Suite): Span | undefined => {
    const place = userFrames(stacks.get(node), root).find((frame) => frame.place.startsWith(`${file}:`))?.place;
    const first = parseInt(place?.slice(file.length + 1) ?? '');
    const open = words.findIndex(({ text, line }) => line >= first && text === '(');
    return open < 0 ? undefined : [first, words[closingOf(words, open)]!.line];
  };
  /** Those of the test itself, and of all that encloses it. */
  const spansOf = (test: Mocha.Test): (Span | undefined)[] => {
    const { origin } = definitions.get(test)!;
    if (!origin) return [test, ...suitesAround(test)].map(callOf);
    const own = classes.filter(({ name }) => origin.classes.includes(name));
    return own.flatMap(({ whole, methods }) => [methods.get(origin.method), whole]);
  };
  return new Map(tests.map((test) => [test, spansOf(test).filter((span) => span !== undefined)]));
}

export function testsAt(lines: number[], tests: Mocha.Test[], file: string, root: string): Mocha.Test[] {
  const spans = spansIn(tests, file, root);
  const chosen = lines.flatMap((line) => {
    const sizeAround = (test: Mocha.Test) =>
      Math.min(...spans.get(test)!.map(([first, last]) => (first <= line && line <= last ? last - first : Infinity)));
    const smallest = tests.reduce((least, test) => Math.min(least, sizeAround(test)), Infinity);
    if (smallest < Infinity) return tests.filter((test) => sizeAround(test) === smallest);
    const advice = isScript(file) ? 'Name a line in a test, a class or a describe block.' : 'Use --grep for this file.';
    throw new SetupError(`No test found at ${file}:${line}. ${advice}`);
  });
  return tests.filter((test) => chosen.includes(test));
}

function suitesAround({ parent }: Mocha.Test | Mocha.Suite): Mocha.Suite[] {
  return parent ? [parent, ...suitesAround(parent)] : [];
}

function classesIn(words: Word[]): ClassSpans[] {
  return words.flatMap(({ text, line }, at) => {
    if (text !== 'class' || words[at - 1]?.text === '.' || words[at + 1]?.text === ':') return [];
    const [before, next = ''] = [words[at - 1]?.text, words[at + 1]?.text];
    const name = !['extends', '{'].includes(next) ? next : before === '=' ? words[at - 2]!.text : 'default';
    const open = bodyAfter(words, at);
    const close = closingOf(words, open);
    return [{ name, whole: [line, words[close]!.line] as Span, methods: methodsIn(words.slice(open + 1, close)) }];
  });
}

/** The first brace that is no part of a type or an argument. */
function bodyAfter(words: Word[], from: number): number {
  for (let [at, angles] = [from, 0]; at < words.length; at++) {
    const { text } = words[at]!;
    if (/^[<>]+$/.test(text)) angles += (text[0] === '<' ? 1 : -1) * text.length;
    if (text === '{' && angles <= 0 && words[at - 1]?.text !== ':') return at;
    if (/^[([{]$/.test(text)) at = closingOf(words, at);
  }
  return words.length - 1;
}

/** Each from its first decorator to its closing brace. */
function methodsIn(body: Word[]): Map<string, Span> {
  const methods = new Map<string, Span>();
  let decoratedAt: number | undefined;
  for (let at = 0; at < body.length; at++) {
    const { text, line } = body[at]!;
    if (text === '@') decoratedAt ??= line;
    if (text === ';') decoratedAt = undefined;
    if (!/^[([{]$/.test(text)) continue;
    const name = body[at - 1];
    at = closingOf(body, at);
    if (text !== '(' || !name || !/^[{:]$/.test(body[at + 1]?.text ?? '')) continue;
    at = closingOf(body, bodyAfter(body, at + 1));
    methods.set(name.text.replace(/^(['"])(.*)\1$/, '$2'), [decoratedAt ?? name.line, body[at]!.line]);
    decoratedAt = undefined;
  }
  return methods;
}
