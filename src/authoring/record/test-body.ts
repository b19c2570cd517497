// A recording's steps, as the lines of a test.
import type { Point } from '../../injected/protocol.js';
import type { Located } from '../../injected/recorder/messages.js';
import { comment, identifier, lowered } from '../../selenese/convert/code.js';
import { relativeAddress, valuesIn } from '../page-index/paths.js';
import type { SourceFile } from '../source/source-file.js';
import type { KnownQueries } from './known-queries.js';
import type { RecordedPage, RecordedPages } from './recorded-pages.js';
import { type DeedStep, type Step, variableFor } from './timeline.js';

type Deed = Step & DeedStep;

export class TestBody {
  readonly #variables: Set<string>;
  /** By window. */
  readonly #current = new Map<number, { page: RecordedPage; variable: string }>();

  constructor(
    private readonly spec: SourceFile,
    private readonly pages: RecordedPages,
    private readonly known: KnownQueries,
  ) {
    // A variable must not hide a function or constant of the file.
    const declared = spec.module.program.body.filter(
      (node) => !spec.module.classes.some(({ statement }) => statement === node),
    );
    const words = declared.flatMap(({ start, end }) => spec.module.text.slice(start, end).match(/[\p{L}\d_]+/gu) ?? []);
    this.#variables = new Set(words.filter((word) => /^\p{Ll}/u.test(word)).map((word) => identifier(word, new Set())));
  }

  lines(steps: Step[]): string[] {
    const body = steps.flatMap((step, at) => this.#linesFor(step, steps[at + 1]));
    // A variable that no later line uses would trouble a linter.
    const isUsed = (variable: string, after: number) =>
      body.slice(after + 1).some((later) => later.split(/[^\p{L}\p{N}_]+/u).includes(variable));
    return body.map((line, at) =>
      line.replace(/^const ([^ ]+) = (?=await)/, (whole, variable: string) => (isUsed(variable, at) ? whole : '')),
    );
  }

  #linesFor(step: Step, next: Step | undefined): string[] {
    const { window } = step;
    const browser = browserOf(window);
    const following = next?.type === 'deed' && next.window === window ? next : undefined;
    switch (step.type) {
      case 'note':
        return comment(step.text);
      case 'newWindow':
        return [`const ${browser} = await this.browser.newWindow();`];
      case 'reload':
        return [`await ${browser}.reload();`];
      case 'open':
        return [this.#open(step, following)];
      case 'arrive':
        return [this.#arrive(window, this.#pageAt(following ?? step))];
      case 'deed':
        return this.#deed(step);
    }
  }

  #open(step: Step, following: Deed | undefined): string {
    const { quote } = this.spec.style;
    const address = relativeAddress(step.url, this.known.index.settings.baseUrl);
    this.#current.delete(step.window);
    const page = step.window === 0 && following ? this.#pageAt(following) : undefined;
    const values = page?.path === undefined ? undefined : valuesIn(page.path, address);
    if (!page || !values) return `await ${browserOf(step.window)}.open(${quote(address)});`;
    const pairs = Object.entries(values).map(([name, value]) => `${name}: ${quote(value)}`);
    return `const ${this.#enter(0, page)} = await this.open(${this.pages.use(page)}${pairs.length > 0 ? `, { ${pairs.join(', ')} }` : ''});`;
  }

  #arrive(window: number, page: RecordedPage): string {
    const from = this.#current.get(window)?.variable ?? `new ${this.spec.use('Page')}(${browserOf(window)})`;
    return `const ${this.#enter(window, page)} = await ${from}.arriveAt(${this.pages.use(page)});`;
  }

