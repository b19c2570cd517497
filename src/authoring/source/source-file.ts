// Edits a user's file, or makes a new one. Comments, layout, line ends and encoding stay as they are.
import { existsSync } from 'node:fs';
import type { AnyNode } from 'acorn';
import MagicString from 'magic-string';
import { resolveImport } from '../../extensions/loader/project-files.js';
import { writeAtomically } from '../../support/atomic-file.js';
import { relativePath } from '../../support/stack.js';
import { decodeText, encodeLike, readBytes } from '../../support/text-file.js';
import { type ClassSource, nodesIn, parseModule, type ParsedModule } from './module.js';
import { CodeStyle } from './style.js';

/** Where a name comes from: a package, or the path of a file. */
export interface Origin {
  from: string;
  isDefault?: boolean;
}

export class SourceFile {
  /** From the project's root. */
  readonly name: string;
  readonly style: CodeStyle;
  readonly module: ParsedModule;
  /** The names that are in use anywhere in it. */
  readonly names: Set<string>;
  readonly #bytes: Buffer;
  readonly #edits: MagicString;
  readonly #imports = new Map<string, Origin>();
  readonly #exports: string[] = [];

  /** `examples` are other files of the project, for the style. `bytes` stand for what is on disk. */
  constructor(
    readonly file: string,
    root: string,
    examples: string[],
    bytes?: Buffer,
  ) {
    this.name = relativePath(root, file);
    this.#bytes = bytes ?? (existsSync(file) ? readBytes(file, this.name) : Buffer.alloc(0));
    this.module = parseModule(decodeText(this.#bytes, this.name), this.name);
    this.style = new CodeStyle(file, examples);
    this.#edits = new MagicString(this.module.text);
    this.names = new Set(
      [...nodesIn(this.module.program)].flatMap((node) => (node.type === 'Identifier' ? node.name : [])),
    );
  }

  get hasChanged(): boolean {
    return this.#edits.hasChanged();
  }

  classNamed(name: string): ClassSource | undefined {
    return this.module.classes.find((each) => each.name === name);
  }

  /** Imports it unless the file has it. */
  use(name: string, origin: Origin = { from: 'selenaut' }): string {
    if (origin.from !== this.file && !this.#isBound(name)) this.#imports.set(name, origin);
    this.names.add(name);
    return name;
  }

  /** After its last field, but before a closing `ready`, which may name any of them. */
  addFields({ members, node }: ClassSource, lines: string[]): void {
    const declared = members.filter((each) => each.node.type === 'PropertyDefinition');
    const last = (declared.at(-1)?.name === 'ready' ? declared.slice(0, -1) : declared).at(-1);
    this.#addLines(node, last?.node.end ?? node.body.start + 1, this.style.layOut(lines, 1));
  }

  addMethod({ node }: ClassSource, lines: string[]): void {
    const last = node.body.body.at(-1);
    this.#addLines(node, last?.end ?? node.body.start + 1, `${last ? '\n' : ''}${this.style.layOut(lines, 1)}`);
  }

  /** A class, type or function: before the class `before` with its comment, or else at the end. */
  addDeclaration(lines: string[], { before, exported }: { before?: ClassSource; exported?: string } = {}): void {
    const isMarked = exported !== undefined && !this.style.isCommonJs;
    const at = lines.findIndex((line) => !line.startsWith('//'));
    const code = this.style.layOut(lines.map((line, index) => (isMarked && index === at ? `export ${line}` : line)));
    if (exported !== undefined && !isMarked) this.#exports.push(exported);
    const { text } = this.module;
    if (before) this.#edits.appendLeft(this.#startWithComments(before.statement), `${code}\n`);
    else this.#edits.append(`${/\S$/.test(text) && !this.hasChanged ? '\n' : ''}\n${code}`);
  }

  replace({ start, end }: AnyNode, code: string): void {
    this.#edits.overwrite(start, end, code);
  }

  /** With all edits. It throws if they have left something that does not parse. */
  text(): string {
    const edits = this.#edits.clone();
    this.#writeImports(edits);
    const isNew = this.module.text.trim() === '';
    const exports = isNew
      ? [`module.exports = { ${this.#exports.join(', ')} };`]
      : this.#exports.map((name) => `module.exports.${name} = ${name};`);
    const text = edits.toString() + (this.#exports.length > 0 ? `\n${this.style.layOut(exports)}` : '');
    parseModule(text, this.name);
    return text;
  }

  bytes(): Buffer {
    return encodeLike(this.#bytes, this.text());
  }

  async save(): Promise<void> {
    await writeAtomically(this.file, this.bytes(), this.name);
  }

  /** On the lines after that of `position`, so that a comment there stays with its code. */
  #addLines(owner: AnyNode | ClassSource['node'], position: number, code: string): void {
    const { text, comments } = this.module;
    const lineEnd = (from: number) => (text.includes('\n', from) ? text.indexOf('\n', from) : text.length);
    const spanning = comments.find(({ start, end }) => start < lineEnd(position) && end > lineEnd(position));
    const end = lineEnd(spanning?.end ?? position);
    const isAlone = /^[ \t;]*(\/[/*].*)?$/s.test(text.slice(position, end)) && end < owner.end;
    if (isAlone) this.#edits.appendLeft(end, `\n${code.trimEnd()}`);
    else this.#edits.appendLeft(position, `${/[;{}]/.test(text[position - 1]!) ? '' : ';'}\n${code}`);
  }

  #startWithComments(statement: AnyNode): number {
    const { text, comments } = this.module;
    const decorated = [...nodesIn(statement)].reduce((first, { start }) => Math.min(first, start), statement.start);
    const isAttached = (end: number, start: number) => end <= start && /^[ \t]*\n?[ \t]*$/.test(text.slice(end, start));
    const beginsLine = (start: number) => /(^|\n)[ \t]*$/.test(text.slice(Math.max(0, start - 80), start));
    return comments.reduceRight(
      (start, each) => (isAttached(each.end, start) && beginsLine(each.start) ? each.start : start),
      decorated,
    );
  }

  #isBound(name: string): boolean {
    const isValue = (node: object) => (node as { importKind?: string }).importKind !== 'type';
    const isImported = this.#importStatements().some(
      (each) => isValue(each.node) && each.bound.some((one) => one.name === name && isValue(one.node)),
    );
    return isImported || this.classNamed(name) !== undefined;
  }

  /** With `require`, too. */
  #importStatements(): { node: AnyNode; from: string; bound: { name: string; node: AnyNode; isNamed: boolean }[] }[] {
    return this.module.program.body.flatMap((node) => {
      if (node.type === 'ImportDeclaration') {
        const bound = node.specifiers.map((each) => ({
          name: each.local.name,
          node: each,
          isNamed: each.type === 'ImportSpecifier',
        }));
        return [{ node: node, from: String(node.source.value), bound }];
      }
      const { id, init } = (node.type === 'VariableDeclaration' && node.declarations[0]) || {};
      const [argument] =
        init?.type === 'CallExpression' && (init.callee as { name?: string }).name === 'require' ? init.arguments : [];
      if (!id || argument?.type !== 'Literal') return [];
      const names = [...nodesIn(id)].flatMap((each) => (each.type === 'Identifier' ? [each] : []));
      const bound = names.map((each) => ({ name: each.name, node: each, isNamed: id.type === 'ObjectPattern' }));
      return [{ node, from: String(argument.value), bound }];
    });
  }

  #writeImports(edits: MagicString): void {
    const statements = this.#importStatements();
    const byName = (a: string, b: string) => a.localeCompare(b, 'en');
    const added = new Map<string, string[]>();
    const lines: string[] = [];
    for (const [name, { from, isDefault }] of [...this.#imports].sort(([a], [b]) => byName(a, b))) {
      const same = statements.filter(
        (each) => (from === 'selenaut' ? each.from : resolveImport(each.from, this.file)) === from,
      );
      const typeOnly = same.flatMap(({ node, bound }) =>
        bound.filter((each) => each.name === name).map((each) => [node, each.node]),
      );
      const named = same
        .find(
          ({ node, bound }) =>
            (node as { importKind?: string }).importKind !== 'type' && bound.some((each) => each.isNamed),
        )
        ?.bound.filter((each) => each.isNamed);
      const later = named?.find((each) => byName(each.name, name) > 0);
      if (typeOnly[0]) this.#dropTypeKeyword(edits, typeOnly[0]);
      else if (isDefault) lines.push(this.style.importLine([], from, name));
      else if (later) edits.appendLeft(later.node.start, `${name}, `);
      else if (named) edits.appendLeft(named.at(-1)!.node.end, `, ${name}`);
      else added.set(from, [...(added.get(from) ?? []), name]);
    }
    const sources = [...added].sort(([a], [b]) => Number(b === 'selenaut') - Number(a === 'selenaut') || byName(a, b));
    lines.unshift(...sources.map(([from, names]) => this.style.importLine(names, from)));
    if (lines.length === 0) return;
    const last = statements.at(-1)?.node;
    if (last) edits.prependLeft(this.module.text.indexOf('\n', last.end), `\n${this.style.layOut(lines).trimEnd()}`);
    else edits.prepend(this.style.layOut(lines) + (this.module.text.trim() === '' ? '' : '\n'));
  }

  /** `import type { Cart }` becomes `import { Cart }`, and other names in it keep their `type`. */
  #dropTypeKeyword(edits: MagicString, [statement, specifier]: AnyNode[]): void {
    const isWhole = (statement as { importKind?: string }).importKind === 'type';
    const start = this.module.text.indexOf('type', (isWhole ? statement : specifier)!.start);
    edits.remove(start, start + /^type\s+/.exec(this.module.text.slice(start, start + 40))![0].length);
    if (isWhole && statement!.type === 'ImportDeclaration')
      for (const other of statement.specifiers) if (other !== specifier) edits.appendLeft(other.start, 'type ');
  }
}
