// For --pages: a page object for each address that is opened, and for each link that is followed.
import { decodeLeniently } from '../../browser/network/urls.js';
import { identifier, lowered, PAGE_MEMBERS, quote } from './code.js';

const NO_NAMES =
  /^(div|span|td|tr|li|ul|nth|child|of|type|contains|text|normalize|space|class|id|name|value|and|or|html|body)$/;

export interface PageObject {
  className: string;
  path?: string;
  /** Names by the code that finds them. */
  fields: Map<string, string>;
  taken: Set<string>;
}

export class PageObjects {
  readonly #pages = new Map<string, PageObject>();
  /** What the final code uses. */
  readonly #kept = new Set<string>();

  constructor(private readonly classNames: Set<string>) {}

  atPath(path: string): PageObject {
    const words = decodeLeniently(path.replace(/^\w+:\/\/[^/]*|\?.*|\.(html?|php|jsp|aspx?)\b/g, '')).match(
      /\p{L}[\p{L}\p{N}]*/gu,
    );
    return this.#page(`path ${path}`, (words ?? ['Home']).slice(-3).join(' '), path);
  }

  /** One whose address is not known. */
  named(name: string): PageObject {
    return this.#page(`name ${name}`, name.slice(0, 40));
  }

  /** `code` begins with `.find`. */
  fieldOf(page: PageObject, locator: string, code: string): string {
    if (!page.fields.has(code)) page.fields.set(code, lowered(identifier(nameOf(locator), page.taken)));
    return page.fields.get(code)!;
  }

  /** Takes class names, and `Class.field`. */
  keep(uses: Iterable<string>): void {
    for (const use of uses) this.#kept.add(use);
  }

  classes(): string[] {
    return [...this.#pages.values()]
      .filter(({ className }) => this.#kept.has(className))
      .flatMap(({ className, path, fields }) => [
        '',
        `class ${className} extends Page {`,
        ...(path === undefined ? [] : [`static path = ${quote(path)};`]),
        ...[...fields]
          .filter(([, name]) => this.#kept.has(`${className}.${name}`))
          .map(([code, name]) => `readonly ${name} = this${code};`),
        '}',
      ]);
  }

  #page(key: string, name: string, path?: string): PageObject {
    if (!this.#pages.has(key)) {
      const className = identifier(`${name} Page`, this.classNames);
      this.#pages.set(key, { className, path, fields: new Map(), taken: new Set(PAGE_MEMBERS) });
    }
    return this.#pages.get(key)!;
  }
}

/** The words of a locator that say most about its element. */
export function nameOf(locator: string): string {
  const [, kind = 'xpath', value = locator] = /^(\w+)=(.*)$/s.exec(locator) ?? [];
  const isPath = kind === 'css' || kind === 'xpath';
  const quoted = isPath ? [...value.matchAll(/(["'])([^"']*\p{L}[^"']*)\1/gu)].at(-1)?.[2] : undefined;
  const words = (quoted ?? value).match(/\p{L}[\p{L}\p{Nd}]*/gu) ?? [];
  const telling = isPath && !quoted ? words.filter((word) => !NO_NAMES.test(word)).slice(-2) : words.slice(0, 4);
  return [
    ...(telling.length > 0 ? telling : words.length > 0 ? words.slice(-1) : ['element']),
    ...(kind === 'link' ? ['link'] : []),
  ].join(' ');
}
