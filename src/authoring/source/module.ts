// A user's TypeScript or JavaScript file, parsed: its classes, their members and its imports.
import { tsPlugin } from '@sveltejs/acorn-typescript';
import { type AnyNode, type Class, type Comment, Parser, type Program } from 'acorn';
import { SetupError } from '../../support/errors.js';

export interface MemberSource {
  name: string;
  kind: 'field' | 'method' | 'getter';
  line: number;
  isStatic: boolean;
  /** A spec may use it. */
  isPublic: boolean;
  /** A method's, as written. */
  parameters: string[];
  node: AnyNode;
}

export interface ClassSource {
  name: string;
  /** The last name after `extends`. */
  base?: string;
  line: number;
  isAbstract: boolean;
  members: MemberSource[];
  node: Class;
  /** With its `export`. */
  statement: AnyNode;
}

export interface ParsedModule {
  text: string;
  program: Program;
  comments: Comment[];
  classes: ClassSource[];
}

/** What the plugin for TypeScript adds to nodes. */
interface Typed {
  abstract?: boolean;
  accessibility?: string;
}

/** `name` is the file's path as messages show it. */
export function parseModule(text: string, name: string): ParsedModule {
  const parser = Parser.extend(tsPlugin({ jsx: !/\.[cm]?ts$/.test(name) }));
  const comments: Comment[] = [];
  const options = { ecmaVersion: 'latest', locations: true, allowHashBang: true, onComment: comments } as const;
  try {
    const program = parser.parse(text, { ...options, sourceType: 'module', allowReturnOutsideFunction: true });
    return { text, program, comments, classes: program.body.flatMap((statement) => classesIn(statement, text)) };
  } catch (error) {
    const { loc, message } = error as SyntaxError & { loc?: { line: number; column: number } };
    const place = loc ? `${name}:${loc.line}:${loc.column + 1}` : name;
    throw new SetupError(`${place}: This does not parse: ${message.replace(/ \(\d+:\d+\)$/, '')}`);
  }
}

function classesIn(statement: AnyNode, text: string): ClassSource[] {
  return declaredClasses(statement).map(([name, node]) => ({
    name,
    base: lastName(node.superClass),
    line: node.loc!.start.line,
    isAbstract: (node as Typed).abstract === true,
    members: node.body.body.flatMap((member) => memberOf(member, text)),
    node,
    statement,
  }));
}

function declaredClasses(node: AnyNode | null | undefined): [string, Class][] {
  switch (node?.type) {
    case 'ClassDeclaration':
    case 'ClassExpression':
      return node.id ? [[node.id.name, node]] : [];
    case 'ExportNamedDeclaration':
    case 'ExportDefaultDeclaration':
      return declaredClasses(node.declaration);
    case 'VariableDeclaration':
      return node.declarations.flatMap(({ id, init }): [string, Class][] =>
        id.type === 'Identifier' && init?.type === 'ClassExpression' ? [[id.name, init]] : [],
      );
    case 'ExpressionStatement':
      return node.expression.type === 'AssignmentExpression' ? declaredClasses(node.expression.right) : [];
    default:
      return [];
  }
}

function lastName(node: AnyNode | null | undefined): string | undefined {
  if (node?.type === 'Identifier') return node.name;
  if (node?.type === 'MemberExpression') return lastName(node.property);
  return node && 'expression' in node && typeof node.expression === 'object' ? lastName(node.expression) : undefined;
}

function memberOf(node: AnyNode, text: string): MemberSource[] {
  if (node.type !== 'PropertyDefinition' && node.type !== 'MethodDefinition') return [];
  const name = node.key.type === 'Literal' ? String(node.key.value) : node.computed ? undefined : lastName(node.key);
  const isPublic = ((node as Typed).accessibility ?? 'public') === 'public';
  const common = { line: node.key.loc!.start.line, isStatic: node.static, isPublic, parameters: [], node };
  if (name === undefined) return [];
  if (node.type === 'PropertyDefinition') return [{ ...common, name, kind: 'field' }];
  if (node.kind === 'constructor') return (node.value.body?.body ?? []).flatMap(assignedField);
  const parameters = node.value.params.map(({ start, end }) => text.slice(start, end));
  return node.kind === 'set' ? [] : [{ ...common, name, kind: node.kind === 'get' ? 'getter' : 'method', parameters }];
}

/** `this.name = …` in a constructor. */
function assignedField(node: AnyNode): MemberSource[] {
  if (node.type !== 'ExpressionStatement' || node.expression.type !== 'AssignmentExpression') return [];
  const { left } = node.expression;
  const name = left.type === 'MemberExpression' && left.object.type === 'ThisExpression' && lastName(left);
  const line = node.loc!.start.line;
  return name ? [{ name, kind: 'field', line, isStatic: false, isPublic: true, parameters: [], node }] : [];
}

/** Every node in this one, each before those inside it. */
export function* nodesIn(node: AnyNode): Generator<AnyNode> {
  yield node;
  for (const [key, value] of Object.entries(node))
    for (const child of key === 'loc' ? [] : [value].flat())
      if (typeof (child as Partial<AnyNode> | null)?.type === 'string') yield* nodesIn(child as AnyNode);
}
