import { safeFolderName } from '../support/file-name.js';

/** Gives each test a folder of its own for attachments: `Cart/testPays`. */
export class FolderNames {
  // In lower case, for file systems that ignore it.
  readonly #taken = new Set<string>();

  /** `where` tells apart the runs of one test on several browsers or variants. */
  claim(className: string, name: string, where = ''): string {
    const plain = `${safeFolderName(className)}/${safeFolderName(name)}`;
    const told = where ? `${plain}-${safeFolderName(where)}` : plain;
    let folder = this.#taken.has(plain.toLowerCase()) ? told : plain;
    for (let count = 2; this.#taken.has(folder.toLowerCase()); count++) folder = `${told}-${count}`;
    this.#taken.add(folder.toLowerCase());
    return folder;
  }
}
