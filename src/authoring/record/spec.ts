// A recording as a class spec, with a page object for each screen.
import { decodeLeniently, resolveUrl } from '../../browser/network/urls.js';
import { identifier, indented, lowered, PAGE_MEMBERS, quote } from '../../selenese/convert/code.js';
import { findingCode } from '../page-script.js';
import { type DeedStep, screenOf, type Step, variableFor, variablesIn } from './timeline.js';

const AN_ID = /(?<=\/)(\d+|[\da-f-]{16,})(?=\/|$)/gi;

interface PageObject {
  className: string;
  path: string;
  /** Names by the code that finds them. */
  fields: Map<string, string>;
  taken: Set<string>;
}

export function specOf(steps: Step[], name: string, baseUrl: string | undefined, isTyped: boolean): string {
  const writer = new Writer(baseUrl);
  const className = identifier(name, writer.classNames);
  const body = steps.flatMap((step, at) => writer.linesFor(step, steps[at + 1]));
  const pages = [...writer.pages.values()].flatMap(({ className, path, fields }) => [
    '',
    `class ${className} extends Page {`,
    `static path = ${quote(path)};`,
    ...[...fields].map(([code, field]) => `${isTyped ? 'readonly ' : ''}${field} = this${code};`),
    '}',
  ]);
  const secret = [
    '',
    `function secret(name${isTyped ? ': string): string' : ')'} {`,
    'const value = process.env[name];',
    'if (!value) throw new Error(`Set ${name} in the environment or in .env.`);',
    'return value;',
    '}',
  ];
  // A variable that no later line uses would trouble a linter.
  const tidy = body.map((line, at) =>
    line.replace(/^const ([^ ]+) = (?=await)/, (whole, variable: string) =>
      body.slice(at + 1).some((later) => later.split(/[^\p{L}\p{N}_]+/u).includes(variable)) ? whole : '',
    ),
  );
  const imports = [
    ...(body.some((line) => line.startsWith('await expect(')) ? ['expect'] : []),
    ...(pages.length > 0 ? ['Page'] : []),
    'TestCase',
  ];
  return indented([
    `import { ${imports.join(', ')} } from 'selenaut';`,
    ...pages,
    ...(variablesIn(steps).length > 0 ? secret : []),
    '',
    `export class ${className} extends TestCase {`,
    'async testAsRecorded() {',
    ...tidy,
    '}',
    '}',
  ]);
}

class Writer {
  readonly pages = new Map<string, PageObject>();
  readonly classNames = new Set(['Page', 'TestCase', 'Error']);
  readonly #variables = new Set<string>();
  /** By window. */
  readonly #current = new Map<number, { page: PageObject; variable: string }>();

  constructor(private readonly baseUrl: string | undefined) {}

  linesFor(step: Step, next: Step | undefined): string[] {
    const { window, url } = step;
    const browser = browserOf(window);
    switch (step.type) {
      case 'newWindow':
        return [`const ${browser} = await this.browser.newWindow();`];
      case 'reload':
        return [`await ${browser}.reload();`];
      case 'open': {
        this.#current.delete(window);
        const isPlain =
          window === 0 && next?.type === 'deed' && next.window === 0 && this.#page(url).path === this.#address(url);
        return [
          isPlain
            ? `const ${this.#enter(window, url)} = await this.open(${this.#page(url).className});`
            : `await ${browser}.open(${quote(this.#address(url))});`,
        ];
      }
      case 'arrive': {
        const from = this.#current.get(window)?.variable ?? `new Page(${browser})`;
        return [`const ${this.#enter(window, url)} = await ${from}.arriveAt(${this.#page(url).className});`];
      }
      case 'deed': {
        const made = this.#current.has(window)
          ? []
          : [`const ${this.#enter(window, url)} = new ${this.#page(url).className}(${browser});`];
        let call = this.#call(step, window);
        if (step.dialog) call = `${browser}.acceptDialog(() => ${call})`;
        const note =
          step.deed.type === 'upload'
            ? ['// A browser tells only the name of a file. Give its path from the project root.']
            : [];
        return [
          ...made,
          ...note,
          step.opens ? `const ${browserOf(step.opens)} = await ${browser}.popup(() => ${call});` : `await ${call};`,
        ];
      }
    }
  }

  #call({ deed, frames, target }: DeedStep, window: number): string {
    const { page, variable } = this.#current.get(window)!;
    const code = findingCode(frames, target);
    if (!page.fields.has(code))
      page.fields.set(
        code,
        lowered(
          identifier(
            `${target.within?.text.slice(0, 20) ?? ''} ${target.name}`.replace(/^\W*(?=\d)/, 'item '),
            page.taken,
          ),
        ),
      );
    const element = `${variable}.${page.fields.get(code)}`;
    switch (deed.type) {
      case 'assertVisible':
        return `expect(${element}).to.be.visible()`;
      case 'assertText':
      case 'assertValue':
        return `expect(${element}).to.have.${deed.type === 'assertText' ? 'text' : 'value'}(${quote(deed.value)})`;
      case 'fillSecret':
        return `${element}.fill(secret(${quote(variableFor(target))}))`;
      case 'fill':
      case 'press':
        return `${element}.${deed.type}(${quote(deed.value)})`;
      case 'select':
      case 'upload':
        return `${element}.${deed.type}(${deed.values.length === 1 ? quote(deed.values[0]!) : `[${deed.values.map(quote).join(', ')}]`})`;
      default:
        return `${element}.${deed.type}()`;
    }
  }

  /** Gives the variable for the page that this window now shows. */
  #enter(window: number, url: string): string {
    const page = this.#page(url);
    const variable = lowered(identifier(page.className, this.#variables));
    this.#current.set(window, { page, variable });
    return variable;
  }

  #page(url: string): PageObject {
    const path = this.#address(screenOf(url)).replace(AN_ID, '{id}');
    if (!this.pages.has(path)) {
      const words = decodeLeniently(path.replace(/^\w+:\/\/[^/]*|\{id\}|\.html?$/g, '')).match(
        /\p{L}[\p{L}\p{N}]*/gu,
      ) ?? ['Home'];
      const className = identifier(`${words.slice(-3).join(' ')} Page`, this.classNames);
      this.pages.set(path, { className, path, fields: new Map(), taken: new Set(PAGE_MEMBERS) });
    }
    return this.pages.get(path)!;
  }

  /** Relative where `baseUrl` makes that possible. */
  #address(url: string): string {
    const origin = this.baseUrl?.startsWith('http') && resolveUrl('/', this.baseUrl).origin;
    return origin && url.startsWith(`${origin}/`) ? url.slice(origin.length) : url;
  }
}

function browserOf(window: number): string {
  return window === 0 ? 'this.browser' : `window${window + 1}`;
}
