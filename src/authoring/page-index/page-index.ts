// The one index of the project's page objects: their classes, fields and declaring lines, and which of them a window shows.
import type { Browser } from '../../browser/browser.js';
import { subjectOf, targetOf } from '../../browser/context/subject.js';
import type { Target } from '../../browser/context/target.js';
import { isVisible, readFromWindow } from '../../browser/actions/read.js';
import { Wait } from '../../browser/waiting/wait.js';
import { pathPattern, pathUrl } from '../../pages/arrival.js';
import type { ComponentClass } from '../../pages/component.js';
import { type Field, fieldsOf } from '../../pages/fields.js';
import type { Page, PageClass } from '../../pages/page.js';
import { messageOf } from '../../support/errors.js';
import { relativePath } from '../../support/stack.js';
import type { MemberSource } from '../source/module.js';
import { findClasses, type FoundClasses, type PageObjectClass, type ProjectSettings } from './find-classes.js';

/** A class, constructed on a browser. */
export interface Instance {
  of: PageObjectClass;
  value: object;
  fields: Field[];
}

export interface PageInstance extends Instance {
  path?: string;
  /** For the path and fragment of an address. */
  pattern?: RegExp;
  ready?: Target;
}

export class PageIndex {
  readonly pages: PageInstance[] = [];
  /** Each has `body` as its root. */
  readonly components: Instance[] = [];
  /** What could not be loaded or constructed, and why. */
  readonly problems: string[];

  /** `also` is a file that counts as one of `pages.files`. */
  static async load(browser: Browser, also?: string): Promise<PageIndex> {
    const { settings } = targetOf(browser)!.userContext.options;
    return new PageIndex(await findClasses(settings, { also }), browser, settings);
  }

  constructor(
    readonly found: FoundClasses,
    private readonly browser: Browser,
    readonly settings: ProjectSettings,
  ) {
    this.problems = [...found.problems.values()];
    for (const each of found.classes.filter(({ source }) => !source.isAbstract)) {
      try {
        this.#construct(each);
      } catch (error) {
        this.problems.push(`${this.placeOf(each)}: ${each.name} could not be constructed: ${messageOf(error)}`);
      }
    }
  }

  placeOf({ file, source }: PageObjectClass, line = source.line): string {
    return `${relativePath(this.settings.root, file)}:${line}`;
  }

  /** The class of a page or component, if it is the project's. A file may have been loaded twice, so its name will do. */
  classOf(value: object): PageObjectClass | undefined {
    const { constructor } = value;
    const { classes } = this.found;
    const alike = classes.filter(({ name }) => name === constructor.name);
    return (
      alike.find(({ type }) => type === constructor) ?? alike.find(({ type }) => String(type) === String(constructor))
    );
  }

  /** The class and its bases, as far as they are the project's. */
  lineageOf(value: object): PageObjectClass[] {
    const prototype = Object.getPrototypeOf(value) as object | null;
    const own = prototype && this.classOf(prototype);
    return own ? [own, ...this.lineageOf(prototype)] : [];
  }

  declarationOf({
    owner,
    names,
  }: Pick<Field, 'owner' | 'names'>): { of: PageObjectClass; member: MemberSource } | undefined {
    const declarations = this.lineageOf(owner).flatMap((of) =>
      of.source.members
        .filter(({ name, isStatic }) => name === names.at(-1) && !isStatic)
        .map((member) => ({ of, member })),
    );
    // A field that a constructor assigns may be declared above it too.
    return declarations.findLast(({ of }) => of === declarations[0]!.of);
  }

  /** Whether a spec can reach it from its page. */
  isPublic(field: Field): boolean {
    return (this.declarationOf(field)?.member.isPublic ?? true) && (!field.parent || this.isPublic(field.parent));
  }

  /** Those that can be shown at this address, the most specific first. One without a path needs a `ready`. */
  pagesAt(url: string): PageInstance[] {
    const { pathname = '', hash = '' } = URL.parse(url) ?? {};
    const fixedLength = ({ path }: PageInstance) => (path === undefined ? -1 : path.replace(/\{\w+\}/g, '').length);
    return this.pages
      .filter(({ pattern, ready, path }) => (path === undefined ? ready : pattern?.test(pathname + hash)))
      .sort(
        (a, b) =>
          fixedLength(b) - fixedLength(a) || Number(!!b.ready) - Number(!!a.ready) || b.fields.length - a.fields.length,
      );
  }

  /** Those that the window shows now, the most specific first. */
  async shown(): Promise<PageInstance[]> {
    const shown: PageInstance[] = [];
    for (const page of this.pagesAt(await readFromWindow(targetOf(this.browser)!, 'location.href')))
      if (!page.ready || (await isVisible(new Wait(page.ready, { timeout: 0 })).catch(() => false))) shown.push(page);
    return shown;
  }

  #construct(of: PageObjectClass): void {
    if (of.kind === 'component') {
      const value = new (of.type as ComponentClass)(this.browser.find('body'));
      return void this.components.push({ of, value, fields: fieldsOf(value) });
    }
    const type = of.type as PageClass;
    const value: Page = new type(this.browser);
    const { path } = type;
    const pattern = path === undefined ? undefined : pathPattern(pathUrl(path, this.settings.baseUrl));
    this.pages.push({ of, value, fields: fieldsOf(value), path, pattern, ready: subjectOf(value.ready)?.target });
  }
}
