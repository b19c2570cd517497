import { mkdirSync, rmSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { inspect, types } from 'node:util';
import { redact } from '../../log/secrets.js';
import type { Attachment } from '../../report/model.js';
import { safeFileName } from '../../support/file-name.js';

const CONTENT_TYPES: Record<string, string> = {
  '.png': 'image/png',
  '.jpg': 'image/jpeg',
  '.json': 'application/json',
  '.txt': 'text/plain',
  '.csv': 'text/csv',
  '.html': 'text/html',
  '.mp4': 'video/mp4',
  '.pdf': 'application/pdf',
};

/** One attempt's attachments. They wait in memory until its end, when all of the test's secrets are known. */
export class AttachedFiles {
  readonly #waiting: Attachment[] = [];
  readonly #contents = new Map<string, Uint8Array | string>();

  /** `folder` is relative to `out`. */
  constructor(
    private readonly out: string,
    private readonly folder: () => string,
  ) {}

  add(name: string, value: unknown, fileName: string): void {
    const isBytes = types.isUint8Array(value);
    const safe = safeFileName(redact(fileName));
    const given = /\.[a-z][a-z\d]{0,4}$/i.exec(safe)?.[0];
    const extension = given ?? extensionFor(value);
    const stem = `${this.folder()}/${given ? safe.slice(0, -given.length) : safe}`;
    let file = stem + extension;
    for (let count = 2; this.#contents.has(file.toLowerCase()); count++) file = `${stem}-${count}${extension}`;
    const contentType = CONTENT_TYPES[extension.toLowerCase()] ?? (isBytes ? 'application/octet-stream' : 'text/plain');
    this.#contents.set(file.toLowerCase(), isBytes || typeof value === 'string' ? value : asJson(value));
    this.#waiting.push({ name, contentType, path: file });
  }

  /** Redacted, if it is text. */
  read(attachment: Attachment): Uint8Array | string {
    const content = this.#contents.get(attachment.path.toLowerCase())!;
    return typeof content === 'string' ? redact(content) : content;
  }

  /** Writes those that are waiting, and gives the ones that are now on disk. */
  write(onError: (attachment: Attachment, error: unknown) => void): Attachment[] {
    return this.#waiting.splice(0).filter((attachment) => {
      try {
        writeWhole(path.join(this.out, attachment.path), this.read(attachment));
        return true;
      } catch (error) {
        onError(attachment, error);
        return false;
      }
    });
  }

  forget(): void {
    this.#contents.clear();
  }
}

/** Half a file would only take the room that the reports need. */
function writeWhole(file: string, content: Uint8Array | string): void {
  mkdirSync(path.dirname(file), { recursive: true });
  try {
    writeFileSync(file, content);
  } catch (error) {
    if ((error as NodeJS.ErrnoException).syscall === 'write') rmSync(file, { force: true });
    throw error;
  }
}

function extensionFor(value: unknown): string {
  if (types.isUint8Array(value)) return value[0] === 0x89 && value[1] === 0x50 ? '.png' : '.bin';
  return typeof value === 'string' ? '.txt' : '.json';
}

function asJson(value: unknown): string {
  try {
    return JSON.stringify(value, null, 2) ?? String(value);
  } catch {
    return inspect(value);
  }
}
