// What the classes of one spec file have in common: names, imports, helper functions and page objects.
import { freeName } from './code.js';
import { PageObjects } from './page-objects.js';

export interface ConvertOptions {
  root: string;
  /** Native code for tables too. */
  native?: boolean;
  pages?: boolean;
  /** `seleneseDialect` */
  dialect?: 'core' | 'katalon';
}

const KEYWORDS = `arguments await break case catch class const continue debugger default delete do else enum eval export extends
  false finally for function if implements import in instanceof interface let new null package private protected public return
  static super switch this throw true try typeof undefined var void while with yield`;
const OF_TEST_CASE =
  'attach browser config constructor defer log newBrowser open pause setUp skip step tearDown verify';
const OF_OUR_CODE = `element env error expect goingTo item parseFloat parseInt process round row rowsFrom selenium setTimeout sleep test
  Browser Date Dialog Error HTMLAnchorElement HTMLImageElement JSON Math Number Page Promise Record RegExp Scope String TestCase`;
const RESERVED = `${KEYWORDS} ${OF_TEST_CASE} ${OF_OUR_CODE}`.split(/\s+/);

const FUNCTIONS = {
  env: [
    'function env(name: string): string {',
    'const value = process.env[name];',
    'if (value === undefined) throw new Error(`Set ${name} in the environment or in .env.`);',
    'return value;',
    '}',
  ],
  sleep: [
    'function sleep(ms: number): Promise<void> {',
    'return new Promise((resolve) => setTimeout(resolve, ms));',
    '}',
  ],
};

export class SpecFile {
  /** Of classes, and of variables that are not a method's own. */
  readonly names = new Set(RESERVED);
  readonly pages?: PageObjects;
  readonly #needs = new Set(['test', 'TestCase']);

  constructor(readonly options: ConvertOptions) {
    if (options.pages) this.pages = new PageObjects(this.names);
  }

  /** A name that is free here and among `local`. */
  variableName(wish: string, local: Set<string>, isShared: boolean): string {
    let name = freeName(wish, local);
    while (this.names.has(name)) name = freeName(wish, local);
    if (isShared) this.names.add(name);
    return name;
  }

  /** Imports, types and helper functions, by name. */
  need(names: Iterable<string>): void {
    for (const name of names) this.#needs.add(name);
  }

  head(): string[] {
    const pages = this.pages?.classes() ?? [];
    const imports = [...this.#needs, ...(pages.length > 0 ? ['Page'] : [])]
      .filter((name) => !Object.hasOwn(FUNCTIONS, name))
      .sort((a, b) => a.localeCompare(b, 'en'))
      .map((name) => (/^(Browser|Dialog|Scope)$/.test(name) ? `type ${name}` : name));
    return [`import { ${imports.join(', ')} } from 'selenaut';`, ...pages];
  }

  functions(): string[] {
    return Object.entries(FUNCTIONS).flatMap(([name, lines]) => (this.#needs.has(name) ? ['', ...lines] : []));
  }
}
