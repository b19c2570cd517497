import { isUtf8 } from 'node:buffer';
import { readFileSync, statSync } from 'node:fs';
import { SetupError, messageOf } from './errors.js';

const MIB = 1024 * 1024;
export const MAX_TEXT_BYTES = 32 * MIB;

// What Windows puts where Latin-1 has control characters. Node 20 takes the two encodings for one.
const WINDOWS_1252 = '€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ';

/** The text of a user's file, as `decodeText` gives it. `name` is what messages call the file. */
export function readTextFile(path: string, name: string = path, mostBytes = MAX_TEXT_BYTES): string {
  return decodeText(readBytes(path, name, mostBytes), name, mostBytes);
}

/** In that encoding, unless the file has a byte-order mark that says otherwise. */
export function readEncodedFile(path: string, name: string, encoding: string): string {
  const bytes = readBytes(path, name, MAX_TEXT_BYTES);
  return /^(efbbbf|fffe|feff)/.test(bytes.toString('hex', 0, 3)) || /^utf/i.test(encoding)
    ? decodeText(bytes, name)
    : decodeAs(bytes, encoding, name);
}

export function readBytes(path: string, name: string, mostBytes = MAX_TEXT_BYTES): Buffer {
  try {
    const stats = statSync(path);
    if (!stats.isFile() && !stats.isFIFO()) {
      throw new SetupError(`${name} is ${stats.isDirectory() ? 'a folder' : 'a device or socket'}, not a file.`);
    }
    checkSize(stats.size, name, mostBytes);
    return readFileSync(path);
  } catch (error) {
    if (error instanceof SetupError) throw error;
    const missing = (error as NodeJS.ErrnoException).code === 'ENOENT';
    throw new SetupError(missing ? `${name} does not exist.` : `Cannot read ${name}: ${messageOf(error)}`);
  }
}

/** The bytes may be in some code page. */
export class NotUtf8Error extends SetupError {}

/** Decodes UTF-8 or UTF-16, with or without a byte-order mark. Every line ends in `\n`. */
export function decodeText(bytes: Uint8Array, name = 'input', mostBytes = MAX_TEXT_BYTES): string {
  checkSize(bytes.length, name, mostBytes);
  const encoding = encodingOf(bytes);
  const text = normalise(encoding === 'utf-8' ? fromUtf8(bytes, name) : fromUtf16(bytes, encoding, name));
  const nul = text.indexOf('\0');
  if (nul >= 0) throw notText(name, text.slice(0, nul), 'holds a NUL character, so it is not UTF-8 or UTF-16 text');
  return text;
}

/** The bytes for `text` in the encoding of `original`, with its byte-order mark and its line ends. */
export function encodeLike(original: Buffer, text: string): Buffer {
  const encoding = encodingOf(original);
  const before = encoding === 'utf-8' ? original.toString() : fromUtf16(original, encoding, 'input');
  const whole =
    (before.startsWith('\uFEFF') ? '\uFEFF' : '') + text.replaceAll('\n', /\r\n?|\n/.exec(before)?.[0] ?? '\n');
  const bytes = Buffer.from(whole, encoding === 'utf-8' ? 'utf8' : 'utf16le');
  return encoding === 'utf-16be' ? bytes.swap16() : bytes;
}

/** From a code page. Every line ends in `\n`. */
export function decodeAs(bytes: Buffer, encoding: string, name: string): string {
  let decoder;
  try {
    decoder = new TextDecoder(encoding);
  } catch {
    throw new SetupError(`${name} declares the unknown encoding "${encoding}". Save it as UTF-8.`);
  }
  if (decoder.encoding !== 'windows-1252') return normalise(decoder.decode(bytes));
  return normalise(
    bytes.toString('latin1').replace(/[\x80-\x9f]/g, (each) => WINDOWS_1252[each.charCodeAt(0) - 0x80]!),
  );
}

function checkSize(size: number, name: string, mostBytes: number): void {
  if (size > mostBytes) throw new SetupError(`${name} is larger than the limit of ${mostBytes / MIB} MiB.`);
}

function encodingOf(bytes: Uint8Array): 'utf-8' | 'utf-16le' | 'utf-16be' {
  if (bytes[0] === 0xff && bytes[1] === 0xfe) return 'utf-16le';
  if (bytes[0] === 0xfe && bytes[1] === 0xff) return 'utf-16be';
  // UTF-8 text has no zero bytes. In UTF-16, each ASCII character has one, always on the same side.
  const sample = bytes.subarray(0, 4096);
  const zeros = (side: number): number => sample.filter((byte, index) => byte === 0 && index % 2 === side).length;
  const [even, odd] = [zeros(0), zeros(1)];
  if (Math.max(even, odd) * 10 <= sample.length) return 'utf-8';
  return odd > even ? 'utf-16le' : 'utf-16be';
}

function fromUtf8(bytes: Uint8Array, name: string): string {
  const buffer = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
  if (isUtf8(buffer)) return buffer.toString();
  const repaired = Buffer.from(buffer.toString());
  const firstBad = buffer.findIndex((byte, index) => byte !== repaired[index]);
  const before = buffer.subarray(0, firstBad < 0 ? undefined : firstBad).toString();
  throw new NotUtf8Error(notText(name, before, 'is not valid UTF-8').message);
}

function fromUtf16(bytes: Uint8Array, encoding: 'utf-16le' | 'utf-16be', name: string): string {
  const units = Buffer.from(bytes.subarray(0, bytes.length - (bytes.length % 2)));
  const text = (encoding === 'utf-16be' ? units.swap16() : units).toString('utf16le');
  const firstBad = units.length < bytes.length ? text.length : text.search(/\p{Surrogate}/u);
  if (firstBad >= 0) throw notText(name, text.slice(0, firstBad), 'is not valid UTF-16');
  return text;
}

function normalise(text: string): string {
  return text.replace(/^\uFEFF+/, '').replace(/\r\n?/g, '\n');
}

function notText(name: string, before: string, cause: string): SetupError {
  const line = normalise(before).split('\n').length;
  return new SetupError(`${name}:${line}: This line ${cause}. Save the file as UTF-8.`);
}

export function isFile(path: string): boolean {
  try {
    return statSync(path, { throwIfNoEntry: false })?.isFile() ?? false;
  } catch {
    return false;
  }
}
