// What is read from a line before it runs.
import type { AnyNode, Program } from 'acorn';
import { nodesIn, parseModule } from '../../authoring/source/module.js';
import { LAZY_METHODS } from '../../pages/fields.js';

const KEPT_CURRENT = ['page', 'browser'];
const PLAIN = /^(Program|ExpressionStatement|Identifier|Literal|Property|(Member|Object|Unary)Expression)$/;

/**
 * `this` becomes the test, as in a spec. `const page = …` becomes an assignment, since a constant would hide the page
 * on screen from all later lines.
 */
export function asInSpec(line: string): string {
  const program = parsed(line);
  if (!program) return line;
  const nodes = [...nodesIn(program)];
  const withOwnThis = nodes.filter(({ type }) => /^(Function(Expression|Declaration)|ClassBody)$/.test(type));
  const isTests = (node: AnyNode) => !withOwnThis.some(({ start, end }) => start <= node.start && node.end <= end);
  const isKeptCurrent = (id: AnyNode) =>
    [...nodesIn(id)].some((node) => node.type === 'Identifier' && KEPT_CURRENT.includes(node.name));
  const edits = nodes.flatMap((node): [start: number, length: number, text: string][] => {
    if (node.type === 'ThisExpression') return isTests(node) ? [[node.start, 4, 'globalThis.test']] : [];
    if (node.type !== 'VariableDeclaration' || !program.body.includes(node)) return [];
    return node.declarations.some(({ id }) => isKeptCurrent(id)) ? [[node.start, node.kind.length, 'var']] : [];
  });
  return edits
    .sort(([a], [b]) => b - a)
    .reduce((text, [start, length, code]) => text.slice(0, start) + code + text.slice(start + length), line);
}

/** Whether it is a chain of fields and of calls such as `find`, with literals as their arguments. */
export function onlyLocates(code: string): boolean {
  const program = parsed(code);
  const isLazy = (node: AnyNode) =>
    node.type === 'CallExpression' &&
    node.callee.type === 'MemberExpression' &&
    !node.callee.computed &&
    LAZY_METHODS.includes((node.callee.property as { name: string }).name);
  const isPlain = (node: AnyNode) =>
    PLAIN.test(node.type) && !(node.type === 'UnaryExpression' && node.operator !== '-');
  return program?.body.length === 1 && [...nodesIn(program)].every((node) => isPlain(node) || isLazy(node));
}

/** The evaluator says what is wrong with a line that does not parse. */
function parsed(code: string): Program | undefined {
  try {
    return parseModule(code, 'line.ts').program;
  } catch {
    return undefined;
  }
}
