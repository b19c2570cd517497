// The folder .selenaut/pages. Every file is named by its content and never changed, so folders merge by copying.
import { randomUUID } from 'node:crypto';
import { existsSync, mkdirSync, readdirSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { gunzipSync, gzipSync } from 'node:zlib';
import type { Snapshots } from '../../injected/snapshot/format.js';
import { digest } from '../../support/digest.js';
import { messageOf, SetupError } from '../../support/errors.js';
import { relativePath } from '../../support/stack.js';
import { decodeText } from '../../support/text-file.js';
import { parseStored, STORE_VERSION, type TestRecord, type View } from './format.js';

export type StoreFolder = 'tests' | 'views' | 'files';

// Style sheets are shared by the views that have them.
const LONGEST_INLINE_TEXT = 2000;
const LARGEST_FILE = 64 * 2 ** 20;

export class PageStore {
  readonly folder: string;
  /** The files that could not be read, each with the reason. They are left as they are. */
  readonly problems = new Map<string, string>();
  #views?: Map<string, View>;
  #testFiles?: string[];

  constructor(readonly root: string) {
    this.folder = path.join(root, '.selenaut', 'pages');
  }

  /** By id. */
  get views(): Map<string, View> {
    this.#views ??= new Map(
      this.namesIn('views').flatMap((name) => {
        const view = this.#read('views', name, (text) => parseStored('view', text));
        return view ? [[path.parse(name).name, view] as const] : [];
      }),
    );
    return this.#views;
  }

  /** By file name, with earlier ones of the same test. */
  allRecords(names = this.namesIn('tests')): Map<string, TestRecord> {
    const read = (name: string) => this.#read('tests', name, (text) => parseStored('record', text));
    return new Map(
      names
        .map((name) => [name, read(name)] as const)
        .filter((pair): pair is [string, TestRecord] => pair[1] !== undefined),
    );
  }

  /** Each test's latest. */
  records(all = this.allRecords()): TestRecord[] {
    const inOrder = [...all.values()].sort((a, b) => a.passedAt.localeCompare(b.passedAt));
    return [...new Map(inOrder.map((record) => [record.test, record])).values()];
  }

  recordOf(test: string): TestRecord | undefined {
    return this.records(this.allRecords(this.#filesOf(test))).find((record) => record.test === test);
  }

  addRecord(record: Omit<TestRecord, 'version'>): void {
    const content = JSON.stringify({ version: STORE_VERSION, ...record });
    const name = `${digest(record.test)}-${digest(content)}.json`;
    this.#write('tests', name, content);
    this.#testFiles?.push(name);
  }

  /** Gives its id. */
  addView(
    facts: Pick<View, 'page' | 'url' | 'structure' | 'fields'>,
    { nodes, documents, resources }: Snapshots,
  ): string {
    const texts: View['texts'] = {};
    const short = nodes.map((node, at) => {
      if (typeof node !== 'string' || node.length <= LONGEST_INLINE_TEXT) return node;
      texts[at] = this.#addFile(node);
      return '';
    });
    const files = Object.fromEntries(Object.entries(resources).map(([url, data]) => [url, this.#addFile(data)]));
    const view: View = {
      version: STORE_VERSION,
      ...facts,
      snapshot: this.#addFile(JSON.stringify({ nodes: short, documents })),
      texts,
      resources: files,
    };
    const content = JSON.stringify(view);
    this.#write('views', `${digest(content)}.json`, content);
    this.views.set(digest(content), view);
    return digest(content);
  }

  /** Throws if a file of it is missing or damaged. */
  snapshotsOf({ snapshot, texts, resources }: View): Snapshots {
    const { nodes, documents } = JSON.parse(this.#file(snapshot)) as Snapshots;
    for (const [at, name] of Object.entries(texts)) nodes[Number(at)] = this.#file(name);
    return {
      nodes,
      documents,
      resources: Object.fromEntries(Object.entries(resources).map(([url, name]) => [url, this.#file(name)])),
    };
  }

  isWhole({ snapshot, texts, resources }: View): boolean {
    return [snapshot, ...Object.values(texts), ...Object.values(resources)].every((name) =>
      existsSync(this.pathOf('files', `${name}.gz`)),
    );
  }

  /** Only those that Selenaut can have written. */
  namesIn(folder: StoreFolder): string[] {
    const where = path.join(this.folder, folder);
    return existsSync(where)
      ? readdirSync(where)
          .filter((name) => /^[\da-f-]+\.(json|gz)$/.test(name))
          .sort()
      : [];
  }

  pathOf(folder: StoreFolder, name: string): string {
    return path.join(this.folder, folder, name);
  }

  #filesOf(test: string): string[] {
    return (this.#testFiles ??= this.namesIn('tests')).filter((name) => name.startsWith(digest(test)));
  }

  #addFile(content: string): string {
    const name = digest(content);
    if (!existsSync(this.pathOf('files', `${name}.gz`))) this.#write('files', `${name}.gz`, gzipSync(content));
    return name;
  }

  #file(name: string): string {
    const file = this.pathOf('files', `${name}.gz`);
    try {
      const content = gunzipSync(readFileSync(file), { maxOutputLength: LARGEST_FILE }).toString();
      if (digest(content) === name) return content;
    } catch {
      // Both are said below.
    }
    throw new SetupError(`${relativePath(this.root, file)} is ${existsSync(file) ? 'damaged' : 'missing'}`);
  }

  #read<T>(folder: StoreFolder, name: string, parse: (text: string) => T): T | undefined {
    const file = this.pathOf(folder, name);
    try {
      return parse(decodeText(readFileSync(file), 'it'));
    } catch (error) {
      // Another run may have tidied it away.
      if (existsSync(file)) this.problems.set(relativePath(this.root, file), messageOf(error));
      return undefined;
    }
  }

  /** At once, since an attempt ends without waiting, and in one step, since another worker may be reading. */
  #write(folder: StoreFolder, name: string, content: string | Buffer): void {
    const draft = this.pathOf(folder, `.${randomUUID()}.tmp`);
    mkdirSync(path.dirname(draft), { recursive: true });
    try {
      writeFileSync(draft, content);
      renameSync(draft, this.pathOf(folder, name));
    } finally {
      rmSync(draft, { force: true });
    }
  }
}
