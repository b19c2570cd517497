// `selenaut pages write` and `writePage()`: a class for the screen as it stands, or the fields that its class lacks.
import path from 'node:path';
import { readFromWindow } from '../../browser/actions/read.js';
import type { Browser } from '../../browser/browser.js';
import { subjectOf, targetOf } from '../../browser/context/subject.js';
import type { Target } from '../../browser/context/target.js';
import type { Locator } from '../../browser/locator.js';
import { expect } from '../../expect/expect.js';
import { forgetModules } from '../../extensions/modules.js';
import { redact } from '../../log/secrets.js';
import type { ComponentClass } from '../../pages/component.js';
import { type Field, fieldsOf } from '../../pages/fields.js';
import { plural } from '../../report/text.js';
import { identifier, quote } from '../../selenese/convert/code.js';
import { SetupError } from '../../support/errors.js';
import { relativePath } from '../../support/stack.js';
import type { PageObjectClass } from '../page-index/find-classes.js';
import { type Instance, PageIndex } from '../page-index/page-index.js';
import { pathFor, relativeAddress, screenOf, valuesIn, wordsOfPath } from '../page-index/paths.js';
import { FieldNames, locatorArgument } from '../source/field-code.js';
import { SourceFile } from '../source/source-file.js';
import { ClassWriter } from './class-code.js';
import { type ScreenSurvey, surveyScreen } from './survey.js';

export interface WriteOptions {
  /** For a component. If it matches several elements, the component stands for each. */
  root?: Locator;
  /** The class's `static path`, in place of the one that is guessed. */
  path?: string;
  /** Hears of the screen before anything is written, and may refuse it. */
  check?: (survey: ScreenSurvey) => void;
}

export function scriptName(file: unknown, example: string): string {
  if (typeof file === 'string' && /(?<!\.d)\.[cm]?[jt]s$/.test(file)) return file;
  throw new SetupError(`Name a .ts or .js file, as in: ${example}`);
}

/** Gives the lines that say what was done. */
export async function writePage(browser: Browser, out: string, options: WriteOptions = {}): Promise<string[]> {
  const { root } = targetOf(browser)!.userContext.settings;
  const target = path.resolve(root, out);
  if (options.root) await expect(options.root.first()).to.be.visible();
  // An earlier call may have changed the classes.
  forgetModules();
  const index = await PageIndex.load(browser, target);
  const file = new SourceFile(target, root, index.found.files);
  const problem = index.found.problems.get(target);
  if (problem) throw new SetupError(problem);

  const job = new PageJob(browser, index, file, options);
  const said = options.root ? await job.writeComponent(options.root) : await job.writePage();
  if (file.hasChanged) await file.save();
  return [...index.problems.map((text) => `Left out: ${text}`), ...said];
}

class PageJob {
  readonly #writer: ClassWriter;
  readonly #reusable: Instance[];
  readonly #notes: string[] = [];