  /** Of several classes that the window may show, the one that has a field for the element. */
  #pageAt(step: Step): RecordedPage {
    const shown = this.known.pagesAt(step.url, step.screen.ready);
    const specific = shown.filter(({ path }) => path === undefined || path === shown[0]!.path);
    const current = this.#current.get(step.window)?.page.existing;
    const possible = current && specific.includes(current) ? [current, ...specific] : specific;
    const withField =
      step.type === 'deed' && possible.find((page) => this.known.fieldsFor(page, step.frames, step.target).length > 0);
    const existing = withField || possible[0];
    return existing ? this.pages.existingPage(existing) : this.pages.newPage(step.url, step.screen.pathData);
  }

  #deed(step: Deed): string[] {
    const { window, deed } = step;
    const browser = browserOf(window);
    if (deed.type === 'unrecorded') return comment(`Not recorded: ${deed.what}, on ${step.target.name}.`);
    const page = this.#pageAt(step);
    const before = this.#current.get(window)?.page;
    const lines: string[] = [];
    if (before && before !== page) lines.push(this.#arrive(window, page));
    if (!before) lines.push(`const ${this.#enter(window, page)} = new ${this.pages.use(page)}(${browser});`);
    const elementCode = (element: Located) => {
      const { code, notes } = this.pages.elementCode(page, this.#current.get(window)!.variable, step.frames, element);
      lines.push(...notes);
      return code;
    };
    const calls = this.#calls(step, elementCode);
    let call = calls.pop()!;
    if (step.dialog) call = `${browser}.acceptDialog(() => ${call})`;
    if (deed.type === 'upload')
      lines.push('// A browser tells only the name of a file. Give its path from the project root.');
    const last = step.opens
      ? `const ${browserOf(step.opens)} = await ${browser}.popup(() => ${call});`
      : `await ${call};`;
    return [...lines, ...calls.map((each) => `await ${each};`), last];
  }

  #calls({ deed, target, frames, window }: Deed, elementCode: (element: Located) => string): string[] {
    const { quote } = this.spec.style;
    if (deed.type === 'press' && target.portable === 'css=body' && frames.length === 0)
      return [`${browserOf(window)}.press(${quote(deed.value)})`];
    const element = elementCode(target);
    const list = (values: string[]) => `[${values.map(quote).join(', ')}]`;
    switch (deed.type) {
      case 'assertVisible':
        return [`${this.spec.use('expect')}(${element}).to.be.visible()`];
      case 'assertText':
      case 'assertValue':
        return [
          `${this.spec.use('expect')}(${element}).to.have.${deed.type === 'assertText' ? 'text' : 'value'}(${quote(deed.value)})`,
        ];
      case 'fill': {
        const value = deed.value === undefined ? `secret(${quote(variableFor(target))})` : quote(deed.value);
        if (!deed.byKeys) return [`${element}.fill(${value})`];
        // Emptying it takes a key as well.
        if (deed.value === '') return [`${element}.clear()`, `${element}.press(${quote('Backspace')})`];
        return [...(deed.hadText ? [`${element}.clear()`] : []), `${element}.type(${value})`];
      }
      case 'press':
        return [`${element}.press(${quote(deed.value)})`];
      case 'select':
      case 'upload':
        return [`${element}.${deed.type}(${deed.values.length === 1 ? quote(deed.values[0]!) : list(deed.values)})`];
      case 'drag': {
        const options = optionsCode({ from: pointCode(deed.from), to: pointCode(deed.to) });
        return [`${element}.dragTo(${elementCode(deed.destination)}${options && `, ${options}`})`];
      }
      case 'click':
      case 'doubleClick':
      case 'rightClick':
        return [
          `${element}.${deed.type}(${optionsCode({ position: pointCode(deed.position), modifiers: deed.modifiers && list(deed.modifiers) })})`,
        ];
      default:
        return [`${element}.${deed.type}()`];
    }
  }

  /** Gives the variable for the page that this window now shows. */
  #enter(window: number, page: RecordedPage): string {
    const variable = lowered(identifier(page.className, this.#variables));
    this.#current.set(window, { page, variable });
    return variable;
  }
}

function browserOf(window: number): string {
  return window === 0 ? 'this.browser' : `window${window + 1}`;
}

function pointCode(point: Point | undefined): string | undefined {
  return point && `{ x: ${point.x}, y: ${point.y} }`;
}

function optionsCode(options: Record<string, string | undefined>): string {
  const given = Object.entries(options).flatMap(([key, code]) => (code === undefined ? [] : `${key}: ${code}`));
  return given.length > 0 ? `{ ${given.join(', ')} }` : '';
}
