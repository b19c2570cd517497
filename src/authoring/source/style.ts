// How a project writes its code, so that what Selenaut adds does not stand out.
import path from 'node:path';
import { isEsm } from '../../extensions/loader/project-files.js';
import { doubleQuote, indented, quote } from '../../selenese/convert/code.js';
import { isFile, readTextFile } from '../../support/text-file.js';

export class CodeStyle {
  readonly isTyped: boolean;
  readonly isCommonJs: boolean;
  readonly indent: string;
  readonly quote: (text: string) => string;
  readonly #hasSemicolons: boolean;
  /** What a relative import ends in, for a TypeScript file. */
  readonly #ending: 'compiled' | 'source' | 'none';

  /** It follows `file` if that exists, and otherwise the first of `examples` in the same language. */
  constructor(
    private readonly file: string,
    examples: string[],
  ) {
    const isTyped = (each: string) => /\.([cm]?ts|tsx)$/.test(each);
    this.isTyped = isTyped(file);
    const alike = [file, ...examples].filter((each) => isTyped(each) === this.isTyped && isFile(each));
    const texts = alike.slice(0, 20).map(textOf);
    const first = (pattern: RegExp) => texts.map((text) => pattern.exec(text)).find(Boolean) ?? undefined;
    const [, keyword, mark = "'", end = ';'] = first(/(from |require\()(["'])selenaut\2\)?(;?)/) ?? [];
    const isRequired = keyword === undefined ? !this.isTyped : keyword.startsWith('require');
    this.isCommonJs = !isEsm(file) && !this.isTyped && (isRequired || file.endsWith('.cjs'));
    this.quote = mark === '"' ? doubleQuote : quote;
    this.#hasSemicolons = end === ';';
    this.indent = first(/^(?:export |abstract |default )*class .*\{\n+([ \t]+)/m)?.[1] ?? '  ';
    const imported = first(/(?:from |require\()["'](\.\.?\/[^"']*)["']/)?.[1];
    const isBare = imported === undefined ? this.isCommonJs : !/\.[cm]?[jt]sx?$/.test(imported);
    this.#ending = isBare ? 'none' : imported?.endsWith('ts') ? 'source' : 'compiled';
  }

  /** Indents lines by their braces, from `depth`. */
  layOut(lines: string[], depth = 0): string {
    const bare = this.#hasSemicolons
      ? lines
      : lines.map((line) => (line.startsWith('//') ? line : line.replace(/;$/, '')));
    return indented(bare, this.indent, depth);
  }

  field(name: string, value: string): string {
    return `${this.isTyped ? 'readonly ' : ''}${name} = ${value};`;
  }

  /** `from` is a package or the path of a file. `defaultName` is for its default export. */
  importLine(names: string[], from: string, defaultName?: string): string {
    const specifier = this.quote(path.isAbsolute(from) ? this.#specifierOf(from) : from);
    const bound = defaultName ?? `{ ${names.join(', ')} }`;
    return this.isCommonJs ? `const ${bound} = require(${specifier});` : `import ${bound} from ${specifier};`;
  }

  #specifierOf(target: string): string {
    const relative = path.relative(path.dirname(this.file), target).replaceAll(path.sep, '/');
    const whole = relative.startsWith('../') ? relative : `./${relative}`;
    if (this.#ending === 'source') return whole;
    return this.#ending === 'none' && /\.[jt]sx?$/.test(whole)
      ? whole.replace(/\.\w+$/, '')
      : whole.replace(/\.([cm]?)tsx?$/, '.$1js');
  }
}

function textOf(file: string): string {
  try {
    return readTextFile(file);
  } catch {
    return '';
  }
}
