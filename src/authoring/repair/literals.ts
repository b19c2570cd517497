// Finds the string in the project's code that a broken locator was written as.
import path from 'node:path';
import type { AnyNode } from 'acorn';
import type { Diagnosis } from '../../report/model.js';
import { splitLocator } from '../../support/locator-text.js';
import { isSameSearch } from '../../support/query-steps.js';
import { relativePath } from '../../support/stack.js';
import { isFile, readTextFile } from '../../support/text-file.js';
import { nodesIn, parseModule, type ParsedModule } from '../source/module.js';

export interface Literal {
  /** Absolute. */
  file: string;
  node: AnyNode;
}

// Which argument of these is a locator.
const LOCATOR_ARGUMENT: Record<string, number> = {
  find: 0,
  frame: 0,
  form: 0,
  table: 0,
  or: 0,
  dragTo: 0,
  whenVisible: 0,
  component: 1,
  components: 1,
};

export class Literals {
  readonly #modules = new Map<string, ParsedModule | undefined>();

  /** `files` are the project's page objects, its specs and what those import. */
  constructor(
    private readonly root: string,
    private readonly files: string[],
  ) {}

  /** In the field's declaration, or else nearest to the lines that led to the step, or else the only one there is. */
  find({ from, field, places = [] }: Diagnosis): Literal | undefined {
    const [className, member] = field?.split('.') ?? [];
    const onStack = places
      .map((place) => /^(.*):(\d+):\d+$/.exec(place))
      .flatMap((match) => (match ? { file: path.resolve(this.root, match[1]!), line: Number(match[2]) } : []));
    const all = [...new Set([...this.files, ...onStack.map(({ file }) => file)])].flatMap((file) =>
      this.#literalsIn(file, from),
    );
    const isIn = ({ node }: Literal, outer: AnyNode) => node.start >= outer.start && node.end <= outer.end;
    const classesOf = ({ file }: Literal) => this.#moduleOf(file)!.classes;
    const declared = (each: Literal, name?: string) =>
      classesOf(each).some(
        (source) =>
          (name ?? source.name) === source.name &&
          source.members.some((one) => one.name === member && isIn(each, one.node)),
      );
    // The field may be declared in a base class, whose name the step does not know.
    const ofField = [all.filter((each) => declared(each, className)), all.filter((each) => declared(each))].find(
      ({ length }) => length === 1,
    );
    if (ofField) return ofField[0];
    for (const { file, line } of onStack) {
      const covers = ({ loc }: AnyNode) => loc!.start.line <= line && line <= loc!.end.line;
      const around = all.some((each) => each.file === file)
        ? [...nodesIn(this.#moduleOf(file)!.program)].filter((node) => node.type.includes('Function') && covers(node))
        : [];
      const near = all.filter((each) => each.file === file && around.some((outer) => isIn(each, outer)));
      const distance = ({ node }: Literal) => Math.abs(node.loc!.start.line - line);
      if (near.length > 0) return near.sort((a, b) => distance(a) - distance(b))[0];
    }
    return all.length === 1 ? all[0] : undefined;
  }

  /** Only a string that is passed as a locator, or a constant, can be one. An expected value never is. */
  #literalsIn(file: string, wanted: Diagnosis['from']): Literal[] {
    const module = this.#moduleOf(file);
    const nodes = module ? [...nodesIn(module.program)] : [];
    const passed = nodes.flatMap((node): AnyNode[] => {
      const method = node.type === 'CallExpression' && node.callee.type === 'MemberExpression' && node.callee.property;
      const at =
        method && method.type === 'Identifier' && Object.hasOwn(LOCATOR_ARGUMENT, method.name)
          ? LOCATOR_ARGUMENT[method.name]!
          : -1;
      return node.type === 'CallExpression' && node.arguments[at] ? [node.arguments[at]] : [];
    });
    const names = passed
      .map((node) => (node.type === 'MemberExpression' ? node.property : node))
      .flatMap((node) => (node.type === 'Identifier' ? node.name : []));
    const constants = nodes.flatMap((node): AnyNode[] => {
      const [key, value] =
        node.type === 'VariableDeclarator'
          ? [node.id, node.init]
          : node.type === 'Property' || node.type === 'PropertyDefinition'
            ? [node.key, node.value]
            : [];
      return key?.type === 'Identifier' && names.includes(key.name) && value ? [value] : [];
    });
    return [...passed, ...constants].flatMap((node) => {
      const text =
        node.type === 'Literal'
          ? node.value
          : node.type === 'TemplateLiteral' && node.expressions.length === 0 && node.quasis[0]!.value.cooked;
      return typeof text === 'string' && isSameSearch(splitLocator(text.trim()), wanted) ? [{ file, node }] : [];
    });
  }

  #moduleOf(file: string): ParsedModule | undefined {
    if (!this.#modules.has(file)) {
      const name = relativePath(this.root, file);
      try {
        this.#modules.set(
          file,
          isFile(file) && !name.includes('node_modules') ? parseModule(readTextFile(file, name), name) : undefined,
        );
      } catch {
        // Its locators are then reported as not found.
        this.#modules.set(file, undefined);
      }
    }
    return this.#modules.get(file);
  }
}
