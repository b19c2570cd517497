// Messages go through files in a private folder, since Mocha may start further processes, and may end any of them at
// once. They hold secrets, so they are encrypted with a key that is only in the processes' environment.
import { createCipheriv, createDecipheriv, randomBytes } from 'node:crypto';
import {
  appendFileSync,
  mkdtempSync,
  openSync,
  closeSync,
  readFileSync,
  readSync,
  watch,
  writeFileSync,
} from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { knownSecrets } from '../log/secrets.js';
import { ignore, messageOf, SetupError } from '../support/errors.js';
import type { FromMocha, Handoff } from './messages.js';

const FOLDER_VARIABLE = 'SELENAUT_MOCHA_FOLDER';
const KEY_VARIABLE = 'SELENAUT_MOCHA_KEY';
const CIPHER = 'aes-256-gcm';
const [NONCE_BYTES, TAG_BYTES] = [12, 16];
const CHUNK_BYTES = 2 ** 16;

/** The end of `selenaut mocha`. Whoever starts Mocha removes the folder. */
export class Inbox {
  readonly folder: string;
  readonly #key = randomBytes(32);
  readonly #file: number;
  readonly #chunk = Buffer.alloc(CHUNK_BYTES);
  readonly #watcher?: { close(): void };
  #unfinishedLine = '';

  constructor(
    handoff: Handoff,
    private readonly onMessage: (message: FromMocha) => void,
  ) {
    try {
      this.folder = mkdtempSync(path.join(os.tmpdir(), 'selenaut-mocha-'));
      writeFileSync(path.join(this.folder, 'handoff'), encrypt(handoff, this.#key));
      this.#file = openSync(path.join(this.folder, 'messages'), 'w+');
    } catch (error) {
      throw new SetupError(`Cannot write to the temporary folder ${os.tmpdir()}: ${messageOf(error)}`);
    }
    try {
      this.#watcher = watch(path.join(this.folder, 'messages'), () => this.#read()).on('error', ignore);
    } catch {
      // The machine has no watcher left, so all is read at the end.
    }
  }

  get env(): NodeJS.ProcessEnv {
    return { [FOLDER_VARIABLE]: this.folder, [KEY_VARIABLE]: this.#key.toString('base64') };
  }

  /** Reads what is left. */
  close(): void {
    this.#watcher?.close();
    this.#read();
    closeSync(this.#file);
  }

  #read(): void {
    for (let size; (size = readSync(this.#file, this.#chunk)) > 0;) {
      const lines = this.#chunk.toString('latin1', 0, size).split('\n');
      lines[0] = this.#unfinishedLine + lines[0];
      this.#unfinishedLine = lines.pop()!;
      for (const line of lines) if (line) this.onMessage(this.#parse(line));
    }
  }

  #parse(line: string): FromMocha {
    try {
      return decrypt(line, this.#key) as FromMocha;
    } catch {
      return { type: 'problem', text: `A result was lost on its way from Mocha. Is ${os.tmpdir()} full?` };
    }
  }
}

/** The end of one of Mocha's processes. */
export class Outbox {
  readonly #folder = process.env[FOLDER_VARIABLE]!;
  readonly #key = Buffer.from(process.env[KEY_VARIABLE]!, 'base64');
  readonly handoff = decrypt(readFileSync(path.join(this.#folder, 'handoff'), 'latin1'), this.#key) as Handoff;
  #secretsSent = 0;
  #hasFailed = false;

  /** It never throws, since that would stop Mocha between two events. A test without its result fails the run. */
  readonly send = (message: FromMocha): void => {
    const secrets = knownSecrets().slice(this.#secretsSent);
    const messages: FromMocha[] = secrets.length > 0 ? [{ type: 'secrets', secrets }, message] : [message];
    // The first line break ends whatever a failed write has left.
    const lines = messages.map((each) => `\n${encrypt(each, this.#key)}\n`).join('');
    try {
      appendFileSync(path.join(this.#folder, 'messages'), lines);
      this.#secretsSent += secrets.length;
    } catch (error) {
      if (!this.#hasFailed) process.stderr.write(`Selenaut cannot record results: ${messageOf(error)}\n`);
      this.#hasFailed = true;
    }
  };
}

function encrypt(value: object, key: Buffer): string {
  const nonce = randomBytes(NONCE_BYTES);
  const cipher = createCipheriv(CIPHER, key, nonce);
  return Buffer.concat([nonce, cipher.update(JSON.stringify(value)), cipher.final(), cipher.getAuthTag()]).toString(
    'base64',
  );
}

function decrypt(text: string, key: Buffer): unknown {
  const bytes = Buffer.from(text, 'base64');
  const decipher = createDecipheriv(CIPHER, key, bytes.subarray(0, NONCE_BYTES)).setAuthTag(bytes.subarray(-TAG_BYTES));
  return JSON.parse(
    Buffer.concat([decipher.update(bytes.subarray(NONCE_BYTES, -TAG_BYTES)), decipher.final()]).toString(),
  );
}
