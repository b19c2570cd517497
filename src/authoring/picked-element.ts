// The console's pick() and addField().
import type { Browser } from '../browser/browser.js';
import { quote } from '../selenese/convert/code.js';
import { SetupError } from '../support/errors.js';
import { PageIndex, type PageInstance } from './page-index/page-index.js';
import { pick, type Picked } from './pick.js';
import { KnownQueries } from './record/known-queries.js';
import { FieldNames, findingCode, positionNote } from './source/field-code.js';
import { SourceFile } from './source/source-file.js';

export class PickedElement {
  /** As in `CartPage.total`, if its page object has a field for it. */
  #field?: string;

  private constructor(
    private readonly picked: Picked,
    private readonly index: PageIndex,
    private readonly page: PageInstance | undefined,
  ) {}

  static async choose(browser: Browser, onReady: () => unknown, signal: AbortSignal): Promise<PickedElement> {
    const index = await PageIndex.load(browser);
    const [page] = await index.shown();
    const known = new KnownQueries(index, '');
    const picked = await pick(browser, { known: known.queries, onReady, signal });
    const chosen = new PickedElement(picked, index, page);
    const matches = page ? known.fieldsFor(page, picked.frames, picked.element) : [];
    const exact = matches.find(({ inside, narrowing }) => !inside && !narrowing);
    if (exact) chosen.#field = [page!.of.name, ...exact.field.names].join('.');
    return chosen;
  }

  /** The code that finds it. */
  describe(): string {
    const code = [findingCode(this.#frames, this.picked.element.suggestion, quote, 'browser'), ...this.#notes].join(
      ' ',
    );
    return this.#field ? `${code}\nIt is ${this.#field}.` : code;
  }

  /** Writes it into the page object that was shown when it was picked, and says what it has done. */
  async addField(words?: string): Promise<string> {
    const { page, index, picked } = this;
    if (this.#field) return `It is ${this.#field} already.`;
    if (!page)
      throw new SetupError("No page object stands for this screen. Write one with writePage('pages/NAME.page.ts').");
    const file = new SourceFile(page.of.file, index.settings.root, index.found.files);
    const owner = file.classNamed(page.of.name);
    if (!owner) throw new SetupError(`${file.name} has no class ${page.of.name} any more.`);
    const names = new FieldNames(
      page.value,
      owner.members.map(({ name }) => name),
    );
    const name = names.take(words ?? picked.element.name, picked.element.context);
    const line = file.style.field(name, findingCode(this.#frames, picked.element.suggestion, file.style.quote, 'this'));
    file.addFields(owner, [...this.#notes, line]);
    await file.save();
    this.#field = `${page.of.name}.${name}`;
    return `Added to ${page.of.name} in ${file.name}: ${line}`;
  }

  get #frames() {
    return this.picked.frames.map(({ suggestion }) => suggestion);
  }

  get #notes(): string[] {
    return positionNote(...this.#frames, this.picked.element.suggestion);
  }
}
