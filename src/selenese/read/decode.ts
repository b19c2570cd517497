import { isUtf8 } from 'node:buffer';
import { readFileSync, statSync } from 'node:fs';
import { SetupError } from '../../support/errors.js';
import { decodeAs, decodeText } from '../../support/text-file.js';
import { LIMITS } from '../model.js';

/** UTF-8 or UTF-16 if the bytes are that, else the declared encoding, else Windows-1252 as a browser would guess. */
export function readLegacyText(file: string, name: string): string {
  const stats = statSync(file, { throwIfNoEntry: false });
  if (!stats?.isFile()) throw new SetupError(`${name} ${stats ? 'is not a file' : 'does not exist'}.`);
  if (stats.size > LIMITS.fileBytes)
    throw new SetupError(`${name} is larger than the limit of ${LIMITS.fileBytes / 2 ** 20} MiB.`);
  const bytes = readFileSync(file);
  if (isUtf8(bytes) || bytes.includes(0)) return decodeText(bytes, name);

  const declared = /(?:charset|encoding)\s*=\s*["']?([\w-]+)/i.exec(bytes.toString('latin1', 0, 2048))?.[1];
  if (declared && !/^utf/i.test(declared)) return decodeAs(bytes, declared, name);
  // UTF-8 with a stray byte is refused, since a code page would garble all the rest.
  const beyondAscii = Array.from(bytes.toString().replace(/\p{ASCII}+/gu, ''));
  const isMostlyUtf8 = beyondAscii.filter((each) => each === '\ufffd').length * 2 < beyondAscii.length;
  return isMostlyUtf8 ? decodeText(bytes, name) : decodeAs(bytes, 'windows-1252', name);
}
