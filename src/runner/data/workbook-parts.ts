// An .xlsx file is a ZIP of XML files that point to each other.
import { createRequire } from 'node:module';
import path from 'node:path';
import { SetupError } from '../../support/errors.js';
import { decodeText } from '../../support/text-file.js';

const require = createRequire(import.meta.url);
const LARGEST_PART = 64 * 2 ** 20;

/** Names are without their namespace's prefix, which differs from one program to the next. */
export class XmlNode {
  readonly children: XmlNode[] = [];
  text = '';

  constructor(
    readonly name: string,
    readonly attributes: Partial<Record<string, string>> = {},
  ) {}

  /** The outermost elements of this name, except inside `skipped`. */
  all(name: string, skipped?: string): XmlNode[] {
    return this.children.flatMap((child) =>
      child.name === name ? [child] : child.name === skipped ? [] : child.all(name, skipped),
    );
  }
}

export function parseXml(xml: string): XmlNode {
  const { Parser } = require('htmlparser2') as typeof import('htmlparser2');
  const local = (name: string) => name.slice(name.indexOf(':') + 1);
  const open = [new XmlNode('')];
  const onopentag = (name: string, attributes: Record<string, string>) => {
    const entries = Object.entries(attributes).map(([key, value]) => [local(key), value] as const);
    const node = new XmlNode(local(name), Object.fromEntries(entries));
    open.at(-1)!.children.push(node);
    open.push(node);
  };
  const handlers = { onopentag, onclosetag: () => open.pop(), ontext: (text: string) => (open.at(-1)!.text += text) };
  new Parser(handlers, { xmlMode: true }).end(xml);
  return open[0]!;
}

export class WorkbookParts {
  constructor(
    private readonly bytes: Buffer,
    private readonly name: string,
  ) {}

  read(file: string): XmlNode {
    return parseXml(this.text(file));
  }

  text(file: string): string {
    return decodeText(this.#unzip(file), `${this.name} (${file})`, LARGEST_PART);
  }

  /** What `file` points to. `type` is the last word of the relation's URI. */
  relations(file: string): { id?: string; type: string; file: string }[] {
    const { dir, base } = path.posix.parse(file);
    return this.read(path.posix.join(dir, '_rels', `${base}.rels`))
      .all('Relationship')
      .map(({ attributes: { Id: id, Type: type = '', Target: target = '' } }) => ({
        id,
        type: path.posix.basename(type),
        file: path.posix.join(target.startsWith('/') ? '' : dir, target).replace(/^\//, ''),
      }));
  }

  #unzip(file: string): Uint8Array {
    const { unzipSync } = require('fflate') as typeof import('fflate');
    let part: Uint8Array | undefined;
    try {
      const filter = ({ name, originalSize }: import('fflate').UnzipFileInfo) => {
        if (name.replaceAll('\\', '/').toLowerCase() !== file.toLowerCase()) return false;
        if (originalSize <= LARGEST_PART) return true;
        throw new SetupError(`${this.name} unpacks to more than the limit of ${LARGEST_PART / 2 ** 20} MiB.`);
      };
      [part] = Object.values(unzipSync(this.bytes, { filter }));
    } catch (error) {
      if (error instanceof SetupError) throw error;
    }
    if (part) return part;
    throw new SetupError(`${this.name} is damaged, or is no Excel workbook. Save it as .xlsx or as CSV.`);
  }
}