  constructor(
    private readonly browser: Browser,
    private readonly index: PageIndex,
    private readonly file: SourceFile,
    private readonly options: WriteOptions,
  ) {
    const isInReach = ({ file: from, exportedAs, name }: PageObjectClass) =>
      from === file.file || (exportedAs !== undefined && !file.classNamed(name));
    this.#reusable = index.components.filter(({ of }) => isInReach(of) && !(options.root && of.file === file.file));
    this.#writer = new ClassWriter(
      file,
      this.#reusable,
      index.found.classes.map(({ name }) => name),
    );
  }

  async writePage(): Promise<string[]> {
    const { index, file } = this;
    const url = await readFromWindow(targetOf(this.browser)!, 'location.href');
    if (screenOf(url) === 'about:blank') throw new SetupError('The window shows no page. Open one first.');
    const address = relativeAddress(screenOf(url), index.settings.baseUrl);
    const isHere = ({ of }: Instance) => of.file === file.file;
    // A modal dialog may hide a page's `ready`.
    const named = index.pagesAt(url).find((page) => isHere(page) && page.of.name === this.#nameFromFile('Page'));
    const existing = (await index.shown()).find(isHere) ?? named;
    if (existing) return this.#extend(existing);

    const survey = await this.#survey();
    const known = index.pages.flatMap((page) => page.path ?? []);
    const pagePath = this.options.path ?? pathFor(address, survey.pathData, known);
    if (!valuesIn(pagePath.replace(/\/$/, ''), address.replace(/\/$/, '')))
      throw new SetupError(`The path ${pagePath} does not fit ${address}, which the window shows.`);
    const other = index.pages.find((page) => isHere(page) && page.of.name === this.#nameFromFile('Page'));
    if (other)
      throw new SetupError(
        `${index.placeOf(other.of)}: ${other.of.name} is for ${other.path ?? 'another screen'}, and the window shows ${address}.`,
      );
    const name = this.#newName('Page', wordsOfPath(pagePath));
    const fields = this.#writer.fields(survey.members, name);
    const ranks = survey.members.map(({ readyRank }) => readyRank ?? Infinity);
    const best = Math.min(...ranks);
    const ready =
      best < Infinity ? [file.style.field('ready', `this.${this.#writer.fieldNames[ranks.indexOf(best)]}`)] : [];
    const head = [`class ${name} extends ${file.use('Page')} {`, `static path = ${file.style.quote(pagePath)};`];
    file.addDeclaration([...head, ...fields, ...ready, '}'], { exported: name });
    return [`wrote ${name} to ${file.name}, with ${plural(survey.members.length, 'field')}`, ...this.#notes];
  }

  async writeComponent(root: Locator): Promise<string[]> {
    const { index, file } = this;
    const own = index.components.filter(({ of }) => of.file === file.file);
    const isHeldSo = ({ of }: Instance) =>
      index.pages.some(({ fields }) =>
        fields.some((field) => field.locator === subjectOf(root)!.path && index.classOf(field.value) === of),
      );
    const existing =
      own.find(isHeldSo) ?? own.find(({ of }) => of.name.replace(/Component$/, '') === this.#nameFromFile(''));
    if (existing) {
      const value = new (existing.of.type as ComponentClass)(root);
      return this.#extend({ of: existing.of, value, fields: fieldsOf(value) }, targetOf(root));
    }
    const survey = await this.#survey([], targetOf(root));
    const name = this.#newName('', survey.rootWords);
    const fields = this.#writer.fields(survey.members, name);
    file.addDeclaration([`class ${name} extends ${file.use('Component')} {`, ...fields, '}'], { exported: name });
    const method = survey.rootCount > 1 ? 'components' : 'component';
    return [
      `wrote ${name} to ${file.name}, with ${plural(survey.members.length, 'field')}`,
      `A page holds it with this.${method}(${name}, …).`,
      ...this.#notes,
    ];
  }

  /** Adds to the class, and to those of its components that the same file has. */
  async #extend(instance: Instance, root?: Target): Promise<string[]> {
    const said = await this.#addFields(instance, instance.fields, root);
    const seen = new Set([instance.of]);
    for (const field of instance.fields.filter(({ kind }) => kind !== 'locator')) {
      const of = this.index.classOf(field.value);
      if (!of || of.file !== this.file.file || seen.has(of)) continue;
      seen.add(of);
      const isInside = (each: Field | undefined): boolean =>
        each !== undefined && (each.parent === field || isInside(each.parent));
      said.push(...(await this.#addFields({ of, value: field.value }, instance.fields.filter(isInside), field.target)));
    }
    return said.length > 0
      ? [...said, ...this.#notes]
      : [`${instance.of.name} has a field for every control. ${this.file.name} stays as it is.`];
  }

  async #addFields({ of, value }: Pick<Instance, 'of' | 'value'>, fields: Field[], root?: Target): Promise<string[]> {
    const { members } = await this.#survey(fields, root);
    if (members.length === 0) return [];
    const source = this.file.classNamed(of.name)!;
    const names = new FieldNames(
      value,
      source.members.map(({ name }) => name),
    );
    this.file.addFields(source, this.#writer.fields(members, of.name, names, source));
    return [`added to ${of.name} in ${this.file.name}: ${this.#writer.fieldNames.join(', ')}`];
  }

  async #survey(fields: Field[] = [], root?: Target): Promise<ScreenSurvey> {
    const survey = await surveyScreen(this.browser, this.index, { root, fields, components: this.#reusable });
    this.options.check?.(survey);
    if (survey.leftOut > 0) this.#notes.push(`${plural(survey.leftOut, 'control')} past the first 200 got no field.`);
    for (const member of survey.members) {
      if (member.kind !== 'reused' || member.lacks === 0 || member.isList) continue;
      const { name, file } = this.#reusable[member.index]!.of;
      const call = `writePage(${quote(relativePath(this.index.settings.root, file))}, ${locatorArgument(member.suggestion, quote, 'browser')})`;
      this.#notes.push(
        `${name} has no field for ${plural(member.lacks, 'control')} here. In the console, ${call} adds them.`,
      );
    }
    const members = survey.members.filter((member) => redact(JSON.stringify(member)) === JSON.stringify(member));
    if (members.length < survey.members.length)
      this.#notes.push('A field whose locator would hold a secret was left out.');
    return { ...survey, members };
  }

  /** `sign-in.page.ts` gives `SignInPage`. A name such as `pages.ts` gives none. */
  #nameFromFile(suffix: 'Page' | ''): string | undefined {
    const stem = path
      .basename(this.file.file)
      .replace(/\.\w+$/, '')
      .replace(/[._-]?(page|component|po)$/i, '');
    return /^(|index|pages|components|page-?objects)$/i.test(stem)
      ? undefined
      : identifier(`${stem} ${suffix}`, new Set());
  }

  #newName(suffix: 'Page' | '', words: string): string {
    const wanted = this.#nameFromFile(suffix) ?? `${words} ${suffix}`;
    const name = identifier(wanted, new Set([...this.file.names, 'Page', 'Component', 'Form', 'Table']));
    this.#writer.reserve(name);
    return name;
  }
}
