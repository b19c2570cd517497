// Reads and extends a file's imports, be they `import` or `require`.
import type { AnyNode } from 'acorn';
import type MagicString from 'magic-string';
import { resolveImport } from '../../extensions/loader/project-files.js';
import { nodesIn, type ParsedModule } from './module.js';
import type { CodeStyle } from './style.js';

/** Where a name comes from: a package, or the path of a file. */
export interface Origin {
  from: string;
  isDefault?: boolean;
}

interface ImportStatement {
  node: AnyNode;
  from: string;
  /** `isNamed`: it stands between braces. */
  bound: { name: string; node: AnyNode; isNamed: boolean }[];
}

export class Imports {
  readonly #statements: ImportStatement[];
  readonly #wanted = new Map<string, Origin>();

  constructor(
    private readonly file: string,
    private readonly module: ParsedModule,
    private readonly style: CodeStyle,
  ) {
    this.#statements = module.program.body.flatMap(statementOf);
  }

  /** Unless the file imports it as a value already. */
  add(name: string, origin: Origin): void {
    const isBound = ({ node, bound }: ImportStatement) =>
      !isOfTypes(node) && bound.some((each) => each.name === name && !isOfTypes(each.node));
    if (!this.#statements.some(isBound)) this.#wanted.set(name, origin);
  }

  writeInto(edits: MagicString): void {
    const { text } = this.module;
    const byName = (a: string, b: string) => a.localeCompare(b, 'en');
    const added = new Map<string, string[]>();
    const defaults: string[] = [];
    for (const [name, { from, isDefault }] of [...this.#wanted].sort(([a], [b]) => byName(a, b))) {
      const same = this.#statements.filter(
        (each) => (from === 'selenaut' ? each.from : resolveImport(each.from, this.file)) === from,
      );
      const typeOnly = same.find(({ bound }) => bound.some((each) => each.name === name));
      const named = same
        .map(({ node, bound }) => (isOfTypes(node) ? [] : bound.filter(({ isNamed }) => isNamed)))
        .find(({ length }) => length > 0);
      const later = named?.find((each) => byName(each.name, name) > 0);
      if (typeOnly) this.#dropTypeKeyword(edits, typeOnly, name);
      else if (isDefault) defaults.push(this.style.importLine([], from, name));
      else if (later) edits.appendLeft(later.node.start, `${name}, `);
      else if (named) edits.appendLeft(named.at(-1)!.node.end, `, ${name}`);
      else added.set(from, [...(added.get(from) ?? []), name]);
    }
    const sources = [...added].sort(([a], [b]) => Number(b === 'selenaut') - Number(a === 'selenaut') || byName(a, b));
    const lines = [...sources.map(([from, names]) => this.style.importLine(names, from)), ...defaults];
    if (lines.length === 0) return;
    const last = this.#statements.at(-1)?.node;
    const lineEnd = last && (text.includes('\n', last.end) ? text.indexOf('\n', last.end) : text.length);
    if (lineEnd) edits.prependLeft(lineEnd, `\n${this.style.layOut(lines).trimEnd()}`);
    else edits.prepend(this.style.layOut(lines) + (text.trim() === '' ? '' : '\n'));
  }

  /** `import type { Cart }` becomes `import { Cart }`, and other names in it keep their `type`. */
  #dropTypeKeyword(edits: MagicString, { node, bound }: ImportStatement, name: string): void {
    const { text } = this.module;
    const start = text.indexOf('type', (isOfTypes(node) ? node : bound.find((each) => each.name === name)!.node).start);
    edits.remove(start, start + /^type\s*/.exec(text.slice(start, start + 40))![0].length);
    for (const other of isOfTypes(node) ? bound : [])
      if (!this.#wanted.has(other.name)) edits.appendLeft(other.node.start, 'type ');
  }
}

function isOfTypes(node: AnyNode): boolean {
  return (node as { importKind?: string }).importKind === 'type';
}

function statementOf(node: AnyNode): ImportStatement[] {
  if (node.type === 'ImportDeclaration') {
    const bound = node.specifiers.map((each) => ({
      name: each.local.name,
      node: each,
      isNamed: each.type === 'ImportSpecifier',
    }));
    return [{ node, from: String(node.source.value), bound }];
  }
  const { id, init } = (node.type === 'VariableDeclaration' && node.declarations[0]) || {};
  const isRequire =
    init?.type === 'CallExpression' && init.callee.type === 'Identifier' && init.callee.name === 'require';
  const [argument] = isRequire ? init.arguments : [];
  if (!id || argument?.type !== 'Literal') return [];
  const names = [...nodesIn(id)].filter((each) => each.type === 'Identifier');
  const bound = names.map((each) => ({ name: each.name, node: each, isNamed: id.type === 'ObjectPattern' }));
  return [{ node, from: String(argument.value), bound }];
}
