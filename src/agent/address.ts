// Where a project's host listens. Only its user can get there.
import { lstatSync, mkdirSync, readFileSync } from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { digest } from '../support/digest.js';
import { SetupError } from '../support/errors.js';

// The path of a socket has at most 103 bytes on macOS.
const LONGEST_TEMP = 55;
const IS_WINDOWS = process.platform === 'win32';

export class Address {
  /** Holds the random key that each request must have. Any user can list the pipes of Windows. */
  readonly keyFile: string;
  readonly #base: string;

  constructor(root: string) {
    const temp = IS_WINDOWS || Buffer.byteLength(os.tmpdir()) <= LONGEST_TEMP ? os.tmpdir() : '/tmp';
    const folder = path.join(temp, `selenaut-agent-${process.getuid?.() ?? 'user'}`);
    mkdirSync(folder, { recursive: true, mode: 0o700 });
    const stats = lstatSync(folder);
    if (!IS_WINDOWS && (!stats.isDirectory() || stats.uid !== process.getuid!() || (stats.mode & 0o077) !== 0))
      throw new SetupError(`${folder} must be a folder of yours that nobody else can enter. Remove it.`);
    this.#base = path.join(folder, digest(IS_WINDOWS ? root.toLowerCase() : root));
    this.keyFile = `${this.#base}.key`;
  }

  /** Absent if no host has been started. */
  key(): string | undefined {
    try {
      return readFileSync(this.keyFile, 'utf8');
    } catch {
      return undefined;
    }
  }

  socket(key: string): string {
    return IS_WINDOWS ? `\\\\.\\pipe\\selenaut-${digest(key, 32)}` : `${this.#base}.sock`;
  }
}
