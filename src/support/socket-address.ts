// Where a background process listens. Only its user can get there.
import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { chmodSync, lstatSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { connect, createServer, type Socket } from 'node:net';
import os from 'node:os';
import path from 'node:path';
import { digest } from './digest.js';
import { SetupError } from './errors.js';

// The path of a socket has at most 103 bytes on macOS.
const LONGEST_TEMP = 55;
const IS_WINDOWS = process.platform === 'win32';

export class Address {
  /** Holds the random key that each request must have. Any user can list the pipes of Windows. */
  readonly keyFile: string;
  /** For processes that may start at the same moment. */
  readonly lockFile: string;
  readonly #base: string;

  /** `name` is what the process serves, such as a project's folder. */
  constructor(name: string) {
    const temp = IS_WINDOWS || Buffer.byteLength(os.tmpdir()) <= LONGEST_TEMP ? os.tmpdir() : '/tmp';
    const folder = path.join(temp, `selenaut-hosts-${process.getuid?.() ?? 'user'}`);
    mkdirSync(folder, { recursive: true, mode: 0o700 });
    const stats = lstatSync(folder);
    if (!IS_WINDOWS && (!stats.isDirectory() || stats.uid !== process.getuid!() || (stats.mode & 0o077) !== 0))
      throw new SetupError(`${folder} must be a folder of yours that nobody else can enter. Remove it.`);
    this.#base = path.join(folder, digest(IS_WINDOWS ? name.toLowerCase() : name));
    this.keyFile = `${this.#base}.key`;
    this.lockFile = `${this.#base}.lock`;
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

  /** Gives nothing if nobody listens. */
  async connect(): Promise<{ socket: Socket; key: string } | undefined> {
    const key = this.key();
    if (key === undefined) return undefined;
    const socket = connect(this.socket(key));
    return once(socket, 'connect').then(
      () => ({ socket, key }),
      () => undefined,
    );
  }

  async isServed(): Promise<boolean> {
    return (await this.connect())?.socket.destroy() !== undefined;
  }

  /** Gives the function that stops listening. Open connections stay. */
  async listen(serve: (socket: Socket, key: string) => void): Promise<() => void> {
    const key = randomBytes(24).toString('hex');
    const name = this.socket(key);
    // A host that was killed has left its socket behind.
    if (!IS_WINDOWS) rmSync(name, { force: true });
    const server = createServer((socket) => serve(socket, key));
    await once(server.listen(name), 'listening');
    if (!IS_WINDOWS) chmodSync(name, 0o600);
    writeFileSync(this.keyFile, key, { mode: 0o600 });
    return () => {
      if (this.key() === key) rmSync(this.keyFile, { force: true });
      server.close();
    };
  }
}
