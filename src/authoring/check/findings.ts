// What `pages check` says of each field, as text and as JSON.
import type { AnyNode } from 'acorn';
import type { Field } from '../../pages/fields.js';
import { groupBy } from '../../report/group.js';
import { plural } from '../../report/text.js';
import { relativePath } from '../../support/stack.js';
import type { PageIndex } from '../page-index/page-index.js';
import { nodesIn } from '../source/module.js';

export interface Outcome {
  status: 'ok' | 'fault' | 'not checked';
  /** It follows the field's name, or "is not checked: ". */
  message?: string;
}

export interface Finding extends Outcome {
  file: string;
  line: number;
  /** As in `CartPage.total`. */
  field: string;
  locator?: string;
}

/** A field's outcome on one page. A `fault` that `isSure` stands even if the field is sound on another page. */
export interface Verdict extends Outcome {
  isSure?: boolean;
  /** It only gives another field a second name. */
  isAlias?: boolean;
}

const FINDING_METHODS = /^(find|frame|component|components|form|table)$/;

export class Findings {
  readonly #byField = new Map<string, Finding & Verdict>();

  constructor(private readonly index: PageIndex) {}

  /** A field that several pages have, through a component or a base class, has one finding. */
  add(field: Field, verdict: Verdict): void {
    const { index } = this;
    const declared = index.declarationOf(field);
    const of = declared?.of ?? index.classOf(field.owner);
    // The fields of Selenaut's own components are not the project's.
    if (!of) return;
    const name = `${of.name}.${field.names.at(-1)}`;
    const place = { file: relativePath(index.settings.root, of.file), line: declared?.member.line ?? of.source.line };
    const key = `${place.file} ${name}`;
    const rank = ({ status, isSure }: Verdict) => (isSure ? 3 : status === 'ok' ? 2 : status === 'fault' ? 1 : 0);
    const known = this.#byField.get(key);
    if (!known || rank(verdict) > rank(known))
      this.#byField.set(key, { ...place, field: name, locator: field.locator, ...verdict });
  }

  /** With all that cannot be evaluated at all. */
  list(): Finding[] {
    const { index } = this;
    for (const { fields } of index.components)
      for (const field of fields)
        this.add(field, { status: 'not checked', message: 'no page has a field that holds its component' });
    const inMethods = index.found.classes.flatMap(({ name, file, source }) =>
      source.members
        .filter(
          ({ kind, name: member, node }) =>
            (kind === 'method' || (kind === 'field' && !this.#has(file, name, member))) &&
            [...nodesIn(node)].some(isFindingCall),
        )
        .map(({ name: member, line }): Finding => ({
          ...{ file: relativePath(index.settings.root, file), line, field: `${name}.${member}()` },
          ...{ status: 'not checked', message: 'a locator that a method builds is known only when that runs' },
        })),
    );
    const ofFields = [...this.#byField.values()]
      .filter(({ isAlias }) => !isAlias)
      .map(({ file, line, field, locator, status, message }) => ({ file, line, field, locator, status, message }));
    return [...ofFields, ...inMethods].sort((a, b) => a.file.localeCompare(b.file, 'en') || a.line - b.line);
  }

  #has(file: string, className: string, member: string): boolean {
    return this.#byField.has(`${relativePath(this.index.settings.root, file)} ${className}.${member}`);
  }
}

function isFindingCall(node: AnyNode): boolean {
  const callee =
    node.type === 'CallExpression' && node.callee.type === 'MemberExpression' ? node.callee.property : undefined;
  const [first] = node.type === 'CallExpression' ? node.arguments : [];
  // An array has a find() too.
  return callee?.type === 'Identifier' && FINDING_METHODS.test(callee.name) && !first?.type.includes('Function');
}

/** Faults come last, where the eye lands. The fields of a class that share their reason share a line. */
export function findingLines(findings: Finding[]): string[] {
  const having = (status: Outcome['status']) => findings.filter((each) => each.status === status);
  const [sound, faults, open] = [having('ok'), having('fault'), having('not checked')];
  const groups = groupBy(open, ({ file, field, message = '' }) => [file, field.split('.')[0]!, message]);
  const notChecked = groups.map(([{ file, line, field, message }, ...others]) => {
    const names = [field, ...others.map((each) => each.field.replace(/^[^.]*\./, ''))];
    return `${file}:${line}  ${names.join(', ')} not checked: ${message}`;
  });
  return [
    ...notChecked,
    ...(notChecked.length > 0 ? [''] : []),
    ...faults.map(({ file, line, field, message }) => `${file}:${line}  ${field} ${message}`),
    ...(faults.length > 0 ? [''] : []),
    `${plural(sound.length, 'field')} sound, ${plural(faults.length, 'fault')}, ${open.length} not checked`,
  ];
}
