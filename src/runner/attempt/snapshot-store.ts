import { namesCredential, withoutNamedSecrets } from '../../log/secret-names.js';
import type { SnapshotNode, Snapshots, TreeNode } from '../../injected/snapshot/format.js';
import { redact } from '../../log/secrets.js';
import type { DocumentCopy } from './copy-page.js';

const MOST_CHARACTERS = 40 * 2 ** 20;

/** One attempt's copies of pages. A part that is as it was before is kept once. */
export class SnapshotStore {
  /** Each node as JSON, with its index. */
  readonly #nodes = new Map<string, number>();
  readonly #documents: Snapshots['documents'] = [];
  readonly #files = new Map<string, string>();
  #size = 0;

  get isFull(): boolean {
    return this.#size > MOST_CHARACTERS;
  }

  has(url: string): boolean {
    return this.#files.has(url);
  }

  /** Gives the document's index. */
  add({ root, frames, files, url, width, height, isQuirks, isDark, isCut }: DocumentCopy): number {
    for (const [address, data] of files) {
      if (this.has(address) || this.isFull) continue;
      this.#files.set(address, data);
      this.#size += data.length;
    }
    const intern = (node: TreeNode): number => {
      if (typeof node === 'string') return this.#indexOf(node);
      const [tag, attributes, children, state = {}] = node;
      const inner = frames.get(state.frame ?? NaN);
      const kept = { ...state, frame: inner && this.add(inner) };
      const hasState = Object.values(kept).some((value) => value !== undefined);
      const indexes = children.map(intern);
      return this.#indexOf(hasState ? [tag, attributes, indexes, kept] : [tag, attributes, indexes]);
    };
    return this.#documents.push({ root: intern(root), url, width, height, isQuirks, isDark, isCut }) - 1;
  }

  /** For the end of the attempt, when all of its secrets are known. */
  redacted(): Snapshots {
    // A short secret could turn up by chance in the bytes of an image.
    const safe = (text: string) => (/^data:[\w/+]*;base64,[\w+/=]*$/.test(text) ? text : redact(text));
    const safeNode = (node: SnapshotNode<number>): SnapshotNode<number> => {
      if (typeof node === 'string') return safe(node);
      for (const pair of node[1])
        pair[1] = namesCredential(pair[0])
          ? '***'
          : safe(pair[1].startsWith('{') ? withoutNamedSecrets(pair[1]) : pair[1]);
      const state = node[3];
      for (const key of ['value', 'picture'] as const) if (state?.[key]) state[key] = safe(state[key]);
      return node;
    };
    return {
      nodes: [...this.#nodes.keys()].map((json) => safeNode(JSON.parse(json) as SnapshotNode<number>)),
      documents: this.#documents.map((each) => ({ ...each, url: redact(each.url) })),
      resources: Object.fromEntries([...this.#files].map(([url, data]) => [redact(url), safe(data)])),
    };
  }

  #indexOf(node: SnapshotNode<number>): number {
    const json = JSON.stringify(node);
    if (!this.#nodes.has(json)) {
      this.#nodes.set(json, this.#nodes.size);
      this.#size += json.length;
    }
    return this.#nodes.get(json)!;
  }
}
