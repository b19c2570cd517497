import { unescape } from 'node:querystring';
import { addSecret } from '../log/secrets.js';

const SECRET_WORD = /pass(word|wd|phrase)|secret|token$|(api|access|private)key/;
// These have harmless meanings at the start of a name: PASS_RATE, KEY_DELAY, AUTH_PROVIDER.
const SECRET_LAST_WORD = /^(key|pass|pw|pwd|auth|authorization|credentials?)$/;
// TOKEN_URL and PASSWORD_FILE say where a secret is. Hiding them would only blur the reports.
const ABOUT_A_SECRET = /^(url|uri|host|port|file|path|dir|user|username|name|type|mode|enabled|length|ttl|timeout)$/;

export function looksSecret(name: string): boolean {
  const words = name
    .replace(/([a-z])([A-Z])/g, '$1 $2')
    .toLowerCase()
    .split(/[^a-z]+/)
    .filter(Boolean);
  const last = words.at(-1) ?? '';
  if (name === 'PWD' || ABOUT_A_SECRET.test(last)) return false;
  return SECRET_LAST_WORD.test(last) || words.some((word) => SECRET_WORD.test(word));
}

/** Registers what is secret in a value at any depth: text under a secret-looking name, and credentials in URLs. */
export function noteSecrets(name: string, value: unknown): void {
  if (typeof value === 'string') {
    if (looksSecret(name) && !/^(true|false)$/i.test(value)) addSecret(value);
    noteSecretsInText(value);
  } else if (Array.isArray(value)) {
    for (const item of value) noteSecrets(name, item);
  } else if (typeof value === 'object' && value !== null) {
    for (const [key, item] of Object.entries(value)) noteSecrets(key, item);
  }
}

function noteSecretsInText(text: string): void {
  const passwords = [...text.matchAll(/:\/\/[^\s/:@]*:([^\s/?#]+)@/g)].map(([, password = '']) => password);
  // Query parameters, and browser arguments such as --api-key=…
  const parameters = [...text.matchAll(/(?:[?&]|(?:^|\s)--)([\w-]+)=([^\s&#]+)/g)]
    .filter(([, name = '']) => looksSecret(name) && name !== 'password-store')
    .map(([, , value = '']) => value);
  for (const secret of [...passwords, ...parameters]) {
    addSecret(secret);
    addSecret(unescape(secret));
  }
}

/** Drops all that may be credentials, also from a URL too malformed for `redact` to recognise. */
export function withoutCredentials(text: string): string {
  return text.replace(/^([a-z][a-z\d+.-]*:\/\/)?[^@]*:.*@/is, '$1');
}

/** Hides what stands under a secret-looking name, in JSON or in a query. */
export function withoutNamedSecrets(text: string): string {
  return text
    .replace(/("([\w-]{1,60})"\s*:\s*)"(?:[^"\\]|\\.)*"/g, (whole, start: string, name: string) =>
      looksSecret(name) ? `${start}"***"` : whole,
    )
    .replace(/((?:^|[?&#])([\w-]{1,60})=)[^\s&#]+/g, (whole, start: string, name: string) =>
      looksSecret(name) ? `${start}***` : whole,
    );
}
