import { isUtf8 } from 'node:buffer';
import { readFileSync, statSync } from 'node:fs';
import { SetupError } from '../../support/errors.js';
import { decodeAs, decodeText } from '../../support/text-file.js';
import { LIMITS } from '../model.js';

export interface LegacyText {
  text: string;
  /** Present if its code page had to be guessed. */
  warning?: string;
}

/** UTF-8 or UTF-16 if the bytes are that, else the declared encoding, else a guess. */
export function readLegacyText(file: string, name: string): LegacyText {
  const stats = statSync(file, { throwIfNoEntry: false });
  if (!stats?.isFile()) throw new SetupError(`${name} ${stats ? 'is not a file' : 'does not exist'}.`);
  if (stats.size > LIMITS.fileBytes)
    throw new SetupError(`${name} is larger than the limit of ${LIMITS.fileBytes / 2 ** 20} MiB.`);
  const bytes = readFileSync(file);
  if (isUtf8(bytes) || bytes.includes(0)) return { text: decodeText(bytes, name) };

  const declared = /(?:charset|encoding)\s*=\s*["']?([\w-]+)/i.exec(bytes.toString('latin1', 0, 2048))?.[1];
  if (declared && !/^utf/i.test(declared)) return { text: decodeAs(bytes, declared, name) };
  // UTF-8 with a stray byte is refused, since a code page would garble all the rest.
  const beyondAscii = Array.from(bytes.toString().replace(/\p{ASCII}+/gu, ''));
  if (beyondAscii.filter((each) => each === '\ufffd').length * 2 < beyondAscii.length)
    return { text: decodeText(bytes, name) };
  const guess = looksCyrillic(decodeAs(bytes, 'windows-1251', name)) ? 'Windows-1251' : 'Windows-1252';
  return {
    text: decodeAs(bytes, guess, name),
    warning: `${name} is not UTF-8 and names no other encoding, so it was read as ${guess}. If its text is garbled, save it as UTF-8.`,
  };
}

/** Western text has single accents among ASCII letters, and an Asian one would give capitals inside words. */
function looksCyrillic(text: string): boolean {
  const words = text.match(/\p{L}*\p{Script=Cyrillic}\p{L}*/gu) ?? [];
  const sound = words.filter(
    (word) => /^(?=.{2})(?:[А-ЯЁІЇЄ]?[а-яёіїє]+|[А-ЯЁІЇЄ]+)$/u.test(word) && /[аеёиоуыэюяіїє]/iu.test(word),
  );
  return sound.length * 2 > words.length;
}
