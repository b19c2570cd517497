// The page objects of a recording: the project's own, with the fields that they lack, and new ones.
import path from 'node:path';
import type { FieldMatch, Located, Narrowing } from '../../injected/recorder/messages.js';
import type { Field } from '../../pages/fields.js';
import { identifier } from '../../selenese/convert/code.js';
import { narrowingCalls, type Suggestion } from '../../support/suggestion.js';
import { isFile } from '../../support/text-file.js';
import type { PageObjectClass } from '../page-index/find-classes.js';
import type { PageInstance } from '../page-index/page-index.js';
import { type PathData, pathFor, relativeAddress, screenOf, wordsOfPath } from '../page-index/paths.js';
import { BY_POSITION, FieldNames, findingCode, positionNote } from '../source/field-code.js';
import { SourceFile } from '../source/source-file.js';
import { useClass } from '../write/class-code.js';
import type { KnownQueries } from './known-queries.js';

/** A class that the recording uses. */
export interface RecordedPage {
  className: string;
  path?: string;
  /** Absent for a new one. */
  existing?: PageInstance;
}

/** Fields to be written, by the code that finds their elements. */
interface Additions {
  file: SourceFile;
  names: FieldNames;
  fields: Map<string, { name: string; notes: string[] }>;
}

/** Code for an element, and comments for the line before it. */
export interface ElementCode {
  code: string;
  notes: string[];
}

export class RecordedPages {
  readonly #files = new Map<string, SourceFile>();
  readonly #existing = new Map<PageInstance, RecordedPage>();
  /** By path. */
  readonly #new = new Map<string, RecordedPage>();
  readonly #additions = new Map<PageObjectClass | RecordedPage, Additions>();
  readonly #classNames: Set<string>;

  /** With `editsPages`, fields are added to the project's classes, and a new page gets a file of its own. */
  constructor(
    private readonly known: KnownQueries,
    private readonly spec: SourceFile,
    private readonly editsPages: boolean,
  ) {
    this.#files.set(spec.file, spec);
    const project = known.index.found.classes.filter(({ exportedAs }) => exportedAs).map(({ name }) => name);
    this.#classNames = new Set(['Page', 'TestCase', 'Error', ...spec.names, ...project]);
  }

