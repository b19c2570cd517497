// Edits a user's file, or makes a new one. Comments, layout, line ends and encoding stay as they are.
import { existsSync } from 'node:fs';
import type { AnyNode } from 'acorn';
import MagicString from 'magic-string';
import { writeAtomically } from '../../support/atomic-file.js';
import { relativePath } from '../../support/stack.js';
import { decodeText, encodeLike, readBytes } from '../../support/text-file.js';
import { Imports, type Origin } from './imports.js';
import { type ClassSource, nodesIn, parseModule, type ParsedModule } from './module.js';
import { CodeStyle } from './style.js';

export class SourceFile {
  /** From the project's root. */
  readonly name: string;
  readonly style: CodeStyle;
  readonly module: ParsedModule;
  /** The names that are in use anywhere in it. */
  readonly names: Set<string>;
  readonly #bytes: Buffer;
  readonly #edits: MagicString;
  readonly #imports: Imports;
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
    this.#imports = new Imports(file, this.module, this.style);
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
    if (origin.from !== this.file && !this.classNamed(name)) this.#imports.add(name, origin);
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
    this.#imports.writeInto(edits);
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
}
