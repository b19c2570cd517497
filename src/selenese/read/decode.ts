import { isUtf8 } from 'node:buffer';
import { readFileSync, statSync } from 'node:fs';
import { SetupError } from '../../support/errors.js';
import { decodeText } from '../../support/text-file.js';
import { LIMITS } from '../model.js';

// What Windows puts where Latin-1 has control characters. Node 20 takes the two encodings for one.
const WINDOWS_1252 = '€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ';

/** UTF-8 or UTF-16 if the bytes are that, else the declared encoding, else Windows-1252 as a browser would guess. */
export function readLegacyText(file: string, name: string): string {
  const stats = statSync(file, { throwIfNoEntry: false });
  if (!stats?.isFile()) throw new SetupError(`${name} ${stats ? 'is not a file' : 'does not exist'}.`);
  if (stats.size > LIMITS.fileBytes)
    throw new SetupError(`${name} is larger than the limit of ${LIMITS.fileBytes / 2 ** 20} MiB.`);
  const bytes = readFileSync(file);
  if (isUtf8(bytes) || bytes.includes(0)) return decodeText(bytes, name);

  const declared = /(?:charset|encoding)\s*=\s*["']?([\w-]+)/i.exec(bytes.toString('latin1', 0, 2048))?.[1];
  const decoder = decoderFor(declared && !/^utf/i.test(declared) ? declared : 'windows-1252', name);
  const text =
    decoder.encoding === 'windows-1252'
      ? bytes.toString('latin1').replace(/[\x80-\x9f]/g, (each) => WINDOWS_1252[each.charCodeAt(0) - 0x80]!)
      : decoder.decode(bytes);
  return text.replace(/\r\n?/g, '\n');
}

function decoderFor(label: string, name: string): InstanceType<typeof TextDecoder> {
  try {
    return new TextDecoder(label);
  } catch {
    throw new SetupError(`${name} declares the unknown encoding "${label}". Save it as UTF-8.`);
  }
}
