// Turns what a screen offers into fields, and into the components and types that those need.
import type { FormField, Member } from '../../injected/screen/format.js';
import { identifier, lowered } from '../../selenese/convert/code.js';
import type { Suggestion } from '../../support/suggestion.js';
import type { PageObjectClass } from '../page-index/find-classes.js';
import type { Instance } from '../page-index/page-index.js';
import { FieldNames, findingCode, locatorArgument, positionNote } from '../source/field-code.js';
import type { ClassSource } from '../source/module.js';
import type { SourceFile } from '../source/source-file.js';

type Placed = Member & { frames?: Suggestion[] };

const VALUE_TYPES: Partial<Record<FormField['kind'], string>> = {
  checkbox: 'boolean',
  checkboxes: 'string[]',
  file: 'string[]',
  number: 'number | null',
  range: 'number',
  stepper: 'number',
};
// Names that a new class must not hide.
const GLOBALS = [
  'Page',
  'Component',
  'Form',
  'Table',
  'TestCase',
  'Error',
  'Date',
  'Map',
  'Set',
  'Object',
  'Array',
  'Promise',
  'Record',
];

export function useClass(file: SourceFile, { name, file: from, exportedAs }: PageObjectClass): string {
  return file.use(name, { from, isDefault: exportedAs === 'default' });
}

export class ClassWriter {
  /** The names of the fields of the last call, in its order. */
  fieldNames: string[] = [];
  readonly #classNames: Set<string>;

  /** `components` are those that the survey was given, and `projectNames` the names of all page objects. */
  constructor(
    private readonly file: SourceFile,
    private readonly components: Instance[],
    projectNames: string[],
  ) {
    this.#classNames = new Set([...GLOBALS, ...file.names, ...projectNames]);
  }

  reserve(name: string): void {
    this.#classNames.add(name);
  }

  /** The lines of the fields. What they need is added to the file, before the class `before`. */
  fields(members: Placed[], className: string, names = new FieldNames(), before?: ClassSource): string[] {
    const wordsOf = (member: Placed) => (member.kind === 'reused' ? this.#reusedWords(member) : member.words);
    const isShared = (member: Placed) =>
      members.some(
        (other) => other !== member && wordsOf(other) === wordsOf(member) && other.context !== member.context,
      );
    const taken = members.map((member) =>
      names.take(
        isShared(member) && member.context ? withContext(wordsOf(member), member.context) : wordsOf(member),
        member.context,
      ),
    );
    const lines = members.flatMap((member, at) => [
      ...positionNote(...(member.frames ?? []), member.suggestion),
      this.file.style.field(taken[at]!, this.#value(member, className, before)),
    ]);
    this.fieldNames = taken;
    return lines;
  }

  #reusedWords({ index, isList }: Extract<Member, { kind: 'reused' }>): string {
    const name = lowered(this.components[index]!.of.name.replace(/(?<=.)Component$/, ''));
    return isList ? `${name.replace(/(?<=.)(Card|Row|Item)$/, '')}s` : name;
  }

  #value(member: Placed, className: string, before?: ClassSource): string {
    const { file } = this;
    const { quote, isTyped } = file.style;
    const { frames = [], suggestion } = member;
    if (member.kind === 'element' || member.kind === 'frame') return findingCode(frames, suggestion, quote, 'this');
    const root =
      frames.length > 0 ? findingCode(frames, suggestion, quote, 'this') : locatorArgument(suggestion, quote, 'this');
    const call = (type: string, isList = false) => `this.${isList ? 'components' : 'component'}(${type}, ${root})`;
    switch (member.kind) {
      case 'reused':
        return call(useClass(file, this.components[member.index]!.of), member.isList);
      case 'table':
        return call(file.use('Table') + (isTyped ? `<${[...new Set(member.headers)].map(quote).join(' | ')}>` : ''));
      case 'form': {
        if (!isTyped) return call(file.use('Form'));
        const subject = member.words === 'form' ? className.replace(/Page$/, '') : member.words.replace(/ form$/, '');
        const name = identifier(`${subject} values`, this.#classNames);
        file.addDeclaration([`interface ${name} {`, ...this.#typeLines(member.fields), '}'], {
          before,
          exported: name,
        });
        return call(`${file.use('Form')}<${name}>`);
      }
      case 'new': {
        const name = identifier(member.classWords, this.#classNames);
        const fields = this.fields(member.members, name, new FieldNames(), before);
        file.addDeclaration([`class ${name} extends ${file.use('Component')} {`, ...fields, '}'], {
          before,
          exported: name,
        });
        return call(name, member.isList);
      }
    }
  }

  /** With the keys that `read()` gives. Numbered groups, as in `lines[0].price`, are a list. */
  #typeLines(fields: FormField[]): string[] {
    return [...new Set(fields.map(({ path }) => path[0]!))].flatMap((key) => {
      const own = fields.filter(({ path }) => path[0] === key).map((each) => ({ ...each, path: each.path.slice(1) }));
      const isList = own.every(({ path }) => /^\d{1,4}$/.test(path[0] ?? ''));
      const inner = isList ? own.map((each) => ({ ...each, path: each.path.slice(1) })) : own;
      const name = /^[\p{L}_$][\p{L}\d_$]*$/u.test(key) ? key : this.file.style.quote(key);
      const leaf = inner.find(({ path }) => path.length === 0);
      if (!leaf) return [`${name}: {`, ...this.#typeLines(inner), isList ? '}[];' : '};'];
      const type = VALUE_TYPES[leaf.kind] ?? (leaf.isMultiple ? 'string[]' : 'string');
      return [`${name}: ${isList ? `(${type})[]`.replace(/^\((\w+)\)/, '$1') : type};`];
    });
  }
}

function withContext(words: string, context: string): string {
  const said = words.toLowerCase().split(' ');
  return [...context.split(' ').filter((word) => !said.includes(word.toLowerCase())), words].join(' ');
}
