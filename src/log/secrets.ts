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

/** Hides known secrets, also when escaped for URLs, JSON or HTML, and the password of any URL. */
export function redact(text: string): string {
  const withoutUrlPasswords = !text.includes('@') ? text : text.replace(/(:\/\/[^\s/:@]*:)[^\s/?#]+@/g, `$1${MASK}@`);
  if (secrets.size === 0) return withoutUrlPasswords;
  pattern ??= secretsPattern();
  return withoutUrlPasswords.replace(pattern, MASK);
}

function secretsPattern(): RegExp {
  const forms = [...new Set([...secrets].flatMap(spellings))].sort((a, b) => b.length - a.length);
  const sources = forms.map((form) => {
    const source = form.replace(/[\\^$.*+?()[\]{}|/]/g, '\\$&');
    return form.length < SHORTEST_HIDDEN_INSIDE_WORDS ? `(?<![A-Za-z0-9])${source}(?![A-Za-z0-9])` : source;
  });
  return new RegExp(sources.join('|'), 'g');
}

function spellings(secret: string): string[] {
  const wellFormed = Buffer.from(secret).toString();
  const markup = secret.replaceAll('&', '&amp;').replaceAll('<', '&lt;').replaceAll('>', '&gt;');
  return [
    secret,
    encodeURI(wellFormed),
    encodeURIComponent(wellFormed),
    new URLSearchParams({ s: secret }).toString().slice(2),
    JSON.stringify(secret).slice(1, -1),
    secret.replaceAll('\\', '\\\\').replaceAll("'", "\\'"),
    markup,
    markup.replaceAll('"', '&quot;'),
    secret.replaceAll('&', '&amp;').replaceAll('"', '&quot;'),
  ];
}
