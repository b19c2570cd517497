import { withoutSecretParameters } from './secret-names.js';

const MASK = '***';
// Hiding every "1" inside other words would make a report unreadable, and would give the secret away.
const SHORTEST_HIDDEN_INSIDE_WORDS = 5;

const secrets = new Set<string>();
let pattern: RegExp | undefined;

/** From now on, `redact` hides this value in this process. */
export function addSecret(secret: string): void {
  if (secret.trim() === '' || secrets.has(secret)) return;
  secrets.add(secret);
  pattern = undefined;
}

export function knownSecrets(): string[] {
  return [...secrets];
}

/** For telling another process: each call of the result gives the secrets that are new since the last. */
export function secretsFeed(): () => string[] {
  let told = 0;
  return () => {
    const fresh = knownSecrets().slice(told);
    told += fresh.length;
    return fresh;
  };
}

/** Hides known secrets, also when escaped for URLs, JSON or HTML, and the password and secret parameters of any URL. */
export function redact(text: string): string {
  const withoutUrlPasswords = !text.includes('@') ? text : text.replace(/(:\/\/[^\s/:@]*:)[^\s/?#]+@/g, `$1${MASK}@`);
  if (secrets.size > 0) pattern ??= secretsPattern();
  return withoutSecretParameters(pattern ? withoutUrlPasswords.replace(pattern, MASK) : withoutUrlPasswords);
}

function secretsPattern(): RegExp {
  const sources = [...secrets]
    .sort((a, b) => b.length - a.length)
    .map((secret) => {
      const source = Array.from(secret, spellingsOf).join('');
      return secret.length < SHORTEST_HIDDEN_INSIDE_WORDS ? `(?<![A-Za-z0-9])${source}(?![A-Za-z0-9])` : source;
    });
  return new RegExp(sources.join('|'), 'g');
}

/** A pattern for one character. Every encoder has its own idea of which to escape, so each may be spelled any way. */
function spellingsOf(character: string): string {
  if (/[A-Za-z0-9]/.test(character)) return character;
  const hex = (number: number, width: number) =>
    number
      .toString(16)
      .padStart(width, '0')
      .replace(/[a-f]/g, (letter) => `[${letter}${letter.toUpperCase()}]`);
  const point = character.codePointAt(0)!;
  const units = character.split('').map((unit) => unit.charCodeAt(0));
  const itself = units.map((unit) => `\\u${unit.toString(16).padStart(4, '0')}`).join('');
  const letter = JSON.stringify(character).slice(2, -1);
  // JSON inside JSON has three backslashes for one.
  const backslashes = '\\\\{1,3}';
  const spellings = [
    [...Buffer.from(character)].map((byte) => `%(?:25)?${hex(byte, 2)}`).join(''),
    units.map((unit) => `${backslashes}u${hex(unit, 4)}`).join(''),
    `${backslashes}x${hex(point, 2)}`,
    `&(?:amp;)?(?:#0*${point}|#[xX]0*${hex(point, 1)}|[A-Za-z]{2,12}\\d{0,2});`,
    ...(point < 32 && /^[a-z]$/.test(letter) ? [backslashes + letter] : []),
    ...(character === ' ' ? ['\\+'] : []),
    character === '\\' ? '\\\\\\\\' : backslashes + itself,
    itself,
  ];
  return `(?:${spellings.join('|')})`;
}