  reserve(words: string): string {
    return identifier(words, this.#classNames);
  }

  existingPage(existing: PageInstance): RecordedPage {
    if (!this.#existing.has(existing))
      this.#existing.set(existing, { className: existing.of.name, path: existing.path, existing });
    return this.#existing.get(existing)!;
  }

  newPage(url: string, data: PathData): RecordedPage {
    const { pages, settings } = this.known.index;
    const others = [...pages, ...this.#new.values()].flatMap((page) => page.path ?? []);
    const pagePath = pathFor(relativeAddress(screenOf(url), settings.baseUrl), data, others);
    if (!this.#new.has(pagePath))
      this.#new.set(pagePath, { className: this.reserve(`${wordsOfPath(pagePath)} Page`), path: pagePath });
    return this.#new.get(pagePath)!;
  }

  /** Its name, imported if need be. */
  use(page: RecordedPage): string {
    if (page.existing) return useClass(this.spec, page.existing.of);
    return this.spec.use(page.className, { from: this.#additionsTo(page).file.file });
  }

  /** `variable` holds the page. */
  elementCode(page: RecordedPage, variable: string, frames: Located[], element: Located): ElementCode {
    const matches = page.existing ? this.known.fieldsFor(page.existing, frames, element) : [];
    const [best] = matches.sort((a, b) => rankOf(a) - rankOf(b));
    const outer = frames.map(({ suggestion }) => suggestion);
    if (!best) {
      const owner = page.existing ? page.existing : page;
      return this.#fieldOrCode(owner, variable, outer, element.suggestion, element);
    }
    const { quote } = this.spec.style;
    const { field, items, narrowing, inside } = best;
    const holder = variable + accessCode(field, items, quote);
    const notes = items.some(({ nth }) => nth !== undefined) ? [BY_POSITION] : [];
    if (!inside) {
      const whole = field.kind === 'locator' ? holder : `${holder}.root`;
      return { code: whole + (narrowing ? narrowingCalls({ locator: '', ...narrowing }, quote) : ''), notes };
    }
    const component = { of: this.known.index.classOf(field.value)!, value: field.value };
    const own = this.#fieldOrCode(component, holder, [], inside, element);
    return { code: own.code, notes: [...notes, ...own.notes] };
  }

  /** Writes the classes and fields into their files, and gives the files that have changed, but for the spec. */
  finish(): SourceFile[] {
    for (const [owner, { file, fields }] of this.#additions) {
      const lines = [...fields].flatMap(([code, { name, notes }]) => [...notes, file.style.field(name, code)]);
      if ('type' in owner) {
        if (lines.length > 0) file.addFields(file.classNamed(owner.name)!, lines);
        continue;
      }
      const head = [
        `class ${owner.className} extends ${file.use('Page')} {`,
        `static path = ${file.style.quote(owner.path!)};`,
      ];
      const place = file === this.spec ? { before: file.module.classes[0] } : { exported: owner.className };
      file.addDeclaration([...head, ...lines, '}'], place);
    }
    return [...this.#files.values()].filter((file) => file !== this.spec && file.hasChanged);
  }

  #fieldOrCode(
    owner: RecordedPage | Pick<PageInstance, 'of' | 'value'>,
    self: string,
    frames: Suggestion[],
    suggestion: Suggestion,
    { name, context }: Located,
  ): ElementCode {
    const notes = positionNote(...frames, suggestion);
    const rowText = suggestion.map(({ text, has }) => text ?? has?.replace(/^text=/, '')).find(Boolean);
    const isInSpec = 'of' in owner ? owner.of.file === this.spec.file : !this.editsPages;
    // A row's text is the test's data, which has no place in a page object that other tests share.
    if (!isInSpec && (!this.editsPages || rowText !== undefined))
      return { code: findingCode(frames, suggestion, this.spec.style.quote, self), notes };
    const { file, names, fields } = this.#additionsTo(owner);
    const code = findingCode(frames, suggestion, file.style.quote, 'this');
    const row = rowText && !name.includes(rowText) ? rowText.split(' ').slice(0, 3).join(' ') : '';
    if (!fields.has(code)) fields.set(code, { name: names.take(`${row} ${name}`.trim(), context), notes });
    return { code: `${self}.${fields.get(code)!.name}`, notes: [] };
  }

  #additionsTo(owner: RecordedPage | Pick<PageInstance, 'of' | 'value'>): Additions {
    const key = 'of' in owner ? owner.of : owner;
    if (!this.#additions.has(key)) {
      const file = this.#fileAt(
        'of' in owner ? owner.of.file : this.editsPages ? this.#newFileFor(owner) : this.spec.file,
      );
      const declared = 'of' in owner ? file.classNamed(owner.of.name)?.members.map(({ name }) => name) : [];
      this.#additions.set(key, {
        file,
        names: new FieldNames('of' in owner ? owner.value : {}, declared),
        fields: new Map(),
      });
    }
    return this.#additions.get(key)!;
  }

  #fileAt(file: string): SourceFile {
    const { settings, found } = this.known.index;
    if (!this.#files.has(file)) this.#files.set(file, new SourceFile(file, settings.root, found.files));
    return this.#files.get(file)!;
  }

  /** `pages/sign-in.page.ts`, or `pages/SignInPage.ts` in a project that names its files so. */
  #newFileFor({ className }: RecordedPage): string {
    const { settings, pages } = this.known.index;
    const [first = ''] = settings.pages.files;
    const folder = path.resolve(
      settings.root,
      /[*?{[]/.test(first) ? first.replace(/[^/]*[*?{[].*/, '') || 'pages' : path.dirname(first),
    );
    const isByClass = pages.filter(({ of }) => path.parse(of.file).name === of.name).length > pages.length / 2;
    const dashed = className
      .replace(/Page(\d*)$/, '$1')
      .replace(/(?<=.)\p{Lu}/gu, '-$&')
      .toLowerCase();
    for (let count = 1; ; count++) {
      const number = count > 1 ? `-${count}` : '';
      const file = path.join(
        folder,
        (isByClass ? className + number : `${dashed}${number}.page`) + path.extname(this.spec.file),
      );
      if (!isFile(file) && !this.#files.has(file)) return file;
    }
  }
}

/** A locator is best, then a component's root, then one of a field's matches, and last a way from the innermost component. */
function rankOf({ field, items, narrowing, inside }: FieldMatch & { field: Field }): number {
  const positions = items.filter(({ nth }) => nth !== undefined).length;
  const kind = inside
    ? 100 - field.names.length
    : narrowing
      ? 50
      : field.kind === 'locator'
        ? field.names.length
        : 20 - field.names.length;
  return kind + positions * 60;
}

/** As in `.products.filter({ text: 'Mug' }).first().addButton`. */
function accessCode(field: Field, items: Narrowing[], quote: (text: string) => string): string {
  const chain: Field[] = [];
  for (let at: Field | undefined = field; at; at = at.parent) chain.unshift(at);
  const left = [...items];
  const steps = chain.map(({ names, kind }) => {
    const name = names.at(-1)!;
    const member = /^[\p{L}_$][\p{L}\d_$]*$/u.test(name) ? `.${name}` : `[${quote(name)}]`;
    const item = kind === 'list' ? left.shift() : undefined;
    return item
      ? member + narrowingCalls({ locator: '', ...item }, quote) + (item.nth === undefined ? '.first()' : '')
      : member;
  });
  return steps.join('');
}
